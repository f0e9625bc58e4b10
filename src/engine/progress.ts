import * as Context from "effect/Context"
import * as Effect from "effect/Effect"

/** Hears what a run is busy with. By default, nobody listens. */
export const Progress = Context.Reference<(activity: string) => void>("dual-codemod/Progress", {
  defaultValue: () => () => {}
})

export const announce = (activity: string): Effect.Effect<void> =>
  Effect.map(Effect.service(Progress), (tell) => tell(activity))

/** Has all that the work announces say which of several steps it is. */
export const withCount = (index: number, count: number) => <A, E, R>(work: Effect.Effect<A, E, R>) =>
  Effect.flatMap(
    Effect.service(Progress),
    (tell) =>
      Effect.provideService(
        work,
        Progress,
        (activity) => tell(count > 1 ? `[${index + 1}/${count}] ${activity}` : activity)
      )
  )
