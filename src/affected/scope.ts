// Tells from the syntax alone which files `--affected-since` has to examine. docs/pull-requests.md has the rule.
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import { withImporters } from "../modules/graph.ts"
import type { Overlay } from "../modules/module-index.ts"
import { openRepository, type Repository } from "../modules/repository.ts"
import * as disk from "../workspace/disk.ts"
import { ifPossible } from "../workspace/errors.ts"
import { workspaceRoot } from "../workspace/paths.ts"
import { defaultConfig } from "../workspace/tsconfig.ts"
import { type Extent, extentOf } from "./edits.ts"
import { changeOfLoadedGlobals, passesOnToGlobals, type Versions } from "./globals.ts"
import type { Narrowing } from "./narrow.ts"
import { type UsedSiteOptions, usedSites } from "./used-sites.ts"

export interface ScopeOptions extends UsedSiteOptions {
  readonly cwd: string
  readonly forcedTsconfig: string | undefined
  readonly show: (file: string) => string
}

const everythingAs = (because: string): Narrowing => ({ because })

const reachesGlobal = (shown: string): Narrowing =>
  everythingAs(`the change reaches a global or a module augmentation in ${shown}`)

/** `oldTexts` has each changed file, without a text if it is new. */
export const scopeOf = Effect.fnUntraced(
  function*(after: Repository, oldTexts: Overlay, options: ScopeOptions): Effect.fn.Return<Narrowing> {
    const { cwd, forcedTsconfig, show } = options
    const extents = new Map(
      Array.from(oldTexts, ([file, old]) => [file, ifPossible(() => extentOf(file, [old, disk.readText(file)]))])
    )
    const filesWith = (...wanted: Array<Extent | undefined>) =>
      [...extents.keys()].filter((file) => wanted.includes(extents.get(file)))
    if (filesWith(undefined).length > 0) return everythingAs("some file nests too deeply to trace the change")
    const [changed, felt] = [filesWith("file", "importers"), filesWith("importers")]
    if (changed.length === 0) return { scope: new Set() }

    // An import that has gone, or that led to a deleted file, is only in the graph of the old version.
    const versions: Versions = [openRepository(after.index.with(oldTexts)), after]
    const global = felt.find((file) => versions.some(({ index }) => index.summaryOf(file).declaresGlobals))
    if (global) return reachesGlobal(show(global))
    const fallback = defaultConfig(workspaceRoot(cwd), [])
    const ownConfigOf = ({ readTsconfig }: Repository) =>
      forcedTsconfig ? Result.getOrElse(readTsconfig(forcedTsconfig), () => fallback) : fallback
    if (felt.length > 0) yield* after.readAround(ownConfigOf(after))
    const loaded = changeOfLoadedGlobals(versions, [...after.configsAround(cwd), ownConfigOf(after)], felt)
    if (loaded?.kind === "packages") {
      return everythingAs(`${show(loaded.file)} changes which packages its project imports`)
    }
    if (loaded) return everythingAs(`${show(loaded.file)} changes whether its project loads a file with globals`)

    const graphs = versions.map((each) => each.graphAround(ownConfigOf(each)))
    const importers = new Set(graphs.flatMap((graph) => [...withImporters(graph, felt)]))
    const { outlineOf, summaryOf } = after.index
    const relay = [...importers].find((file) => summaryOf(file).declaresGlobals && passesOnToGlobals(outlineOf(file)))
    if (relay) return reachesGlobal(show(relay))
    const users = new Set([...changed, ...importers])
    const used = yield* Effect.forEach(graphs, (graph) => usedSites(graph, users, options))
    return { scope: new Set([...users, ...used.flat()]) }
  }
)
