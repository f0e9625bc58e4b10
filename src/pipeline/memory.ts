import * as Context from "effect/Context"

/** Called between projects. By default it does nothing, since the process may be somebody else's. */
export const Reclaim = Context.Reference<() => void>("dual-codemod/Reclaim", { defaultValue: () => () => {} })
