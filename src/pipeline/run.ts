import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { assemble } from "../report/assemble.ts"
import type { Report } from "../report/report.ts"
import { UsageError } from "../workspace/errors.ts"
import { findFiles, resolveFile } from "../workspace/files.ts"
import { changedSince } from "../workspace/git.ts"
import { absolute, canonical, relative } from "../workspace/paths.ts"
import { writeSource } from "../workspace/source.ts"
import type { Change } from "./changes.ts"
import { configure } from "./config.ts"
import type { Options } from "./options.ts"
import { announce } from "./progress.ts"
import { search } from "./search.ts"

export interface Run {
  readonly cwd: string
  readonly report: Report
  /** Those that were written, or would be. */
  readonly changes: ReadonlyArray<Change>
}

/** The one way through: workspace, sites, rewrite, verify, rules, report. Nothing is written until all is checked. */
export const run = Effect.fnUntraced(function*(given: Options) {
  const cwd = canonical(absolute(given.cwd))
  const options = { ...given, cwd, paths: given.paths.length > 0 ? given.paths : ["."] }
  const show = (file: string) => relative(cwd, file)
  const buffers = new Map(Array.from(options.buffers ?? [], ([file, bytes]) => [resolveFile(cwd, file), bytes]))

  yield* announce("finding files")
  const configuration = yield* configure(options, options.paths.map((each) => resolveFile(cwd, each)))
  const listing = yield* findFiles(cwd, options.paths, buffers)
  if (
    options.line !== undefined &&
    (options.line < 1 || options.paths.length > 1 ||
      listing.files.some((file) => file !== resolveFile(cwd, options.paths[0]!)))
  ) {
    return yield* new UsageError({ message: "--line needs exactly one file, and a line number of 1 or more." })
  }
  const changed = options.changedSince === undefined ? undefined : yield* changedSince(cwd, options.changedSince)
  const files = listing.files.filter((file) => !configuration.isExcluded(file) && (changed?.has(file) ?? true))
  const found = yield* search(files, buffers)

  const project = options.project && absolute(cwd, options.project)
  // Everything that needs a compiler is behind this import.
  const results = found.mentioning.length === 0 && !project && !options.typescript ? [] : yield* Effect.flatMap(
    Effect.promise(() => import("./projects.ts")),
    ({ migrateProjects }) =>
      migrateProjects({
        ...configuration,
        files: found.mentioning,
        names: found.names,
        selected: new Set(files),
        unusable: new Set(found.errors.map(({ path }) => path)),
        keepAnnotations: options.keepAnnotations ?? false,
        isIsolated: options.isIsolated ?? false,
        isThorough: options.isThorough ?? false,
        line: options.line,
        buffers,
        project,
        show
      })
  )

  const checked = results.flatMap((result) => result.changes)
  const writes = options.write
    ? yield* Effect.forEach(checked, ({ source, text }) => Effect.result(writeSource(source, text)), { concurrency: 8 })
    : []
  const unwritten = Arr.getFailures(writes)
  const changes = checked.filter(({ source }) => !unwritten.some(({ path }) => path === source.path))
  const errors = [...listing.errors, ...found.errors, ...results.flatMap((result) => result.errors), ...unwritten]
  return { cwd, changes, report: assemble({ searched: files.length, results, changes, errors, show }) } satisfies Run
})
