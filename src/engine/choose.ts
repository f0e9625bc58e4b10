import * as Effect from "effect/Effect"
import { changesSince, isAmong } from "../affected/history.ts"
import { narrowToAffected } from "../affected/narrow.ts"
import { search } from "../discovery/search.ts"
import type { Configuration } from "../settings/config.ts"
import type { Options } from "../settings/options.ts"
import { UsageError } from "../workspace/errors.ts"
import { findFiles, isSourceFile, resolveFile } from "../workspace/files.ts"
import { logTime } from "../workspace/log.ts"
import { absolute } from "../workspace/paths.ts"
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

/** From paths and refs to the files that a run reports on, and those that it has to load. */
export const chooseFiles = Effect.fnUntraced(
  function*(options: Options, configuration: Configuration, buffers: Buffers, show: (file: string) => string) {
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
    const own = yield* logTime(`search of ${selected.size} files`, search([...selected], buffers))

    const asked = { cwd, selected, show, project: options.project && absolute(cwd, options.project) }
    const narrowing = affectedSince === undefined
      ? undefined
      : yield* logTime("tracing the change", narrowToAffected({ ...asked, ref: affectedSince }, own))
    const scope = narrowing?.scope

    // A copy is compared with its site, wherever that is. A linter shows the finding at the site instead.
    const copying = options.isIsolated || line !== undefined
      ? []
      : [...own.copying.keys()].filter((file) => scope?.has(file) ?? true)
    const copies = copying.length > 0
      ? (yield* Effect.promise(() => import("../discovery/originals.ts"))).copiesIn(asked, own)
      : undefined
    const originals = scope ? [...scope.keys()] : copies?.originals() ?? []
    const uncompared = copying.flatMap((file) =>
      copies!.acrossProjects(file).map((name) => `\`${name}\` in ${show(file)}`)
    )
    const others = originals.filter((file) => !selected.has(file) && isSourceFile(file) && !isExcluded(file))
    const ofOthers = yield* search(others, buffers)

    const mentioning = new Set([...own.mentioning, ...ofOthers.mentioning])
    const leftOut = [...listing.foreign].filter((file) => !configuration.isExcluded(file) && isChanged(file))
    return {
      selected,
      scope,
      mentioning,
      isExcluded,
      names: new Set([...own.names, ...ofOthers.names]),
      unusable: new Set(own.errors.map(({ path }) => path)),
      errors: [...listing.errors, ...own.errors],
      hasSites: [...mentioning].some((file) => scope?.has(file) ?? true),
      wholeBecause: narrowing?.because,
      gaps: [...new Set(listing.notes), ...foreignNote(leftOut.map(show)), ...uncomparedNote(uncompared)],
      whyNoFiles: whyNoFiles(options, listing.files.length, included.length)
    }
  }
)
