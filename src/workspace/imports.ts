import * as path from "node:path"
import { ts } from "ts-morph"
import { oncePer, remembering } from "../text/remembering.ts"
import { resolutionHost } from "./host.ts"
import { absolute } from "./paths.ts"
import type { Tsconfig } from "./tsconfig.ts"

/** For each of a project's own files, the own files that it imports. */
export type ImportGraph = ReadonlyMap<string, ReadonlyArray<string>>

/** For files that no tsconfig owns. */
export const defaultResolution = { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler }

/** Gives a way to find the files that an import may mean, as the disk is now. */
export const resolver = (folder: string, options: ts.CompilerOptions = defaultResolution, host = resolutionHost) => {
  const cache = ts.createModuleResolutionCache(folder, (name) => name, options)
  // Whether a file imports or requires is not known here, and a file too many costs only time.
  const modes = [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const
  return (name: string, importer: string): Array<string> =>
    modes.flatMap((mode) =>
      ts.resolveModuleName(name, importer, options, host, cache, undefined, mode).resolvedModule ?? []
    ).map((module) => absolute(module.resolvedFileName))
}

export const resolverOf = oncePer(({ options, path: tsconfig }: Tsconfig) => {
  const resolve = resolver(path.dirname(tsconfig), options)
  const inFolder = remembering((folder: string) => remembering((name: string) => resolve(name, `${folder}/index.ts`)))
  return (name: string, importer: string) => inFolder(path.dirname(importer))(name)
})

/** The `files`, and all that they reach by what each one `imports`. */
export const graphFrom = (files: Iterable<string>, imports: (file: string) => ReadonlyArray<string>): ImportGraph => {
  const graph = new Map<string, ReadonlyArray<string>>()
  const reached = new Set(files)
  for (const file of reached) {
    graph.set(file, imports(file).filter((name) => !name.includes("/node_modules/")))
    for (const name of graph.get(file)!) reached.add(name)
  }
  return graph
}

/** Covers the files that the tsconfig lists, and those that they reach. Scans them all, so ask only when needed. */
export const importGraph = oncePer((tsconfig: Tsconfig): ImportGraph =>
  graphFrom(tsconfig.files, (file) => tsconfig.importsOf(file).flatMap((name) => resolverOf(tsconfig)(name, file)))
)

/** For each file, those that import it. */
export const importersAmong = oncePer((graph: ImportGraph): ImportGraph => {
  const importers = new Map<string, Array<string>>()
  for (const [file, imported] of graph) {
    for (const name of imported) (importers.get(name) ?? importers.set(name, []).get(name)!).push(file)
  }
  return importers
})

export const importersIn = (tsconfig: Tsconfig): ImportGraph => importersAmong(importGraph(tsconfig))

/** `files`, and every file that imports one of them, however indirectly. */
export const withImporters = (graph: ImportGraph, files: Iterable<string>): Set<string> => {
  const importers = importersAmong(graph)
  const reached = new Set(files)
  for (const file of reached) for (const importer of importers.get(file) ?? []) reached.add(importer)
  return reached
}
