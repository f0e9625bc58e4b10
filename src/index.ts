import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { UsageError, Workspace } from "./engine/index.ts"
import type { Proof, Report } from "./report/report.ts"

export type { FindingReport as Finding, Report, SiteReport, TextEdit } from "./report/report.ts"

/** Each option but `cwd` means what the command's flag of that name means. */
export interface MigrateOptions {
  /** Files, folders or globs. The default is the working folder. */
  readonly paths?: ReadonlyArray<string> | undefined
  /** The folder that paths start from, in the options and in the report. The default is the process's. */
  readonly cwd?: string | undefined
  /** Write nothing. The report has the edits all the same. */
  readonly dryRun?: boolean | undefined
  readonly project?: string | undefined
  readonly typescript?: string | undefined
  readonly keepAnnotations?: boolean | undefined
  readonly formatter?: string | undefined
  readonly changedSince?: string | undefined
  readonly line?: number | undefined
  readonly fix?: boolean | undefined
  readonly unsafeFixes?: boolean | undefined
  readonly makeDual?: boolean | undefined
  readonly addIgnores?: boolean | undefined
  /** With false, as `--no-rewrite`. */
  readonly rewrite?: boolean | undefined
  readonly minProof?: Proof | undefined
}

// Checked at run time too: a misspelt `dryRun` must not write.
const Options = Schema.Struct({
  paths: Schema.optional(Schema.Array(Schema.String)),
  cwd: Schema.optional(Schema.String),
  dryRun: Schema.optional(Schema.Boolean),
  project: Schema.optional(Schema.String),
  typescript: Schema.optional(Schema.String),
  keepAnnotations: Schema.optional(Schema.Boolean),
  formatter: Schema.optional(Schema.String),
  changedSince: Schema.optional(Schema.String),
  line: Schema.optional(Schema.Int),
  fix: Schema.optional(Schema.Boolean),
  unsafeFixes: Schema.optional(Schema.Boolean),
  makeDual: Schema.optional(Schema.Boolean),
  addIgnores: Schema.optional(Schema.Boolean),
  rewrite: Schema.optional(Schema.Boolean),
  minProof: Schema.optional(Schema.Literals(["declared", "covers", "compatible"]))
})

/**
 * Migrates and audits the `dual` calls in `paths`. What cannot be processed is listed in the report's `errors`. The
 * promise is rejected, with an error named `UsageError`, only if the run cannot start.
 */
export const migrate = (options: MigrateOptions = {}): Promise<Report> =>
  Schema.decodeUnknownEffect(Options)(options, { onExcessProperty: "error" }).pipe(
    Effect.mapError(({ message }) => new UsageError({ message: `Bad options for migrate: ${message}` })),
    Effect.flatMap(({ cwd = process.cwd(), dryRun, paths = ["."], ...rest }) =>
      Workspace.use(({ run }) => run({ ...rest, cwd, paths, write: !dryRun }))
    ),
    Effect.map(({ report }) => report),
    Effect.provide(Workspace.layer()),
    Effect.runPromise
  )
