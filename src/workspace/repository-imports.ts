import { configOf, configsAround } from "../modules/dependents.ts"
import type { Project } from "../modules/owners.ts"
import { oncePer, remembering } from "../text/remembering.ts"
import { graphFrom, type ImportGraph, resolver } from "./imports.ts"
import { sourceResolverOf } from "./outputs.ts"
import { isInside, workspaceRoot } from "./paths.ts"
import type { ReadTsconfig, Tsconfig } from "./tsconfig.ts"
import { walk } from "./walk.ts"

/** The imports among all the scripts of a repository, also those that no tsconfig lists, such as tests in JavaScript. */
export interface RepositoryImports {
  readonly graph: ImportGraph
  /** The files that an import may mean. */
  readonly resolve: (specifier: string, importer: string) => ReadonlyArray<string>
}

const isScript = (file: string): boolean => /\.[mc]?[jt]sx?$/.test(file) && !/\.d\.[mc]?ts$/.test(file)

/** Resolves the imports of each file as the nearest of the `configs` does, with the source in the place of built output. */
export const repositoryResolver = (
  root: string,
  configs: ReadonlyArray<Tsconfig>,
  read: ReadTsconfig
): RepositoryImports["resolve"] => {
  const nearestFirst = configs.toSorted((a, b) => b.path.split("/").length - a.path.split("/").length)
  const resolverOf = oncePer((config: Tsconfig) => sourceResolverOf(config, read))
  const resolverFor = remembering((file: string) => {
    const config = nearestFirst.find(({ files }) => files.has(file)) ??
      nearestFirst.find(({ path }) => isInside(`${path}/..`, file))
    return config ? resolverOf(config) : byDefault
  })
  const byDefault = resolver(root)
  return (specifier, importer) => resolverFor(importer)(specifier, importer)
}

const importsAround = (own: Tsconfig, root: string, read: ReadTsconfig): RepositoryImports => {
  const resolve = repositoryResolver(root, [...configsAround(root, read), own], read)
  const graph = graphFrom(
    [...walk(root, isScript).files, ...own.files].filter(isScript),
    (file) => own.importsOf(file).flatMap((specifier) => resolve(specifier, file)).filter(isScript)
  )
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
