import { getHeapStatistics, setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"

/** Less than this is not worth the pause. */
const enoughGarbage = 64 * 2 ** 20

let heapAfterLast = 0

/** Left alone, V8 lets the remains of several projects or runs pile up before it collects any. Only for a process of our own. */
export const collectGarbage = (): void => {
  if (getHeapStatistics().used_heap_size < Math.max(2 * heapAfterLast, heapAfterLast + enoughGarbage)) return
  setFlagsFromString("--expose-gc")
  runInNewContext("gc()")
  heapAfterLast = getHeapStatistics().used_heap_size
}
