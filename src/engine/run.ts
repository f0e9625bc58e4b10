import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { assemble } from "../report/assemble.ts"
import type { Run } from "../report/format.ts"
import { UsageError } from "../workspace/errors.ts"
import { findFiles, resolveFile } from "../workspace/files.ts"
import { formatterNotes } from "../workspace/formatter.ts"
import { changedSince } from "../workspace/git.ts"
import { logTime } from "../workspace/log.ts"
import { absolute, canonical, relative } from "../workspace/paths.ts"
import { foreignNote } from "../workspace/vendored.ts"
import { writeChanges } from "../workspace/write.ts"
import { configure } from "./config.ts"
import type { Request } from "./job.ts"
import type { Options } from "./options.ts"
import { announce } from "./progress.ts"
import type { MigrateProjects } from "./projects.ts"
import { originalsOf, search } from "./search.ts"

/** From paths to a report. Nothing is written until all is checked. */
export const run = Effect.fnUntraced(function*(given: Options, projects: Effect.Effect<MigrateProjects>) {
  const cwd = canonical(absolute(given.cwd))
  const options = { ...given, cwd, paths: given.paths.length > 0 ? given.paths : ["."] }
  const show = (file: string) => relative(cwd, file)
  const buffers = new Map(Array.from(options.buffers ?? [], ([file, bytes]) => [resolveFile(cwd, file), bytes]))

  if (options.unsafeFixes && !options.fix) {
    return yield* new UsageError({ message: "--unsafe-fixes adds to --fix. Give both." })
  }
  if (options.data !== undefined && !options.makeDual) {
    return yield* new UsageError({ message: "--data chooses the functions for --make-dual. Give both." })
  }
  yield* announce("finding files")
  const configuration = yield* configure(options, options.paths.map((each) => resolveFile(cwd, each)))
  const listing = yield* findFiles(cwd, options.paths, buffers)
  const [target, another] = options.paths.map((each) => resolveFile(cwd, each))
  const isOneFile = !another && listing.files.every((file) => file === target)
  if (options.line !== undefined && (options.line < 1 || !isOneFile)) {
    return yield* new UsageError({ message: "--line needs exactly one file, and a line number of 1 or more." })
  }
  const isChanged = options.changedSince === undefined ? () => true : yield* changedSince(cwd, options.changedSince)
  const included = listing.files.filter((file) => !configuration.isExcluded(file))
  const { changed: files = [], unchanged = [] } = Arr.groupBy(
    included,
    (file) => isChanged(file) ? "changed" : "unchanged"
  )
  const originals = unchanged.length > 0 ? originalsOf(files, unchanged) : []
  const found = yield* logTime(`search of ${files.length} files`, search([...files, ...originals], buffers))

  const hasWork = found.mentioning.length > 0 || options.makeDual && files.length > 0
  const request: Request = {
    ...options,
    ...configuration,
    isExcluded: (file) => configuration.isExcluded(file) || listing.foreign.has(file),
    fix: options.unsafeFixes ? "unsafe" : options.fix ? "safe" : "none",
    withoutFixes: options.withoutFixes || options.addIgnores && !options.fix,
    project: options.project && absolute(cwd, options.project),
    selected: new Set(files),
    mentioning: new Set(found.mentioning),
    unusable: new Set(found.errors.map(({ path }) => path)),
    names: found.names,
    buffers,
    show
  }
  // A wrong --project or --typescript is reported even where there is nothing to do.
  const results = hasWork || options.project || options.typescript ? yield* (yield* projects)(request) : []

  const checked = results.flatMap((result) => result.changes)
  const { changes, errors: unwritten } = options.write
    ? yield* writeChanges(checked, (file) => options.onWritten?.(show(file), checked.length))
    : { changes: checked, errors: [] }
  const errors = [...listing.errors, ...found.errors, ...results.flatMap((result) => result.errors), ...unwritten]
  const texts = new Map(
    results.flatMap(({ sources = [] }) => sources.map(({ path, text }) => [show(path), text] as const))
  )
  return {
    cwd,
    deniesWarnings: configuration.denyWarnings,
    changes,
    texts,
    untriedFixes: results.reduce((sum, { untriedFixes = 0 }) => sum + untriedFixes, 0),
    gaps: [
      ...new Set(listing.notes),
      ...foreignNote(
        [...listing.foreign].filter((file) => !configuration.isExcluded(file) && isChanged(file)).map(show)
      )
    ],
    notes: [
      ...new Set(results.flatMap(({ notes = [] }) => notes)),
      ...formatterNotes(configuration.formatter, changes.map(({ source }) => source.path))
    ],
    report: assemble({
      searched: files.length,
      makesDual: !!options.makeDual,
      countsStyles: configuration.style === "signatures" && configuration.rewrite,
      results,
      changes,
      errors,
      show
    })
  } satisfies Run
})
