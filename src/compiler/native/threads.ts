import { availableParallelism } from "node:os"
import { setImmediate } from "node:timers/promises"
import type { Compilation, Results } from "../compiler.ts"

// The native API checks a project on one thread. Opened twice, a project shares its parsed files and checks on two.

export const mostThreads = Math.min(availableParallelism(), 4)

/** Below this many characters, a thread's work does not pay for its own program and checker. */
const threadSize = 2 ** 17

/** The files that are asked about, each with its length where that is known. */
const workOf = ({ check, queries = [], texts }: Compilation): Map<string, number> =>
  new Map(
    [...check, ...queries.map(({ file }) => file)].map((file) => [file, texts.get(file)?.length ?? threadSize / 8])
  )

export const threadCount = (compilation: Compilation): number => {
  const sizes = [...workOf(compilation).values()]
  return Math.max(1, Math.min(mostThreads, sizes.length, Math.ceil(sizes.reduce((a, b) => a + b, 0) / threadSize)))
}

/** Gives each file, largest first, to the thread that has the least so far. */
const spread = (work: ReadonlyMap<string, number>, threads: number): Map<string, number> => {
  const loads = Array.from({ length: threads }, () => 0)
  return new Map(
    [...work].sort(([, a], [, b]) => b - a).map(([file, size]) => {
      const thread = loads.indexOf(Math.min(...loads))
      loads[thread]! += size
      return [file, thread]
    })
  )
}

/** Splits a compilation by file, and puts the results together again. */
export const inThreads = async <Thread>(
  compilation: Compilation,
  threads: ReadonlyArray<Thread>,
  compile: (thread: Thread, part: Compilation) => Promise<Results>
): Promise<Results> => {
  const { check, queries = [] } = compilation
  const threadOf = spread(workOf(compilation), threads.length)
  const results = await Promise.all(threads.map(async (thread, index) => {
    // The client sends all that is asked in one turn of the event loop as one batch, which is worked through in order.
    for (let turn = 0; turn < 2 * index; turn++) await setImmediate()
    const isOwn = (file: string) => threadOf.get(file) === index
    return compile(thread, {
      ...compilation,
      check: check.filter(isOwn),
      queries: queries.filter(({ file }) => isOwn(file))
    })
  }))
  const answers = results.map((result) => result.answers.values())
  return {
    diagnostics: results.flatMap(({ diagnostics }) => diagnostics).sort((a, b) => a.file.localeCompare(b.file, "en")),
    answers: queries.map(({ file }) => answers[threadOf.get(file)!]!.next().value)
  }
}
