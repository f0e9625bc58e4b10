import * as Data from "effect/Data"

/** The run cannot start: a bad path, option or configuration. The message names the remedy. */
export class UsageError extends Data.TaggedError("UsageError")<{ readonly message: string }> {}

/** One file, or the project of one tsconfig, cannot be processed. The rest of the run goes on. */
export class FileError extends Data.TaggedError("FileError")<{ readonly path: string; readonly message: string }> {}

export const tooDeep = "nests too deeply for the compiler; split up the longest expression or type"

/** The operating system's words for a failure, such as "permission denied (EACCES)". */
export const systemCause = (error: unknown): string => {
  const { cause, message: own } = error as Error
  const message = cause instanceof Error ? cause.message : own
  const match = /^(E[A-Z]+): ([^,]+)/.exec(message)
  return match ? `${match[2]} (${match[1]})` : message
}

/** Nothing if the work throws, for what a run can do without. */
export const ifPossible = <A>(work: () => A): A | undefined => {
  try {
    return work()
  } catch {
    return undefined
  }
}
