import * as Effect from "effect/Effect"
import { changesSince, isAmong } from "../affected/history.ts"
import { changedModules, type Narrowing } from "../affected/narrow.ts"
import type { ScopeOptions } from "../affected/scope.ts"
import type { Discovery, DiscoveryOptions } from "../discovery/discover.ts"
import { type Search, search } from "../discovery/search.ts"
import type { Overlay } from "../modules/module-index.ts"
import type { Repository } from "../modules/repository.ts"
import type { Configuration } from "../settings/config.ts"
import type { Options } from "../settings/options.ts"
import { UsageError } from "../workspace/errors.ts"
import { findFiles, namedTsconfig, resolveFile } from "../workspace/files.ts"
import { logTime } from "../workspace/log.ts"
import type { Buffers } from "../workspace/source.ts"
import { foreignNote } from "../workspace/vendored.ts"

/** Why there is no file to look at, if that is not plain. */
const whyNoFiles = ({ changedSince }: Options, found: number, included: number): string | undefined => {
  if (found === 0) return undefined
  return included === 0
    ? "The configuration excludes all the TypeScript files here."
    : `No TypeScript file here differs from ${changedSince}.`
}

const uncomparedNote = ([first, ...others]: ReadonlyArray<string>): Array<string> => {
  if (!first) return []
  const what = others.length > 0
    ? `${first} and ${others.length.toLocaleString("en-US")} more, as they copy dual calls of other projects`
    : `${first}, as it copies a dual call of another project`
  return [`Did not check ${what}. A copy that is declared with \`typeof\` cannot differ.`]
}

const nothingFound: Discovery = { names: new Set(["dual"]), mentioning: new Set(), originals: [], uncompared: [] }

/** Narrows the files down to those that a change affects, and finds the sites in them. This loads the parser. */
const findSites = Effect.fnUntraced(function*(
  repository: Repository,
  found: Search,
  oldTexts: Overlay | undefined,
  options: DiscoveryOptions & Omit<ScopeOptions, "names">
) {
  const [{ namesOfDual }, { discover }, { scopeOf }] = yield* Effect.promise(() =>
    Promise.all([import("../discovery/names.ts"), import("../discovery/discover.ts"), import("../affected/scope.ts")])
  )
  const mentions = namesOfDual(repository.index, found)
  const narrowing = oldTexts &&
    (yield* logTime("tracing the change", scopeOf(repository, oldTexts, { ...options, names: mentions.names })))
  const files = found.files.filter((file) => narrowing?.scope?.has(file) ?? true)
  return { ...narrowing, ...yield* logTime("discovery", discover(repository, files, mentions, options)) }
})

/** From paths and refs to the files that a run reports on, and those that it has to load. */
export const chooseFiles = Effect.fnUntraced(function*(
  options: Options,
  configuration: Configuration,
  { buffers, repository, show }: {
    buffers: Buffers
    repository: Effect.Effect<Repository>
    show: (file: string) => string
  }
) {
  const { affectedSince, changedSince, cwd, line, paths } = options
  const listing = yield* findFiles(cwd, paths, buffers)
  const [target, another] = paths.map((each) => resolveFile(cwd, each))
  const isOneFile = !another && listing.files.every((file) => file === target)
  if (line !== undefined && (line < 1 || !isOneFile)) {
    return yield* new UsageError({ message: "--line needs exactly one file, and a line number of 1 or more." })
  }
  const isChanged = changedSince === undefined
    ? () => true
    : isAmong(yield* changesSince(cwd, changedSince, "--changed-since"))
  const isExcluded = (file: string) => configuration.isExcluded(file) || listing.foreign.has(file)
  const included = listing.files.filter((file) => !isExcluded(file))
  const selected = new Set(included.filter(isChanged))
  const found = yield* logTime(`search of ${selected.size} files`, search([...selected], buffers))

  const change = affectedSince === undefined
    ? undefined
    : yield* logTime("tracing the change", changedModules(cwd, affectedSince, show))
  const [oldTexts, because] = typeof change === "string" ? [undefined, change] : [change, undefined]
  const forcedTsconfig = namedTsconfig(cwd, options.project)
  // A copy is compared with its site, wherever that is. A linter shows the finding at the site instead.
  const comparesCopies = !options.isIsolated && line === undefined
  const sites: Discovery & Partial<Narrowing> = found.needsParser && oldTexts?.size !== 0
    ? yield* findSites(yield* repository, found, oldTexts, {
      cwd,
      show,
      buffers,
      isExcluded,
      forcedTsconfig,
      comparesCopies,
      style: configuration.style
    })
    : { ...nothingFound, ...oldTexts && { scope: new Set<string>() } }
  const { mentioning, names, originals, scope } = sites

  const leftOut = [...listing.foreign].filter((file) => !configuration.isExcluded(file) && isChanged(file))
  const uncompared = sites.uncompared.map(({ file, name }) => `\`${name}\` in ${show(file)}`)
  return {
    /** What the rest of the run needs. */
    files: {
      selected,
      scope,
      mentioning,
      originals,
      names,
      isExcluded,
      forcedTsconfig,
      unusable: new Set(found.errors.map(({ path }) => path))
    },
    errors: [...listing.errors, ...found.errors],
    hasSites: originals.length > 0 || [...mentioning].some((file) => scope?.has(file) ?? true),
    wholeBecause: because ?? sites.because,
    gaps: [...new Set(listing.notes), ...foreignNote(leftOut.map(show)), ...uncomparedNote(uncompared)],
    whyNoFiles: whyNoFiles(options, listing.files.length, included.length)
  }
})
