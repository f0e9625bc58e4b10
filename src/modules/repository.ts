// The tsconfigs and the modules that one run sees. Each is read only when it is needed.
import * as Arr from "effect/Array"
import type * as Effect from "effect/Effect"
import * as path from "node:path"
import { reachable } from "../text/reachable.ts"
import { oncePer, remembering } from "../text/remembering.ts"
import type { FileError } from "../workspace/errors.ts"
import { isCode, isComponent, isInstalledFile } from "../workspace/files.ts"
import { workspaceRoot } from "../workspace/paths.ts"
import { type Buffers, readSource } from "../workspace/source.ts"
import { defaultConfig, isTsconfig, type ReadTsconfig, type Tsconfig, tsconfigReader } from "../workspace/tsconfig.ts"
import { walk } from "../workspace/walk.ts"
import { sourceFinder } from "./built-output.ts"
import { type ModuleGraph, moduleGraph } from "./graph.ts"
import { type ModuleIndex, moduleIndexes } from "./module-index.ts"
import { hostWith, resolver } from "./resolver.ts"
import { referencingUnbuilt } from "./unbuilt.ts"

export interface Repository {
  readonly index: ModuleIndex
  readonly readTsconfig: ReadTsconfig
  /** The tsconfigs of the repository around a folder. */
  readonly configsAround: (folder: string) => ReadonlyArray<Tsconfig>
  /** What is wrong with those that cannot be read. */
  readonly unreadableAround: (folder: string) => ReadonlyArray<FileError>
  /** The files with code that no compiler of ours reads. */
  readonly componentsAround: (folder: string) => ReadonlyArray<string>
  /** The files that a project's compiler loads: those that it lists, and those that they import. None is installed. */
  readonly loadedBy: (config: Tsconfig) => ReadonlySet<string>
  /** The graph of one project, as its compiler sees it. */
  readonly graphOf: (config: Tsconfig) => ModuleGraph
  /** The graph of all the repository around a project. An import of built output also leads to its source. */
  readonly graphAround: (config: Tsconfig) => ModuleGraph
  /** Saves time before that graph is asked for importers. */
  readonly readAround: (config: Tsconfig) => Effect.Effect<void>
}

export const openRepository = (index: ModuleIndex): Repository => {
  const unsaved = [...index.overlay].flatMap(([file, text]) => text === undefined ? [] : file)
  const readTsconfig = referencingUnbuilt(tsconfigReader(unsaved), index)
  const host = hostWith(index.overlay)
  const resolverOf = oncePer((config: Tsconfig) => resolver(path.dirname(config.path), config.options, host))
  const loadedBy = oncePer((config: Tsconfig) =>
    reachable(config.files, (file) =>
      index.summaryOf(file).imports.flatMap((each) => resolverOf(config)(each, file))
        .filter((each) => !isInstalledFile(each)))
  )

  const listingOf = remembering((root: string) =>
    walk(root, (file) => isCode(file) || isTsconfig(file) || isComponent(file)).files
  )
  const codeIn = (root: string) => listingOf(root).filter(isCode)
  const allConfigsIn = remembering((root: string) => listingOf(root).filter(isTsconfig).sort().map(readTsconfig))
  const configsIn = remembering((root: string) => {
    const all = Arr.getSuccesses(allConfigsIn(root))
    const isOnlyBase = (config: Tsconfig) =>
      !config.listsFiles && path.basename(config.path) !== "tsconfig.json" &&
      all.some(({ bases }) => bases.includes(config.path))
    return all.filter((config) => !isOnlyBase(config))
  })
  const graphWith = (root: string, own: ReadonlyArray<Tsconfig>) => {
    const configs = [...configsIn(root), ...own, defaultConfig(root, [])]
    const sourcesBehind = sourceFinder(configs, host)
    return moduleGraph(index, { configs, resolverOf, loadedBy, sourcesBehind, strays: () => codeIn(root) })
  }
  const graphIn = remembering((root: string) => graphWith(root, []))
  const rootOf = (config: Tsconfig) => workspaceRoot(path.dirname(config.path))

  return {
    index,
    readTsconfig,
    loadedBy,
    configsAround: (folder) => configsIn(workspaceRoot(folder)),
    unreadableAround: (folder) => Arr.getFailures(allConfigsIn(workspaceRoot(folder))),
    componentsAround: (folder) => listingOf(workspaceRoot(folder)).filter(isComponent),
    graphOf: oncePer((config: Tsconfig) => moduleGraph(index, { configs: [config], resolverOf, loadedBy })),
    // The repository does not show a tsconfig that has an unusual name, or that git ignores.
    graphAround: oncePer((config: Tsconfig) =>
      configsIn(rootOf(config)).includes(config) ? graphIn(rootOf(config)) : graphWith(rootOf(config), [config])
    ),
    readAround: (config) => index.readAhead([...codeIn(rootOf(config)), ...config.files])
  }
}

/** Gives a way to see the disk as it is then, with some unsaved files. What has been read lasts until its file changes. */
export const repositoryOpener = (): (buffers: Buffers) => Repository => {
  const indexOf = moduleIndexes()
  return (buffers) => {
    const unsaved = Arr.getSuccesses([...buffers.keys()].map((file) => readSource(file, buffers)))
    return openRepository(indexOf(new Map(unsaved.map(({ path, text }) => [path, text]))))
  }
}
