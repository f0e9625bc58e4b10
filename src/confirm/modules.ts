import * as path from "node:path"
import { configsAround } from "../modules/dependents.ts"
import { type Outline, outlineOfBarrel } from "../modules/outline.ts"
import { oncePer, remembering } from "../text/remembering.ts"
import { graphFrom, importersAmong, importersIn, resolverOf } from "../workspace/imports.ts"
import { manifestAround, packageOf } from "../workspace/packages.ts"
import { absolute, canonical } from "../workspace/paths.ts"
import { repositoryResolver } from "../workspace/repository-imports.ts"
import { stemOf } from "../workspace/traits.ts"
import { importScanner, type ReadTsconfig, type Tsconfig } from "../workspace/tsconfig.ts"
import { walk } from "../workspace/walk.ts"

/** The files among which a change is traced. */
export interface Modules {
  readonly outlineOf: (file: string) => Outline
  /** The files that an import may mean. */
  readonly resolve: (specifier: string, importer: string) => ReadonlyArray<string>
  /** The first call scans all the files. */
  readonly importersOf: (file: string) => ReadonlyArray<string>
}

type Imports = Omit<Modules, "outlineOf">

export const modulesOfProject = (config: Tsconfig, outlineOf: Modules["outlineOf"]): Modules => ({
  outlineOf,
  resolve: resolverOf(config),
  importersOf: (file) => importersIn(config).get(file) ?? []
})

const isCode = (file: string): boolean => /\.[mc]?[jt]sx?$/.test(file)

/** A bundler's output does not tell which module it came from. So it is taken to export all that its package has. */
const bundlePrefix = "bundle of "

const importsOfRepository = (
  root: string,
  read: ReadTsconfig,
  own: Tsconfig | undefined,
  deleted: ReadonlyArray<string>
) => {
  const configs = [...configsAround(root, read), ...own ? [own] : []]
  const resolveSource = repositoryResolver(root, configs, read)
  const listed = new Set(configs.flatMap(({ files }) => [...files]))
  const filesOfPackage = remembering((name: string | undefined) =>
    configs.filter((config) => name && nameOf(config) === name).flatMap(({ files }) => [...files])
  )
  const nameOf = oncePer((config: Tsconfig) => manifestAround(path.dirname(config.path))?.name)
  /** The compiler knows a file behind a link by the link's path, and git by its own. */
  const withRealFile = remembering((file: string) => [...new Set([file, canonical(file)])])

  const resolve: Imports["resolve"] = (specifier, importer) => {
    if (importer.startsWith(bundlePrefix)) return [specifier]
    const found = resolveSource(specifier, importer)
    const name = packageOf(specifier)
    const isBundled = !found.some((each) => listed.has(each)) && filesOfPackage(name).length > 0
    // An import that leads nowhere now, or to a file of the same name, may have meant one that is gone.
    const hasItsName = (file: string) =>
      specifier.startsWith(".")
        ? stemOf(file) === stemOf(absolute(importer, "..", specifier))
        : path.basename(stemOf(file)) === path.basename(stemOf(specifier))
    const mayHaveMeant = (file: string) =>
      found.length === 0 && !name || hasItsName(file) || [".", ".."].includes(path.basename(specifier))
    return [
      ...found.filter((each) => !each.includes("/node_modules/")).flatMap(withRealFile),
      ...isBundled ? [bundlePrefix + name] : [],
      ...deleted.filter(mayHaveMeant)
    ]
  }
  const bundled = (file: string) =>
    file.startsWith(bundlePrefix) ? filesOfPackage(file.slice(bundlePrefix.length)) : undefined
  const scan = configs[0]?.importsOf ?? importScanner()
  const importers = remembering(() => {
    const specifiersIn = (file: string) => bundled(file) ?? (isCode(file) ? scan(file) : [])
    const files = [...walk(root, isCode).files, ...listed]
    return importersAmong(graphFrom(files, (file) => specifiersIn(file).flatMap((each) => resolve(each, file))))
  })
  return { bundled, resolve, importersOf: (file: string) => importers(undefined).get(file) ?? [] }
}

const knownIn = oncePer<ReadTsconfig, Map<string, ReturnType<typeof importsOfRepository>>>(() => new Map())

export interface Repository {
  readonly root: string
  readonly readTsconfig: ReadTsconfig
  /** One that the repository may not show: named by `--project`, say. */
  readonly tsconfig: Tsconfig | undefined
  /** The files that a change has removed. */
  readonly deleted?: ReadonlyArray<string>
}

/** The files of all projects. An import of built output leads to its source. */
export const modulesOfRepository = (
  { deleted = [], readTsconfig, root, tsconfig }: Repository,
  outlineOf: Modules["outlineOf"]
): Modules => {
  const isKnown = !tsconfig || configsAround(root, readTsconfig).includes(tsconfig)
  const key = [root, isKnown ? "" : tsconfig.path, ...deleted].join("\n")
  const known = knownIn(readTsconfig)
  if (!known.has(key)) known.set(key, importsOfRepository(root, readTsconfig, isKnown ? undefined : tsconfig, deleted))
  const { bundled, ...imports } = known.get(key)!
  return { ...imports, outlineOf: (file) => bundled(file) ? outlineOfBarrel(bundled(file)!) : outlineOf(file) }
}
