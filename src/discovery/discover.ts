// Tells which files may have sites, and which others hold the sites of their copies.
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { ModuleIndex } from "../modules/module-index.ts"
import type { Declared } from "../modules/origins.ts"
import type { Repository } from "../modules/repository.ts"
import { isSourceFile } from "../workspace/files.ts"
import type { Buffers } from "../workspace/source.ts"
import { filesAtBorder, suspectsIn } from "./borders.ts"
import { type Mentions, namesOfDual } from "./names.ts"
import { copiedSites } from "./originals.ts"
import { search } from "./search.ts"

export interface Discovery extends Pick<Mentions, "names" | "mentioning"> {
  /** The files outside the run that are needed for the sake of a copy. */
  readonly originals: ReadonlyArray<string>
  /** The copies whose sites are in another project. */
  readonly uncompared: ReadonlyArray<Declared>
}

export interface DiscoveryOptions {
  readonly buffers: Buffers
  readonly forcedTsconfig: string | undefined
  readonly comparesCopies: boolean
  readonly isExcluded: (file: string) => boolean
}

/** Adds the names that files out of sight may have given to `dual`. */
const withSuspects = Effect.fnUntraced(function*(index: ModuleIndex, files: ReadonlyArray<string>, mentions: Mentions) {
  const border = yield* filesAtBorder(index, files, mentions.withDefault)
  const suspectsOf = (file: string) => suspectsIn(index.outlineOf(file))
  return {
    border,
    names: [...mentions.names, ...border.flatMap(suspectsOf)],
    mentioning: [...mentions.mentioning, ...border.filter((file) => suspectsOf(file).length > 0)]
  }
})

export const discover = Effect.fnUntraced(
  function*(repository: Repository, files: ReadonlyArray<string>, mentions: Mentions, options: DiscoveryOptions) {
    const { index } = repository
    const own = yield* withSuspects(index, files, mentions)
    const copied = options.comparesCopies ? copiedSites(repository, own.border, options.forcedTsconfig) : []
    const inRun = new Set(files)
    const others = Arr.dedupe(copied.map(({ file }) => file))
      .filter((file) => !inRun.has(file) && isSourceFile(file) && !options.isExcluded(file))
    const searched = yield* search(others, options.buffers)
    const theirs = yield* withSuspects(index, searched.files, namesOfDual(index, searched))
    const names = new Set([...own.names, ...theirs.names])
    const sites = copied.filter(({ callees }) => callees.some((name) => names.has(name)))
    const originals = others.filter((file) => sites.some((each) => each.file === file && !each.isInOtherProject))
    return {
      names,
      mentioning: new Set([...own.mentioning, ...originals].sort()),
      originals,
      uncompared: sites.filter(({ isInOtherProject }) => isInOtherProject).map(({ copy }) => copy)
    } satisfies Discovery
  }
)
