import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { UsageError, Workspace } from "./engine/index.ts"
import { proofs, styles } from "./report/index.ts"
import type { MigrateOptions } from "./report/options.ts"
import type { Report } from "./report/report.ts"

export type { MigrateOptions } from "./report/options.ts"
export type { FindingReport as Finding, Report, SiteReport, TextEdit } from "./report/report.ts"

// Checked at run time too: a misspelt `dryRun` must not write.
const fields = {
  paths: Schema.optional(Schema.Array(Schema.String)),
  cwd: Schema.optional(Schema.String),
  dryRun: Schema.optional(Schema.Boolean),
  project: Schema.optional(Schema.String),
  typescript: Schema.optional(Schema.String),
  keepAnnotations: Schema.optional(Schema.Boolean),
  formatter: Schema.optional(Schema.String),
  changedSince: Schema.optional(Schema.String),
  affectedSince: Schema.optional(Schema.String),
  line: Schema.optional(Schema.Int),
  fix: Schema.optional(Schema.Boolean),
  unsafeFixes: Schema.optional(Schema.Boolean),
  makeDual: Schema.optional(Schema.Boolean),
  data: Schema.optional(Schema.String),
  addIgnores: Schema.optional(Schema.Boolean),
  rewrite: Schema.optional(Schema.Boolean),
  minProof: Schema.optional(Schema.Literals(proofs)),
  style: Schema.optional(Schema.Literals(styles))
} satisfies { [Name in keyof Required<MigrateOptions>]: Schema.Schema<MigrateOptions[Name]> }

/**
 * Migrates and audits the `dual` calls in `paths`. What cannot be processed is listed in the report's `errors`. The
 * promise is rejected, with an error named `UsageError`, only if the run cannot start.
 */
export const migrate = (options: MigrateOptions = {}): Promise<Report> =>
  Schema.decodeUnknownEffect(Schema.Struct(fields))(options, { onExcessProperty: "error" }).pipe(
    Effect.mapError(({ message }) => new UsageError({ message: `Bad options for migrate: ${message}` })),
    Effect.flatMap(({ cwd = process.cwd(), dryRun, paths = ["."], ...rest }) =>
      Workspace.use(({ run }) => run({ ...rest, cwd, paths, write: !dryRun }))
    ),
    Effect.map(({ report }) => report),
    Effect.provide(Workspace.layer()),
    Effect.runPromise
  )
