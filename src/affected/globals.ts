// Tells whether a change can alter the types of files that do not import the changed ones.
import * as Result from "effect/Result"
import { isBuiltin } from "node:module"
import { isDeepStrictEqual } from "node:util"
import { rootOf } from "../modules/names.ts"
import { importsOf, statementsDeclaring } from "../modules/origins.ts"
import type { Outline } from "../modules/outline.ts"
import type { Repository } from "../modules/repository.ts"
import * as disk from "../workspace/disk.ts"
import { isInstalledFile } from "../workspace/files.ts"
import { packageOf } from "../workspace/packages.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"

/** The repository as it was, and as it is. */
export type Versions = readonly [before: Repository, after: Repository]

/** Whether a global or an augmentation in the file is made from something that the file imports or declares. */
export const passesOnToGlobals = (outline: Outline): boolean =>
  outline.statements.some(({ declares, uses }) =>
    !declares &&
    [...uses].map(rootOf).some((name) =>
      importsOf(outline, name).length + statementsDeclaring(outline, name).length > 0
    )
  )

/** What a project loads that may declare globals: its own files that do, and any module of a package. */
const globalsOf = ({ graphOf, index, loadedBy }: Repository, config: Tsconfig) => {
  const files = [...loadedBy(config)]
  const isOfPackage = (specifier: string, file: string) =>
    !!packageOf(specifier) && !isBuiltin(specifier) && graphOf(config).resolve(specifier, file).every(isInstalledFile)
  return {
    packages: new Set(files.flatMap((file) => index.summaryOf(file).imports.filter((each) => isOfPackage(each, file)))),
    files: new Set(files.filter((file) => index.summaryOf(file).declaresGlobals))
  }
}

/** An import loads a file, and with it that file's globals. So one that comes or goes can change types anywhere. */
export const changeOfLoadedGlobals = (
  versions: Versions,
  configs: ReadonlyArray<Tsconfig>,
  changed: ReadonlyArray<string>
): { readonly file: string; readonly kind: "packages" | "files" } | undefined => {
  const differs = (part: (repository: Repository) => unknown) =>
    !isDeepStrictEqual(part(versions[0]), part(versions[1]))
  const isNewOrGone = (file: string) => versions[0].index.overlay.get(file) === undefined || !disk.exists(file)
  const relinked = changed.filter((file) =>
    isNewOrGone(file) || differs(({ index }) => new Set(index.summaryOf(file).imports))
  )
  for (const config of relinked.length > 0 ? configs : []) {
    const configIn = ({ readTsconfig }: Repository) => Result.getOrElse(readTsconfig(config.path), () => config)
    const file = relinked.find((each) => versions.some((version) => version.loadedBy(configIn(version)).has(each)))
    if (!file) continue
    const [before, after] = versions.map((version) => globalsOf(version, configIn(version)))
    const kind = (["packages", "files"] as const).find((each) => !isDeepStrictEqual(before![each], after![each]))
    if (kind) return { file, kind }
  }
  return undefined
}
