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
  /** By path, relative to `cwd` or absolute. */
  readonly buffers?: Buffers | undefined
  /** Whether other processes may be rewriting other files of the project at the same time. */
  readonly isIsolated?: boolean | undefined
  /** Does without the shortcuts that only save time, so that tests can hold them to the same results. */
  readonly isThorough?: boolean | undefined
}
