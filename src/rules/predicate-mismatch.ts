import { all, type Inquiry, known } from "../probe/inquiry.ts"
import type { Site, Test } from "../sites/site.ts"
import type { Signature } from "../types/signature.ts"
import { type Case, guardsIn, type Truth, truthsFor } from "./predicate-truth.ts"
import type { Finding, Rule } from "./rule.ts"
import { dataFirstCall, dataLastCall, shown } from "./wording.ts"

const where = ({ count, types }: Case, { parameters }: Signature): string => {
  const given = [...types].flatMap(([operand, type]) =>
    operand !== "args" && operand < count && parameters[operand]
      ? `\`${parameters[operand].name}\` is ${shown(type, 40)}`
      : []
  )
  return given.length > 0 ? ` where ${given.slice(0, 2).join(" and ")}` : ""
}

function* check(site: Site, test: Test): Inquiry<Array<Finding>> {
  const guards = guardsIn(test)

  const faultyCase = function*(overload: Signature, faults: ReadonlyArray<Truth>): Inquiry<Case | undefined> {
    return (yield* truthsFor(site, test, overload)).find(([, truth]) => faults.includes(truth))?.[0]
  }
  const { dataFirst, dataLast } = site.overloads
  const [missed, taken] = yield* all([
    all(dataFirst.map((overload) => faultyCase(overload, ["none", "few"]))),
    all(dataLast.map((overload) => faultyCase(overload, ["all", "most", "some"])))
  ])

  const onArgs = guards.find(({ operand }) => operand === "args")
  const remedy = (advice: string) =>
    onArgs ? `It tests the arguments object; write \`(args) => ${onArgs.code.join("args[0]")}\`.` : advice
  const [message] = [
    ...dataFirst.flatMap((overload, index) => {
      const call = missed[index]
      return !call ?
        [] :
        `${dataFirstCall(site, overload, call.count)} returns a function${where(call, overload)}: ` +
        `the predicate is false for that call. ${remedy("Test for the type that the overload takes.")}`
    }),
    ...dataLast.flatMap((overload, index) => {
      const call = taken[index]
      return !call ?
        [] :
        `${dataLastCall(site, overload, call.count)} is taken for a data-first call${where(call, overload)}: ` +
        `the predicate can be true for it. ${remedy("Also test `args.length`, or another argument.")}`
    })
  ]
  return message ? [{ severity: "error", message, at: { file: site.file, span: site.dispatch } }] : []
}

export const predicateMismatch: Rule = {
  id: "predicate-mismatch",
  audit: (site) => site.dispatch.predicate ? check(site, site.dispatch.predicate) : known([])
}
