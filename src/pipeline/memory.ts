import * as Context from "effect/Context"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"

/** Called between projects. By default it does nothing, since the process may be somebody else's. */
export const Reclaim = Context.Reference<() => void>("dual-codemod/Reclaim", { defaultValue: () => () => {} })

/** Left alone, V8 lets the remains of several projects pile up before it collects any. */
export const collectGarbage = (): void => {
  setFlagsFromString("--expose-gc")
  runInNewContext("gc()")
}
