import { exampleCalls } from "../../dispatch/conditional-arity.ts"
import { callableOverloads, dualLimits } from "../../dispatch/run-time.ts"
import { all, type Inquiry } from "../../probe/inquiry.ts"
import type { Site } from "../../sites/site.ts"
import { behindAlias } from "../../types/form.ts"
import {
  fewestArguments,
  isCountable,
  mostArguments,
  type Signature,
  signaturesOf,
  takeAsMany
} from "../../types/signature.ts"
import { alternativesOf, uncurry } from "../../types/styles.ts"
import { isKeyword } from "../../types/type.ts"
import type { Finding, Fix, Rule } from "../rule.ts"
import { fixDispatch, rightDispatch, shownDispatch } from "../shared-fixes/dispatch.ts"
import { dataFirstCall, dataLastCall, quoted } from "../wording/phrases.ts"

/** A data-last overload can hide behind a result that may be anything, or only sometimes a function. */
const mayReturnFunction = ({ result }: Signature): boolean =>
  alternativesOf(behindAlias(result)).some((each) => isKeyword(each, "any", "unknown") || signaturesOf(each)?.length)

const remedy = (site: Site, right: Fix["dispatch"]): string => {
  const { dispatch: { arity }, overloads } = site
  const isFixed = (each: Signature, count: number) => fewestArguments(each) === count && mostArguments(each) === count
  const stray = overloads.dataLast.find((each) => mostArguments(each) >= arity!)?.parameters ?? []
  const [first, ...others] = overloads.dataFirst
  if (first && stray.length > 0 && [first, ...others].every((each) => isFixed(each, arity!))) {
    const extra = stray.find(({ name }) => !first.parameters.slice(1).some((each) => each.name === name)) ??
      stray.at(-1)!
    return `Remove \`${extra.name}\` from the data-last overload: no data-first one has it there.`
  }
  const [last] = overloads.dataLast
  if (first && last && others.length === 0 && overloads.dataLast.length === 1 && !takeAsMany(first, uncurry(last))) {
    return "Make the two overloads take the same arguments first."
  }
  if (!right) return "No arity fits every overload: use a predicate that is true for the data-first calls alone."
  return `${right.arity === undefined ? "No arity fits every overload. " : ""}Use ${shownDispatch(right)}.`
}

type Fault = Pick<Finding, "severity" | "message">

const error = (message: string): Fault => ({ severity: "error", message })

/** For one signature that serves both styles. */
function* faultOfEither(site: Site, arity: number): Inquiry<Fault | undefined> {
  const calls = (yield* all(site.overloads.either.map((each) => exampleCalls(site, each)))).flat()
  // Where the branches share one list of parameters, a data-last call may have more arguments than anybody passes.
  const wrong = calls.find(({ count, isDataLast, isListed }) => isDataLast ? isListed && count >= arity : count < arity)
  if (!wrong) return undefined
  const call = quoted(`${site.name}(${wrong.types.map(({ text }) => text).join(", ")})`)
  return error(
    wrong.isDataLast
      ? `With arity ${arity}, ${call} is typed as a function, but is taken for a data-first call.`
      : `With arity ${arity}, ${call} is taken for a data-last call, and returns a function.`
  )
}

function* faultOf(site: Site, arity: number): Inquiry<Fault | undefined> {
  if (arity < 2 && (yield* dualLimits(site)).throwsAt.includes(arity)) {
    return error(`\`dual\` throws a RangeError for arity ${arity} as soon as the module loads.`)
  }
  if (site.overloads.either.length > 0) return yield* faultOfEither(site, arity)
  const dataFirst = site.overloads.dataFirst.filter(isCountable)

  const long = site.overloads.dataLast.filter(isCountable).find((each) => mostArguments(each) >= arity)
  if (long) {
    const call = dataLastCall(site, long, Math.max(arity, fewestArguments(long)))
    return error(
      `With arity ${arity}, ${call} is taken for a data-first call, with \`${long.parameters[0]!.name}\` as the data.`
    )
  }
  const short = dataFirst.find((each) =>
    fewestArguments(each) < arity && (mostArguments(each) >= arity || !mayReturnFunction(each) && !site.unresolved)
  )
  if (short) {
    const call = dataFirstCall(site, short, fewestArguments(short))
    return error(`With arity ${arity}, ${call} is taken for a data-last call, and returns a function.`)
  }
  const cut = dataFirst.find((each) => mostArguments(each) > arity)
  if (!cut || !(yield* dualLimits(site)).cutsAt.includes(arity)) return undefined
  return error(
    `With arity ${arity}, the last argument of ${dataFirstCall(site, cut, arity + 1)} never reaches the body.`
  )
}

export const arityMismatch: Rule<"arity-mismatch"> = {
  auditsCopiesIn: "site",
  *audit(declared) {
    const { arity } = declared.dispatch
    if (arity === undefined) return []
    const site = { ...declared, overloads: yield* callableOverloads(declared) }
    const fault = yield* faultOf(site, arity)
    if (!fault) return []
    const at = { file: site.file, span: site.dispatch }
    const right = yield* rightDispatch(site)
    return [{ ...fault, message: `${fault.message} ${remedy(site, right)}`, at, fix: () => fixDispatch(right) }]
  }
}
