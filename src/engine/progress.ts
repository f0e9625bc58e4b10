import * as Context from "effect/Context"
import * as Effect from "effect/Effect"

/** Hears what a run is busy with. By default, nobody listens. */
export const Progress = Context.Reference<(activity: string) => void>("dual-codemod/Progress", {
  defaultValue: () => () => {}
})

export const announce = (activity: string): Effect.Effect<void> =>
  Effect.map(Effect.service(Progress), (tell) => tell(activity))
