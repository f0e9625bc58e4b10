import type { Proof, StyleOption } from "./report.ts"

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
  readonly affectedSince?: string | undefined
  readonly line?: number | undefined
  readonly fix?: boolean | undefined
  readonly unsafeFixes?: boolean | undefined
  readonly makeDual?: boolean | undefined
  readonly data?: string | undefined
  readonly addIgnores?: boolean | undefined
  /** With false, as `--no-rewrite`. */
  readonly rewrite?: boolean | undefined
  readonly minProof?: Proof | undefined
  readonly style?: StyleOption | undefined
}
