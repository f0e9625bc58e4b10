import * as Effect from "effect/Effect"
import { printable } from "../report/index.ts"

export const wantsColour = (stream: NodeJS.WriteStream): boolean =>
  stream.isTTY === true && !process.env["NO_COLOR"] && process.env["TERM"] !== "dumb"

/** Ends once the system has all of it, so that exiting cannot cut a report short. A closed pipe ends it too. */
export const print = (stream: NodeJS.WriteStream, content: string | Uint8Array): Effect.Effect<void> =>
  Effect.callback((resume) => {
    if (content.length === 0) return resume(Effect.void)
    stream.write(
      content,
      (error?: NodeJS.ErrnoException | null) =>
        resume(
          error && error.code !== "EPIPE" && error.code !== "ERR_STREAM_DESTROYED" ? Effect.die(error) : Effect.void
        )
    )
  })

/** Shows what the run is busy with, on one line of a terminal. An empty text clears it. */
export const showProgress = (activity: string): void => {
  const { columns, isTTY } = process.stderr
  if (isTTY && process.env["TERM"] !== "dumb") {
    process.stderr.write(`\r\x1b[K${activity && `${printable(activity)}…`.slice(0, (columns || 80) - 1)}`)
  }
}
