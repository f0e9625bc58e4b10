import * as Arr from "effect/Array"
import { isMild, type Meeting, type PrintedDifference, type Step } from "../types/difference.ts"
import type { CheckerType as Type } from "./type-graph.ts"

// Remembers the types that a comparison has gone into. They are printed only for the differences that are left at its end.

type Whole = readonly [member: Type, source: Type, target: Type, othersFit: boolean]

const isSet = (step: Step): boolean => step.kind === "type-argument" && (!!step.channel || step.isProvided)

export const enclosures = (
  describe: (...whole: Whole) => Promise<PrintedDifference>,
  print: (type: Type) => Promise<string>
) => {
  const wholes = new WeakMap<Step, Whole>()

  /** Notes that the first step of each difference goes into these types. */
  const enclose = (found: ReadonlyArray<PrintedDifference>, whole: Whole): Array<PrintedDifference> =>
    found.map((each) => {
      const [first, ...rest] = each.path
      if (first?.kind !== "property" && first?.kind !== "type-argument") return each
      const step = { ...first }
      wholes.set(step, whole)
      return { ...each, path: [step, ...rest] }
    })

  /** Errors and services are sets. `Declined` is not among the errors `Sold`, and it is no matter that their tags differ. */
  const asMemberOfSet = async (difference: PrintedDifference): Promise<PrintedDifference> => {
    const { path } = difference
    const entry = path.findIndex((step, index) => step.kind === "property" && path.slice(0, index).some(isSet))
    const whole = entry >= 0 && !isMild(difference) && wholes.get(path[entry]!)
    return whole ? { ...await describe(...whole), path: path.slice(0, entry) } : difference
  }

  const aroundOf = ({ path }: PrintedDifference): Promise<Array<Meeting<string>>> =>
    Promise.all(
      path.flatMap((step, index) => wholes.has(step) ? { whole: wholes.get(step)!, index } : []).map(
        async ({ index, whole: [member, source, target, othersFit] }) => ({
          path: path.slice(0, index),
          member: await print(member),
          given: await print(source),
          expected: await print(target),
          othersFit
        })
      )
    )

  const finish = async (found: ReadonlyArray<PrintedDifference>): Promise<Array<PrintedDifference>> => {
    const distinct = Arr.dedupeWith(
      await Promise.all(found.map(asMemberOfSet)),
      (a, b) => a.member === b.member && a.expected === b.expected && JSON.stringify(a.path) === JSON.stringify(b.path)
    )
    return Promise.all(distinct.map(async (each) => ({ ...each, around: await aroundOf(each) })))
  }

  return { enclose, finish }
}
