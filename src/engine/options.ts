import type * as Duration from "effect/Duration"
import type { FixReport, Proof } from "../report/report.ts"
import type { Buffers } from "../workspace/source.ts"

/** What a front end asks of a run. */
export interface Options {
  readonly cwd: string
  readonly paths: ReadonlyArray<string>
  readonly write: boolean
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
  readonly denyWarnings?: boolean | undefined
  readonly rewrite?: boolean | undefined
  readonly minProof?: Proof | undefined
  /** For a front end that has no use for them. */
  readonly withoutFixes?: boolean | undefined
  /** Whether the front end can change only the files that it names, so that a fix that reaches others is not made. */
  readonly staysInFiles?: boolean | undefined
  /** By path, relative to `cwd` or absolute. */
  readonly buffers?: Buffers | undefined
  /** Whether other processes may be rewriting other files of the project at the same time. */
  readonly isIsolated?: boolean | undefined
}

/** A fix as an isolated run reports it. */
export interface IsolatedFix extends FixReport {
  /** The files that use its site, and that have to be rewritten in one run with it. */
  readonly sharedWith?: ReadonlyArray<string>
}

export interface WorkspaceSettings {
  /** How long an idle project stays open. By default it is closed at once, which keeps memory flat. */
  readonly keepOpen?: Duration.Input
  /** For the tests, which hold the shortcuts to the same results. */
  readonly withoutShortcuts?: boolean
  /** A chance to collect garbage, for a front end whose process is its own. */
  readonly betweenProjects?: () => void
}
