import * as Arr from "effect/Array"
import * as path from "node:path"
import { isAmbient } from "./ambient.ts"
import { isSourceFile } from "./files.ts"
import { defaultResolution, importGraph, withImporters } from "./imports.ts"
import { packageOf, readManifest } from "./packages.ts"
import { ancestors, workspaceRoot } from "./paths.ts"
import { type Project, projectOf } from "./projects.ts"
import { skim } from "./source.ts"
import { importScanner, isTsconfig, type ReadTsconfig, type Tsconfig, withReferences } from "./tsconfig.ts"
import { walk } from "./walk.ts"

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

const isCheckable = (file: string, config: Tsconfig): boolean =>
  /\.[mc]?tsx?$/.test(file) || config.files.has(file) && !file.endsWith(".json")

/** The files that import `files`, however indirectly. If one of those declares globals, any file may be a user. */
const usersIn = (config: Tsconfig, files: ReadonlyArray<string>): Array<string> => {
  const graph = importGraph(config)
  const importers = [...withImporters(graph, files)].filter((file) => graph.has(file))
  return (importers.some((file) => isAmbient(file, skim(file))) ? [...graph.keys()] : importers).filter((file) =>
    isCheckable(file, config)
  )
}

export const usersInProject = (project: Project, files: ReadonlyArray<string>): Array<string> =>
  usersIn(project.tsconfig ?? everythingIn(project.folder), files)

/** The users in the repository's other projects: those that reference this one, import `files`, or import its package. */
export const usersElsewhere = (project: Project, files: ReadonlyArray<string>, read: ReadTsconfig): Array<Users> => {
  const own = project.tsconfig
  const listing = walk(workspaceRoot(project.folder), isTsconfig)
  const configs = Arr.getSuccesses(listing.files.filter((file) => file !== own?.path).sort().map(read))
    .filter((config) => config.listsFiles || path.basename(config.path) === "tsconfig.json")
  const packageName = ancestors(project.folder).map(readManifest).find((manifest) => manifest?.name)?.name

  return configs.flatMap((config): Array<Users> => {
    const users = (found: Iterable<string>, seesBuiltOutput = false) => {
      const others = [...found].filter((file) => !own?.files.has(file) && isCheckable(file, config))
      return others.length > 0 ? [{ project: projectOf(config), files: others, seesBuiltOutput }] : []
    }
    if (own && withReferences(config.path, read).includes(own.path)) return users(config.files)
    if (files.some((file) => importGraph(config).has(file))) return users(usersIn(config, files))
    const importsPackage = (file: string) =>
      config.importsOf(file).modules.some((name) => packageOf(name) === packageName)
    return packageName ? users([...config.files].filter(importsPackage), true) : []
  })
}
