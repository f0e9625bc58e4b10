// The graph over the index: which files an import means, who imports a file, and which declaration a name stands for.
import { isBuiltin } from "node:module"
import { reachable } from "../text/reachable.ts"
import { oncePer, remembering } from "../text/remembering.ts"
import { isInstalledFile, isSourceFile } from "../workspace/files.ts"
import { canonical, isInside } from "../workspace/paths.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"
import type { SourcesBehind } from "./built-output.ts"
import { everything } from "./links.ts"
import type { ModuleIndex, Overlay } from "./module-index.ts"
import { type Origin, originFinder, type OriginsOf } from "./origins.ts"
import { oncePerFolder, type Resolve } from "./resolver.ts"

export interface ModuleGraph {
  readonly index: ModuleIndex
  readonly resolve: Resolve
  /** The first call reads the summary of every file. */
  readonly importersOf: (file: string) => ReadonlyArray<string>
  /** What a name stands for, behind all imports and barrels. */
  readonly originsOf: OriginsOf
  /** The same imports, between files that have been edited. */
  readonly with: (texts: Overlay) => ModuleGraph
}

/** The files that a graph covers, and how their imports resolve. */
export interface GraphSource {
  readonly configs: ReadonlyArray<Tsconfig>
  readonly resolverOf: (config: Tsconfig) => Resolve
  readonly loadedBy: (config: Tsconfig) => ReadonlySet<string>
  /** Further files, which no project may load, such as tests in JavaScript. */
  readonly strays?: () => ReadonlyArray<string>
  readonly sourcesBehind?: SourcesBehind
}

/** The last of the `configs` is for the files that have none above them. */
export const moduleGraph = (index: ModuleIndex, source: GraphSource): ModuleGraph => {
  const { configs, loadedBy, resolverOf, sourcesBehind, strays = () => [] } = source
  /** The compiler knows a file behind a link by the link's path, and git by its own. */
  const withRealFile = remembering((file: string) => [...new Set([file, canonical(file)])])
  const resolverIn = oncePer((config: Tsconfig) =>
    oncePerFolder((specifier, importer) => {
      const found = resolverOf(config)(specifier, importer)
      const isSource = found.length > 0 && found.every((each) => isSourceFile(each) && !isInstalledFile(each))
      const sources = isSource || isBuiltin(specifier) ? [] : sourcesBehind?.(config)(specifier, importer, found) ?? []
      return [...sources, ...found.flatMap(withRealFile)]
    })
  )
  const nearestFirst = configs.toSorted((a, b) => b.path.split("/").length - a.path.split("/").length)
  const configsOf = remembering((file: string): ReadonlyArray<Tsconfig> => {
    const listing = configs.length === 1 ? configs : configs.filter(({ files }) => files.has(file))
    if (listing.length > 0) return listing
    const loading = configs.filter((config) => loadedBy(config).has(file))
    return loading.length > 0
      ? loading
      : [nearestFirst.find(({ path }) => isInside(`${path}/..`, file)) ?? configs.at(-1)!]
  })
  const importsOf = remembering((importer: string) =>
    remembering((name: string) => [...new Set(configsOf(importer).flatMap((each) => resolverIn(each)(name, importer)))])
  )
  const resolve: Resolve = (specifier, importer) => importsOf(importer)(specifier)

  const readImporters = () => {
    const importers = new Map<string, Set<string>>()
    const follow = (file: string, how: Resolve) => {
      const imported = index.summaryOf(file).imports.flatMap((each) => how(each, file)).filter((each) =>
        !isInstalledFile(each)
      )
      for (const each of imported) importers.set(each, (importers.get(each) ?? new Set<string>()).add(file))
      return imported
    }
    // Each project resolves the imports of a file in its own way, also if it only reaches that file.
    const loaded = new Set(configs.flatMap((config) => [...loadedBy(config)]))
    for (const config of configs) for (const file of loadedBy(config)) follow(file, resolverIn(config))
    reachable([...strays(), ...importers.keys()], (file) => loaded.has(file) ? [] : follow(file, resolve))
    return importers
  }
  let importers: ReturnType<typeof readImporters> | undefined
  const importersOf = (file: string) => [...(importers ??= readImporters()).get(file) ?? []]

  const over = (own: ModuleIndex): ModuleGraph => ({
    index: own,
    resolve,
    importersOf,
    originsOf: originFinder(own, resolve),
    with: (texts) => over(own.with(texts))
  })
  return over(index)
}

/** `files`, and every file that imports one of them, however indirectly. */
export const withImporters = ({ importersOf }: ModuleGraph, files: Iterable<string>): Set<string> =>
  reachable(files, importersOf)

const exportsIn = oncePer(({ index, originsOf, resolve }: ModuleGraph) =>
  remembering((module: string) => {
    const declarations: Array<Origin> = []
    reachable([module], (file) => {
      const origins = index.outlineOf(file).links.filter(({ isExport }) => isExport).flatMap(({ from, source }) =>
        from ? resolve(from, file).flatMap((each) => originsOf(each, source, true)) : originsOf(file, source)
      ).filter((each) => !isInstalledFile(each.file))
      declarations.push(...origins.filter(({ name }) => name).map((each) => ({ ...each, members: everything })))
      return origins.filter(({ name }) => !name).map((each) => each.file)
    })
    return declarations
  })
)

/** The repository's declarations that a name stands for. A whole module stands for all that it exports. */
export const declarationsBehind = (graph: ModuleGraph, file: string, name: string): Array<Origin> =>
  graph.originsOf(file, name).filter((each) => !isInstalledFile(each.file))
    .flatMap((origin) => origin.name ? origin : exportsIn(graph)(origin.file))
