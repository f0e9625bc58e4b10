import * as Effect from "effect/Effect"
import * as Semaphore from "effect/Semaphore"
import * as path from "node:path"
import { isDeepStrictEqual } from "node:util"
import type { Compiler } from "../compiler/compiler.ts"
import type { OutsideImport } from "../modules/outside-imports.ts"
import { resolver } from "../modules/resolver.ts"
import * as disk from "../workspace/disk.ts"
import { resolutionHost } from "../workspace/host.ts"
import { ancestors } from "../workspace/paths.ts"
import type { Project } from "../workspace/project.ts"
import { peek } from "../workspace/source.ts"
import { defaultConfig } from "../workspace/tsconfig.ts"

// A compiler reads each file once. So one that stays open is sent the text of each file that has been edited since. It
// is replaced when a file is added or removed, an import leads elsewhere, or the configuration changes.

const { isSince, stampOf } = disk

/** What an import could resolve to in a folder. */
const listingOf = (folder: string): string =>
  disk.namesInFolder(folder).filter((name) => /^[^.]+$|\.(?:[mc]?[jt]sx?|json)$/.test(name)).sort().join("/")

const configurationOf = ({ folder, tsconfig }: Project): unknown => [
  tsconfig?.texts,
  tsconfig?.references.map(disk.readText),
  ancestors(folder).map((each) => [disk.readText(`${each}/package.json`), stampOf(`${each}/node_modules`)])
]

export const watch = (project: Project, compiler: Compiler) => {
  const openedAt = Date.now()
  const configuration = configurationOf(project)
  const own = [...project.tsconfig?.files ?? []]
  const folders = new Set(own.map((file) => path.dirname(file)))
  const listings = new Map([...folders].map((folder) => [folder, listingOf(folder)]))
  const stamps = new Map(own.map((file) => [file, stampOf(file)]))
  for (const [file, stamp] of stamps) if (isSince(openedAt, stamp)) stamps.delete(file)
  /** Where each outside module was found, and from which file. */
  const modules = new Map<string, { readonly importer: string; readonly found: ReadonlyArray<string> }>()
  const resolverNow = () =>
    resolver(project.folder, (project.tsconfig ?? defaultConfig(project.folder, [])).options, resolutionHost)
  const edited = new Map<string, string>()

  const hasSameEntries = (folder: string): boolean => {
    if (listings.has(folder)) return listings.get(folder) === listingOf(folder)
    listings.set(folder, listingOf(folder))
    return (stampOf(folder)?.time ?? 0) < openedAt
  }

  /** From now on, it is noticed when one of these imports leads somewhere else. */
  const noteImports = (imports: ReadonlyArray<OutsideImport>): void => {
    const resolve = resolverNow()
    for (const { importer, specifier: name } of imports) {
      if (!modules.has(name)) modules.set(name, { importer, found: resolve(name, importer) })
    }
  }

  const hasSameModules = (): boolean => {
    const resolve = resolverNow()
    return [...modules].every(([name, { found, importer }]) => isDeepStrictEqual(resolve(name, importer), found))
  }

  /** Whether the compiler can go on. It fails if the compiler's process has ended. */
  const refresh = Effect.fnUntraced(function*(now: Project) {
    const files = new Set([...own, ...stamps.keys(), ...yield* compiler.loadedFiles])
    for (const file of files) {
      const stamp = stampOf(file)
      const isEdited = stamps.has(file) ? stamps.get(file)?.id !== stamp?.id : isSince(openedAt, stamp)
      if (isEdited && !stamp) return false
      if (isEdited || isSince(Date.now(), stamp)) edited.set(file, peek(file))
      if (stamp && !file.includes("/node_modules/")) folders.add(path.dirname(file))
      stamps.set(file, stamp)
    }
    return isDeepStrictEqual(configuration, configurationOf(now)) && [...folders].every(hasSameEntries) &&
      hasSameModules()
  })

  // A compiler has one set of texts at a time.
  const turn = Semaphore.makeUnsafe(1)
  const compile: Compiler["compile"] = (compilation) =>
    turn.withPermit(
      Effect.suspend(() => compiler.compile({ ...compilation, texts: new Map([...edited, ...compilation.texts]) }))
    )
  return { refresh, noteImports, compiler: { ...compiler, compile } }
}
