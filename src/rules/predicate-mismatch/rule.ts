import type { Test } from "../../dispatch/code/dispatch.ts"
import type { Truth } from "../../dispatch/guard-truth.ts"
import { findPredicate } from "../../dispatch/predicate-search.ts"
import { type Case, guardsIn, mostCases, truthsFor } from "../../dispatch/predicate-truth.ts"
import { callableOverloads } from "../../dispatch/run-time.ts"
import { all, type Inquiry } from "../../probe/inquiry.ts"
import type { Site } from "../../sites/site.ts"
import { codeSpan } from "../../text/code-span.ts"
import type { Signature } from "../../types/signature.ts"
import type { DataLast } from "../../types/styles.ts"
import type { Finding, Rule } from "../rule.ts"
import { fixDispatch, rightArity } from "../shared-fixes/dispatch.ts"
import { dataFirstCall, dataLastCall, fitted, quoted, shown } from "../wording/phrases.ts"

const where = ({ count, types }: Case, { parameters }: Signature): string => {
  const given = [...types].flatMap(([operand, type]) =>
    operand !== "args" && operand < count && parameters[operand]
      ? `\`${parameters[operand].name}\` is ${shown(type, 40)}`
      : []
  )
  return given.length > 0 ? ` where ${given.slice(0, 2).join(" and ")}` : ""
}

const remedyFor = (site: Site, test: Test, truth: Truth, isDataLast: boolean): string => {
  const guards = guardsIn(test)
  const onArgs = guards.find(({ asks, operand }) => operand === "args" && !asks)
  if (onArgs) return `It tests the arguments object; write \`(args) => ${onArgs.code.join("args[0]")}\`.`
  if (rightArity(site)) return `Use arity ${rightArity(site)} in its place.`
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
  return truth === "both"
    ? { outcome: "can return a function", reason: "can be false for that call" }
    : { outcome: "returns a function", reason: "is false for that call" }
}

interface TestedOverload {
  readonly overload: Signature
  readonly isDataLast: boolean
  readonly truths: ReadonlyArray<readonly [Case, Truth]> | undefined
}

const faultIn = (site: Site, test: Test, { isDataLast, overload, truths }: TestedOverload): string | undefined => {
  const faults: Array<Truth> = isDataLast
    ? ["all", "most", "some", "both", "throws"]
    : ["none", "few", "both", "throws"]
  const [faulty, truth] = truths?.find(([, each]) => faults.includes(each)) ?? []
  if (!faulty || !truth) return undefined
  const call = isDataLast
    ? dataLastCall(site, overload as DataLast, faulty.count)
    : dataFirstCall(site, overload, faulty.count)
  const { outcome, reason } = wordsFor(test, truth, isDataLast)
  return `${call} ${outcome}${where(faulty, overload)}: the predicate ${reason}. ${
    remedyFor(site, test, truth, isDataLast)
  }`
}

/** `isEffect(args[0])` on a `value: A`. That is worth a word only if the author has a choice. */
function* riskIn(site: Site, tested: ReadonlyArray<TestedOverload>): Inquiry<string | undefined> {
  const [{ call, overload } = {}] = tested.filter(({ isDataLast }) => isDataLast).flatMap(({ overload, truths = [] }) =>
    truths.filter(([, truth]) => truth === "few").map(([call]) => ({ call, overload: overload as DataLast }))
  )
  if (!call || !overload) return undefined
  const arity = rightArity(site)
  const predicate = arity ? undefined : yield* findPredicate(site, () => false)
  const better = arity ? `arity ${arity}` : predicate && quoted(predicate.code, 120)
  if (!better) return undefined
  const fault = `${
    dataLastCall(site, overload, call.count)
  } is taken for a data-first call if its argument happens to pass the predicate`
  return `${fault}. Use ${better}, which tells the styles apart for any value.`
}

function* check(site: Site, test: Test): Inquiry<Array<Finding>> {
  const { dataFirst, dataLast } = site.overloads
  const tested = yield* all([...dataFirst, ...dataLast].map(function*(overload, index): Inquiry<TestedOverload> {
    return { overload, isDataLast: index >= dataFirst.length, truths: yield* truthsFor(site, test, overload) }
  }))
  const at = { file: site.file, span: site.dispatch }
  const fault = tested.map((each) => faultIn(site, test, each)).find(Boolean)
  const message = fault ?? (yield* riskIn(site, tested))
  if (message) {
    return [{ severity: fault ? "error" : "warning", message: fitted(() => message), at, fix: () => fixDispatch(site) }]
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
