import * as Context from "effect/Context"
import * as Effect from "effect/Effect"

/** Hears what a run is busy with. By default, nobody listens. */
export const Progress = Context.Reference<(activity: string) => void>("dual-codemod/Progress", {
  defaultValue: () => () => {}
})

export const announce = (activity: string): Effect.Effect<void> => Progress.useSync((tell) => tell(activity))

/** Puts `[2/5]` in front of all that the work announces. */
export const withCount = (index: number, count: number) =>
  Effect.updateService(
    Progress,
    (tell) => (activity) => tell(count > 1 ? `[${index + 1}/${count}] ${activity}` : activity)
  )
