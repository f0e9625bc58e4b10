import * as Effect from "effect/Effect"
import { formatterNotes } from "../formatters/format.ts"
import type { Repository } from "../modules/repository.ts"
import type { RunRequest } from "../project/job.ts"
import { announce } from "../project/progress.ts"
import { assemble } from "../report/assemble.ts"
import type { Run } from "../report/format.ts"
import { configure } from "../settings/config.ts"
import type { Options } from "../settings/options.ts"
import { UsageError } from "../workspace/errors.ts"
import { resolveFile } from "../workspace/files.ts"
import { absolute, canonical, relative } from "../workspace/paths.ts"
import type { Buffers } from "../workspace/source.ts"
import { writeChanges } from "../workspace/write.ts"
import { chooseFiles } from "./choose.ts"
import type { MigrateProjects } from "./projects.ts"

/** What is wrong with this combination of flags, if anything. */
const mistakeIn = (options: Options): string | undefined => {
  if (options.unsafeFixes && !options.fix) return "--unsafe-fixes adds to --fix. Give both."
  if (options.data !== undefined && !options.makeDual) return "--data chooses the functions for --make-dual. Give both."
  const rivals = {
    "--changed-since": options.changedSince !== undefined,
    "--line": options.line !== undefined,
    "--stdin-filepath": !!options.buffers,
    "--make-dual": !!options.makeDual
  }
  const [rival] = Object.entries(rivals).find(([, isGiven]) => isGiven) ?? []
  return options.affectedSince !== undefined && rival
    ? `--affected-since chooses the sites by itself. Give it without ${rival}.`
    : undefined
}

/** The parts that need the parser, which is loaded only for a run that has work for them. */
export interface Workers {
  readonly repository: (buffers: Buffers) => Effect.Effect<Repository>
  readonly migrator: Effect.Effect<MigrateProjects>
}

/** From paths to a report. Nothing is written until all is checked. */
export const run = Effect.fnUntraced(function*(given: Options, workers: Workers) {
  const cwd = canonical(absolute(given.cwd))
  const options = { ...given, cwd, paths: given.paths.length > 0 ? given.paths : ["."] }
  const show = (file: string) => relative(cwd, file)
  const buffers = new Map(Array.from(options.buffers ?? [], ([file, bytes]) => [resolveFile(cwd, file), bytes]))

  const mistake = mistakeIn(options)
  if (mistake) return yield* new UsageError({ message: mistake })
  yield* announce("finding files")
  const configuration = yield* configure(options, options.paths.map((each) => resolveFile(cwd, each)))
  const repository = yield* Effect.cached(workers.repository(buffers))
  const chosen = yield* chooseFiles(options, configuration, { buffers, repository, show })
  const { scope, selected } = chosen.files
  const hasWork = chosen.hasSites || options.makeDual && selected.size > 0
  const request: RunRequest = {
    ...options,
    ...configuration,
    fix: options.unsafeFixes ? "unsafe" : options.fix ? "safe" : "none",
    withoutFixes: options.withoutFixes || options.addIgnores && !options.fix,
    ...chosen.files,
    buffers,
    show
  }
  // A wrong --project or --typescript is reported even where there is nothing to do.
  const results = hasWork || options.project || options.typescript
    ? yield* (yield* workers.migrator)(request, yield* repository)
    : []

  const checked = results.flatMap((result) => result.changes)
  const { changes, errors: unwritten } = options.write
    ? yield* writeChanges(checked, (file) => options.onWritten?.(show(file), checked.length))
    : { changes: checked, errors: [] }
  const errors = [...chosen.errors, ...results.flatMap((result) => result.errors), ...unwritten]
  const texts = new Map(
    results.flatMap(({ sources = [] }) => sources.map(({ path, text }) => [show(path), text] as const))
  )
  return {
    cwd,
    deniesWarnings: configuration.denyWarnings,
    changes,
    texts,
    untriedFixes: results.reduce((sum, { untriedFixes = 0 }) => sum + untriedFixes, 0),
    gaps: chosen.gaps,
    selection: {
      affectedSince: options.affectedSince,
      wholeBecause: chosen.wholeBecause,
      isPartial: !!scope || options.changedSince !== undefined || options.line !== undefined,
      line: options.line,
      whyNoFiles: chosen.whyNoFiles,
      copiesAlone: results.reduce((sum, { copiesAlone = 0 }) => sum + copiesAlone, 0)
    },
    notes: [
      ...new Set(results.flatMap(({ notes = [] }) => notes)),
      ...formatterNotes(configuration.formatter, changes.map(({ source }) => source.path))
    ],
    report: assemble({
      searched: selected.size,
      makesDual: !!options.makeDual,
      countsStyles: configuration.style !== "default" && configuration.rewrite,
      results,
      changes,
      errors,
      show
    })
  } satisfies Run
})
