import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"

/** Under `--log-level debug`, says how long the work took. */
export const logTime = <A, E, R>(label: string, work: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.timed(work).pipe(
    Effect.tap(([duration]) => Effect.logDebug(`${label}: ${Math.round(Duration.toMillis(duration))} ms`)),
    Effect.map(([, result]) => result)
  )
