import { availableParallelism } from "node:os"
import { setImmediate } from "node:timers/promises"
import type { Examination, Results } from "../checker.ts"

// The native API checks a project on one thread. Opened twice, a project shares its parsed files and checks on two.

export const laneCount = (roots: number): number =>
  Math.max(1, Math.min(availableParallelism(), 4, Math.ceil(roots / 32)))

/** Gives each file, largest first, to the lane that has the least so far. */
const spread = (files: ReadonlyArray<string>, lanes: number, sizeOf: (file: string) => number): Map<string, number> => {
  const loads = Array.from({ length: lanes }, () => 0)
  return new Map(
    [...new Set(files)].sort((a, b) => sizeOf(b) - sizeOf(a)).map((file) => {
      const lane = loads.indexOf(Math.min(...loads))
      loads[lane]! += sizeOf(file)
      return [file, lane]
    })
  )
}

/** Splits an examination by file, and puts the results together again. */
export const inLanes = async <Lane>(
  examination: Examination,
  lanes: ReadonlyArray<Lane>,
  examine: (lane: Lane, part: Examination) => Promise<Results>
): Promise<Results> => {
  const { check, queries = [], texts } = examination
  const laneOf = spread(
    [...check, ...queries.map(({ file }) => file)],
    lanes.length,
    (file) => texts.get(file)?.length ?? 1
  )
  const results = await Promise.all(lanes.map(async (lane, index) => {
    // The client sends all that is asked in one turn of the event loop as one batch, which is worked through in order.
    for (let turn = 0; turn < 2 * index; turn++) await setImmediate()
    const isOwn = (file: string) => laneOf.get(file) === index
    return examine(lane, {
      ...examination,
      check: check.filter(isOwn),
      queries: queries.filter(({ file }) => isOwn(file))
    })
  }))
  const answers = results.map((result) => result.answers.values())
  return {
    diagnostics: results.flatMap(({ diagnostics }) => diagnostics).sort((a, b) => a.file.localeCompare(b.file, "en")),
    answers: queries.map(({ file }) => answers[laneOf.get(file)!]!.next().value)
  }
}
