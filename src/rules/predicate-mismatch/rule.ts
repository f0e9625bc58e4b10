import type { Test } from "../../dispatch/code/dispatch.ts"
import type { Truth } from "../../dispatch/guard-truth.ts"
import { type Case, guardsIn, mostCases, truthsFor } from "../../dispatch/predicate-truth.ts"
import { callableOverloads } from "../../dispatch/run-time.ts"
import { kindsOf } from "../../dispatch/value-kinds.ts"
import { all, type Inquiry } from "../../probe/inquiry.ts"
import type { Site } from "../../sites/site.ts"
import { codeSpan } from "../../text/code-span.ts"
import type { Signature } from "../../types/signature.ts"
import type { DataLast } from "../../types/styles.ts"
import { keyword } from "../../types/type.ts"
import type { Finding, Fix, Rule } from "../rule.ts"
import { fixDispatch, rightDispatch, shownDispatch } from "../shared-fixes/dispatch.ts"
import { dataFirstCall, dataLastCall, shown } from "../wording/phrases.ts"

/** `isString` tells that it goes wrong for a string, where the type does not show that it takes one. */
const where = ({ count, types }: Case, { parameters }: Signature, isString: boolean): string => {
  const given = [...types].sort(([a], [b]) => String(a).localeCompare(String(b))).flatMap(([operand, type]) =>
    operand !== "args" && operand < count && parameters[operand]
      ? `\`${parameters[operand].name}\` is ${isString ? "a string, which fits " : ""}${shown(type, 40)}`
      : []
  )
  return given.length > 0 ? ` where ${given.slice(0, 2).join(" and ")}` : ""
}

const remedyFor = (test: Test, { isDataLast, truth }: WrongCall, right: Fix["dispatch"]): string => {
  const guards = guardsIn(test)
  const isOnArgs = guards.some(({ asks, operand }) => operand === "args" && !asks)
  const cause = isOnArgs ? "It tests the arguments object, and not an argument. " : ""
  if (right) return `${cause}Use ${shownDispatch(right)} instead.`
  if (isOnArgs) return `${cause}Test the one that tells the styles apart.`
  if (truth === "throws") return "Test for an object first."
  if (guards.length === 0) return "Test the type of an argument, or use another count."
  if (truth === "both" && guards.some(({ asks }) => asks === "truthy")) {
    return "Test `args.length` or a type, not truthiness."
  }
  return isDataLast ? "Also test `args.length`, or another argument." : "Test for the type that the overload takes."
}

const wordsFor = (test: Test, truth: Truth, isDataLast: boolean) => {
  if (truth === "throws") {
    const usesIn = guardsIn(test).some(({ asks }) => asks === "in")
    return { outcome: "throws", reason: `${usesIn ? "uses `in` on" : "reads a property of"} what is no object` }
  }
  if (isDataLast) return { outcome: "is taken for a data-first call", reason: "can be true for it" }
  return truth === "both" || truth === "not-always"
    ? { outcome: "can return a function", reason: "can be false for that call" }
    : { outcome: "returns a function", reason: "is false for that call" }
}

interface TestedOverload {
  readonly overload: Signature
  readonly isDataLast: boolean
  readonly truths: ReadonlyArray<readonly [Case, Truth]> | undefined
}

interface WrongCall extends Omit<TestedOverload, "truths"> {
  readonly call: Case
  readonly truth: Truth
}

/** The first call for which the predicate gives one of the `truths`. */
const callIn = ({ truths = [], ...tested }: TestedOverload, wanted: ReadonlyArray<Truth>): Array<WrongCall> =>
  truths.filter(([, truth]) => wanted.includes(truth)).slice(0, 1).map(([call, truth]) => ({ ...tested, call, truth }))

const faultIn = (tested: TestedOverload): Array<WrongCall> =>
  callIn(
    tested,
    tested.isDataLast
      ? ["all", "most", "some", "sometimes", "both", "throws"]
      : ["none", "few", "not-always", "both", "throws"]
  )

/** `isEffect(args[0])` on a `value: A`. That is worth a word only if the author has a choice. */
const riskIn = (tested: TestedOverload): Array<WrongCall> => tested.isDataLast ? callIn(tested, ["few"]) : []

const shownCall = (site: Site, { call, isDataLast, overload }: WrongCall): string =>
  isDataLast ? dataLastCall(site, overload as DataLast, call.count) : dataFirstCall(site, overload, call.count)

/** Whether the one argument that is tested has an object type that takes a string, and the predicate refuses that. */
function* refusesString(site: Site, test: Test, { call, isDataLast, overload }: WrongCall): Inquiry<boolean> {
  const [[operand, type] = [], other] = call.types
  const parameter = typeof operand === "number" && overload.parameters[operand]
  if (isDataLast || other || !parameter || !type) return false
  const parameters = overload.parameters.with(operand, { ...parameter, type: keyword("string") })
  const { kinds: { possible }, truths = [] } = yield* all({
    kinds: kindsOf(site, overload, type),
    truths: truthsFor(site, test, { ...overload, parameters })
  })
  return possible.includes("string") && !possible.includes("number") && possible.includes("object") &&
    truths.some(([, truth]) => truth === "none")
}

function* check(site: Site, test: Test): Inquiry<Array<Finding>> {
  const { dataFirst, dataLast } = site.overloads
  const tested = yield* all([...dataFirst, ...dataLast].map(function*(overload, index): Inquiry<TestedOverload> {
    return { overload, isDataLast: index >= dataFirst.length, truths: yield* truthsFor(site, test, overload) }
  }))
  const at = { file: site.file, span: site.dispatch }
  const [[fault], [risk]] = [tested.flatMap(faultIn), tested.flatMap(riskIn)]
  const right = fault || risk ? yield* rightDispatch(site) : undefined
  const fix = () => fixDispatch(right)
  if (fault) {
    const { outcome, reason } = wordsFor(test, fault.truth, fault.isDataLast)
    const values = where(fault.call, fault.overload, yield* refusesString(site, test, fault))
    const what = `${shownCall(site, fault)} ${outcome}${values}: the predicate ${reason}`
    return [{ severity: "error", message: `${what}. ${remedyFor(test, fault, right)}`, at, fix }]
  }
  if (risk && right) {
    const what = `${shownCall(site, risk)} is taken for a data-first call if its argument happens to pass the predicate`
    const remedy = `Use ${shownDispatch(right)}, which tells the styles apart for any value`
    return [{ severity: "warning", message: `${what}. ${remedy}.`, at, fix }]
  }
  if (tested.every(({ truths }) => truths)) return []
  const cases = `more than ${mostCases.toLocaleString("en-US")} combinations of argument types`
  return [{
    severity: "warning",
    at,
    message: `The predicate of ${codeSpan(site.name)} was not checked, as it has ${cases}. Test fewer arguments.`
  }]
}

export const predicateMismatch: Rule<"predicate-mismatch"> = {
  auditsCopiesIn: "site",
  *audit(site) {
    const { predicate } = site.dispatch
    return predicate ? yield* check({ ...site, overloads: yield* callableOverloads(site) }, predicate) : []
  }
}
