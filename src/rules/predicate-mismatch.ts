import { all, type Inquiry, known } from "../probe/inquiry.ts"
import type { Site, Test } from "../sites/site.ts"
import type { Signature } from "../types/signature.ts"
import type { DataLast } from "../types/styles.ts"
import { fixDispatch } from "./dispatch-fix.ts"
import type { Truth } from "./guard-truth.ts"
import { type Case, guardsIn, truthsFor } from "./predicate-truth.ts"
import type { Finding, Rule } from "./rule.ts"
import { dataFirstCall, dataLastCall, fitted, shown } from "./wording.ts"

const where = ({ count, types }: Case, { parameters }: Signature): string => {
  const given = [...types].flatMap(([operand, type]) =>
    operand !== "args" && operand < count && parameters[operand]
      ? `\`${parameters[operand].name}\` is ${shown(type, 40)}`
      : []
  )
  return given.length > 0 ? ` where ${given.slice(0, 2).join(" and ")}` : ""
}

const remedyFor = (test: Test, truth: Truth, isDataLast: boolean): string => {
  const guards = guardsIn(test)
  const onArgs = guards.find(({ asks, operand }) => operand === "args" && !asks)
  if (onArgs) return `It tests the arguments object; write \`(args) => ${onArgs.code.join("args[0]")}\`.`
  if (truth === "throws") return "Test for an object first."
  if (guards.length === 0) return "Test the type of an argument, or use another count."
  if (truth === "both" && guards.some(({ asks }) => asks === "truthy")) {
    return "Test `args.length` or a type, not truthiness."
  }
  return isDataLast ? "Also test `args.length`, or another argument." : "Test for the type that the overload takes."
}

const wordsFor = (truth: Truth, isDataLast: boolean) => {
  if (truth === "throws") return { outcome: "throws", reason: "uses `in` on what is no object" }
  if (isDataLast) return { outcome: "is taken for a data-first call", reason: "can be true for it" }
  return truth === "both"
    ? { outcome: "can return a function", reason: "can be false for that call" }
    : { outcome: "returns a function", reason: "is false for that call" }
}

function* faultIn(site: Site, test: Test, overload: Signature, isDataLast: boolean): Inquiry<string | undefined> {
  const faults: Array<Truth> = isDataLast
    ? ["all", "most", "some", "both", "throws"]
    : ["none", "few", "both", "throws"]
  const [faulty, truth] = (yield* truthsFor(site, test, overload)).find(([, each]) => faults.includes(each)) ?? []
  if (!faulty || !truth) return undefined
  const call = isDataLast
    ? dataLastCall(site, overload as DataLast, faulty.count)
    : dataFirstCall(site, overload, faulty.count)
  const { outcome, reason } = wordsFor(truth, isDataLast)
  return `${call} ${outcome}${where(faulty, overload)}: the predicate ${reason}. ${remedyFor(test, truth, isDataLast)}`
}

function* check(site: Site, test: Test): Inquiry<Array<Finding>> {
  const { dataFirst, dataLast } = site.overloads
  const faults = yield* all([
    ...dataFirst.map((overload) => faultIn(site, test, overload, false)),
    ...dataLast.map((overload) => faultIn(site, test, overload, true))
  ])
  const message = faults.find(Boolean)
  const at = { file: site.file, span: site.dispatch }
  return message ? [{ severity: "error", message: fitted(() => message), at, fix: () => fixDispatch(site) }] : []
}

export const predicateMismatch: Rule<"predicate-mismatch"> = {
  audit: (site) => site.dispatch.predicate ? check(site, site.dispatch.predicate) : known([])
}
