import { oncePer, remembering } from "../text/remembering.ts"
import { configOf, configsAround } from "./dependents.ts"
import type { ImportGraph } from "./imports.ts"
import { sourceResolverOf } from "./outputs.ts"
import { isInside, workspaceRoot } from "./paths.ts"
import type { Project } from "./projects.ts"
import type { ReadTsconfig, Tsconfig } from "./tsconfig.ts"
import { walk } from "./walk.ts"

/** The imports among all the scripts of a repository, also those that no tsconfig lists, such as tests in JavaScript. */
export interface RepositoryImports {
  readonly graph: ImportGraph
  /** The files that an import may mean. */
  readonly resolve: (specifier: string, importer: string) => ReadonlyArray<string>
}

const isScript = (file: string): boolean => /\.[mc]?[jt]sx?$/.test(file) && !/\.d\.[mc]?ts$/.test(file)

const importsAround = (own: Tsconfig, root: string, read: ReadTsconfig): RepositoryImports => {
  const configs = [...configsAround(root, read), own]
  const nearestFirst = configs.toSorted((a, b) => b.path.split("/").length - a.path.split("/").length)
  const configFor = remembering((file: string) =>
    nearestFirst.find(({ files }) => files.has(file)) ??
      nearestFirst.find(({ path }) => isInside(`${path}/..`, file)) ?? own
  )
  const resolverOf = oncePer((config: Tsconfig) => sourceResolverOf(config, read))
  const resolve = (specifier: string, importer: string) => resolverOf(configFor(importer))(specifier, importer)
  const graph = new Map<string, ReadonlyArray<string>>()
  const reached = new Set([...walk(root, isScript).files, ...own.files].filter(isScript))
  for (const file of reached) {
    const imported = own.importsOf(file).flatMap((specifier) => resolve(specifier, file))
      .filter((each) => isScript(each) && !each.includes("/node_modules/"))
    graph.set(file, imported)
    for (const each of imported) reached.add(each)
  }
  return { graph, resolve }
}

const knownIn = oncePer<ReadTsconfig, Map<string, RepositoryImports>>(() => new Map())

/** It scans the whole repository, once in a run. */
export const repositoryImports = (project: Project, read: ReadTsconfig): RepositoryImports => {
  const own = configOf(project)
  const root = workspaceRoot(project.folder)
  const known = knownIn(read).get(root)
  if (known && [...own.files].filter(isScript).every((file) => known.graph.has(file))) return known
  return knownIn(read).set(root, importsAround(own, root, read)).get(root)!
}
