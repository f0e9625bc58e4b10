import { availableParallelism } from "node:os"
import { setImmediate } from "node:timers/promises"
import type { Examination, Results } from "../checker.ts"

// The native API checks a project on one thread. Opened twice, a project shares its parsed files and checks on two.

export const mostLanes = Math.min(availableParallelism(), 4)

/** Below this many characters, a lane's work does not pay for its own program and checker. */
const laneSize = 2 ** 17

/** The files that are asked about, each with its length where that is known. */
const workOf = ({ check, queries = [], texts }: Examination): Map<string, number> =>
  new Map([...check, ...queries.map(({ file }) => file)].map((file) => [file, texts.get(file)?.length ?? laneSize / 8]))

export const laneCount = (examination: Examination): number => {
  const sizes = [...workOf(examination).values()]
  return Math.max(1, Math.min(mostLanes, sizes.length, Math.ceil(sizes.reduce((a, b) => a + b, 0) / laneSize)))
}

/** Gives each file, largest first, to the lane that has the least so far. */
const spread = (work: ReadonlyMap<string, number>, lanes: number): Map<string, number> => {
  const loads = Array.from({ length: lanes }, () => 0)
  return new Map(
    [...work].sort(([, a], [, b]) => b - a).map(([file, size]) => {
      const lane = loads.indexOf(Math.min(...loads))
      loads[lane]! += size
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
  const { check, queries = [] } = examination
  const laneOf = spread(workOf(examination), lanes.length)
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
