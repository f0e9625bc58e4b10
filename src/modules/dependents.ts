import * as Arr from "effect/Array"
import * as path from "node:path"
import { oncePer, remembering } from "../text/remembering.ts"
import { isSourceFile } from "../workspace/files.ts"
import { defaultResolution, importGraph, withImporters } from "../workspace/imports.ts"
import { manifestAround, packageOf } from "../workspace/packages.ts"
import { isInside, workspaceRoot } from "../workspace/paths.ts"
import { skim } from "../workspace/source.ts"
import { isAmbient } from "../workspace/traits.ts"
import { importScanner, isTsconfig, type ReadTsconfig, type Tsconfig, withReferences } from "../workspace/tsconfig.ts"
import { walk } from "../workspace/walk.ts"
import { type Project, projectOf } from "./owners.ts"

/** The files in one project that may see the types of some exports. */
export interface Users {
  readonly project: Project
  readonly files: ReadonlyArray<string>
  /** Whether they import built output, which will change only with the next build. */
  readonly seesBuiltOutput: boolean
}

/** Stands in for the tsconfig that a project lacks. */
const everythingIn = (folder: string): Tsconfig => ({
  path: `${folder}/tsconfig.json`,
  texts: [],
  files: new Set(walk(folder, isSourceFile).files),
  references: [],
  listsFiles: true,
  options: defaultResolution,
  importsOf: importScanner()
})

export const configOf = oncePer(({ folder, tsconfig }: Project): Tsconfig => tsconfig ?? everythingIn(folder))

export const isCheckable = (file: string, config: Tsconfig): boolean =>
  /\.[mc]?tsx?$/.test(file) || config.files.has(file) && !file.endsWith(".json")

/** The files that import `files`, however indirectly. If one of those declares globals, any file may be a user. */
export const usersIn = (config: Tsconfig, files: ReadonlyArray<string>): Array<string> => {
  const graph = importGraph(config)
  const importers = [...withImporters(graph, files)].filter((file) => graph.has(file))
  return (importers.some((file) => isAmbient(file, skim(file))) ? [...graph.keys()] : importers).filter((file) =>
    isCheckable(file, config)
  )
}

/** The configs of a repository, found once for each run. */
const configsIn = oncePer((read: ReadTsconfig) =>
  remembering((root: string) =>
    Arr.getSuccesses(walk(root, isTsconfig).files.toSorted().map(read))
      .filter((config) => config.listsFiles || path.basename(config.path) === "tsconfig.json")
  )
)

export const configsAround = (root: string, read: ReadTsconfig): ReadonlyArray<Tsconfig> => configsIn(read)(root)

const referencesOf = oncePer((read: ReadTsconfig) => remembering((file: string) => new Set(withReferences(file, read))))

export const packageNameOf = (folder: string): string | undefined => manifestAround(folder)?.name

const importersOfPackages = (config: Tsconfig, names: ReadonlyArray<string | undefined>): Array<string> =>
  [...config.files].filter((file) => config.importsOf(file).map(packageOf).some((name) => name && names.includes(name)))

/**
 * The files of `config` that can see the referenced project `own`: through its source, its output or its package name.
 */
const usersByReference = (
  config: Tsconfig,
  own: Tsconfig,
  read: ReadTsconfig,
  nameOf: typeof packageNameOf
): Iterable<string> => {
  const references = referencesOf(read)
  // A project in between may pass a changed type on.
  const folders = [...references(config.path)].filter((each) => each !== config.path && references(each).has(own.path))
    .map((each) => path.dirname(each))
  const seen = [...importGraph(config).keys()].filter((file) =>
    !config.files.has(file) && folders.some((folder) => isInside(folder, file))
  )
  const entries = [...seen, ...importersOfPackages(config, folders.map(nameOf))]
  // Only the compiler can resolve a path to output that is not built.
  return entries.length > 0 ? usersIn(config, entries).filter((file) => config.files.has(file)) : config.files
}

/** The users in the repository's other projects: those that reference this one, import `files`, or import its package. */
export const usersElsewhere = (project: Project, files: ReadonlyArray<string>, read: ReadTsconfig): Array<Users> => {
  const own = project.tsconfig
  const nameOf = remembering(packageNameOf)
  const configs = configsAround(workspaceRoot(project.folder), read).filter((config) => config.path !== own?.path)

  return configs.flatMap((config): Array<Users> => {
    const users = (found: Iterable<string>, seesBuiltOutput = false) => {
      const others = [...found].filter((file) => !own?.files.has(file) && isCheckable(file, config))
      return others.length > 0 ? [{ project: projectOf(config), files: others, seesBuiltOutput }] : []
    }
    if (own && referencesOf(read)(config.path).has(own.path)) return users(usersByReference(config, own, read, nameOf))
    if (files.some((file) => importGraph(config).has(file))) return users(usersIn(config, files))
    return users(importersOfPackages(config, [nameOf(project.folder)]), true)
  })
}
