import type * as Duration from "effect/Duration"
import type { MigrateOptions } from "../report/options.ts"
import type { FixReport } from "../report/report.ts"
import type { Buffers } from "../workspace/source.ts"

/** What a front end asks of a run. */
export interface Options extends Omit<MigrateOptions, "dryRun"> {
  readonly cwd: string
  readonly paths: ReadonlyArray<string>
  readonly write: boolean
  /** Hears of each file as soon as it is written, with the number of all that are to be. */
  readonly onWritten?: ((file: string, total: number) => void) | undefined
  readonly denyWarnings?: boolean | undefined
  /** Whether to save the time of working out fixes, for a front end that would not show them. */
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
  /** Called between two projects. */
  readonly collectGarbage?: () => void
}
