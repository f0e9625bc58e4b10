import Module from "node:module"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"

/** Suits V8 to a short run beside a busy compiler. Only the command may do this, as the process is its own. */
export const tuneEngine = (): void => {
  // Syntax trees outlive a collection or two, which V8 would take for a sign that all of them are here to stay.
  setFlagsFromString("--no-allocation-site-pretenuring")
  // Inlining in the parser takes more of another core than the run is long enough to win back.
  setFlagsFromString("--no-turbo-inlining")
  // From Node.js 22 on, this keeps the compiled code of the remaining modules too. The cache depends on the flags.
  const { enableCompileCache } = Module as { enableCompileCache?: () => void }
  enableCompileCache?.()
}

/** Left alone, V8 lets the remains of several projects pile up before it collects any. */
export const collectGarbage = (): void => {
  setFlagsFromString("--expose-gc")
  runInNewContext("gc()")
}
