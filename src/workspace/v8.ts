import { getHeapStatistics, setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { ifPossible } from "./errors.ts"

// These change how V8 treats the whole process, so only the command and the compiler's server may call them.
// Another runtime may lack any of them, and the run is right without it.

/** To inline functions costs V8 more processor time than it wins back in a run of some seconds. */
export const favourShortRun = (): void => ifPossible(() => setFlagsFromString("--no-turbo-inlining"))

/** The command drops many syntax trees. V8 would let its heap grow up to fourfold before it looks for them. */
export const keepHeapSmall = (): void => ifPossible(() => setFlagsFromString("--heap-growing-percent=30"))

/** Less than this is not worth the pause. */
const enoughGarbage = 64 * 2 ** 20

let heapAfterLast = 0

/** Left alone, V8 lets the remains of several projects or runs pile up before it collects any. */
export const collectGarbage = (): void => ifPossible(() => {
  if (getHeapStatistics().used_heap_size < Math.max(2 * heapAfterLast, heapAfterLast + enoughGarbage)) return
  setFlagsFromString("--expose-gc")
  runInNewContext("gc()")
  heapAfterLast = getHeapStatistics().used_heap_size
})
