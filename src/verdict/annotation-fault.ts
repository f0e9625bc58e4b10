import { bareCode, codeErrors, resultOf } from "../probe/body.ts"
import { all, filter, type Inquiry, known, probeFor, some } from "../probe/inquiry.ts"
import { callerOf } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { argumentIndex, type Difference, isReversed } from "../types/difference.ts"
import { substitute } from "../types/names.ts"
import { changeAt } from "../types/places.ts"
import { parseType } from "../types/read.ts"
import type { Signature } from "../types/signature.ts"
import { countAny, keyword } from "../types/type.ts"
import { argumentDifferences } from "./differences.ts"
import type { Misfit } from "./misfit.ts"
import {
  hasNothingInCommon,
  isExtraMember,
  isFatal,
  type Outcome,
  outcomeOfExtraMembers,
  outcomeOfUnchecked
} from "./policy.ts"
import { exampleFor, unsharedDifferences } from "./result-fault.ts"
import { type Fault, faultFor } from "./verdict.ts"

// Gathers the facts about a body whose code compiles with the overload, while its annotations do not.

/** Whether a cast or an `any` lets the code compile with too much. */
export function* compilesByCast(site: Site, overload: Signature): Inquiry<boolean> {
  if (!site.body.code || site.body.hasCast) return true
  const isVariable = (name: string) => overload.typeParameters.some((each) => each.name === name)
  const empty = substitute(overload.result, (name) => isVariable(name) ? keyword("never") : undefined)
  const { asEmpty, type: { text } } = yield* all({
    type: probeFor("type", site, `${callerOf(overload).head} => `, resultOf(site, bareCode(site, overload), overload)),
    // A class can implement `Stream<A, E, R>` in such a way that it is a `Stream<never, never, never>` too.
    asEmpty: empty === overload.result
      ? known(undefined)
      : codeErrors(site, { ...overload, result: empty }, { pairedAs: overload })
  })
  const result = text && parseType(text)
  return asEmpty?.length === 0 || !!result && countAny(result) > countAny(overload.result)
}

/** Whether the code still compiles once the argument is `unknown`: as a whole, or else at the place of the difference. */
function* compilesWithUnknown(
  site: Site,
  overload: Signature,
  difference: Difference,
  isWhole: boolean
): Inquiry<boolean> {
  const parameters = overload.parameters.map((each, index) => {
    if (index !== argumentIndex(difference) || each.rest) return each
    const inPlace = isWhole ? undefined : changeAt(each.type, difference.path.slice(1), () => keyword("unknown"))
    return { ...each, type: inPlace ?? keyword("unknown") }
  })
  return !(yield* codeErrors(site, { ...overload, parameters }, { pairedAs: overload }))?.length
}

const withoutComputed = (differences: ReadonlyArray<Difference>): Array<Difference> =>
  differences.filter((each) =>
    !differences.some((other) => argumentIndex(other) === argumentIndex(each) && other.meaning === "computed")
  )

/**
 * The differences in arguments that the code never checks: it compiles even if they are `unknown`, thanks to a cast.
 * That is asked of the whole argument, and with `inPlace` of the very place of the difference too.
 */
export function* unchecked(
  site: Site,
  overload: Signature,
  differences: ReadonlyArray<Difference>,
  inPlace: (difference: Difference) => boolean = () => false
): Inquiry<Array<Difference>> {
  const fatal = withoutComputed(differences).filter(isFatal)
  if (fatal.length === 0 || !(yield* compilesByCast(site, overload))) return []
  return yield* filter(fatal, (difference) =>
    some(
      inPlace(difference) ? [true, false] : [true],
      (isWhole) => compilesWithUnknown(site, overload, difference, isWhole)
    ))
}

/** An `Impl` alone is no evidence, as it can lag behind a later edit. */
const isAnnotated = ({ body }: Site, difference: Difference): boolean =>
  !!body.code?.literal.parameters[argumentIndex(difference)]?.annotation

/** Those that the code uses in a way that takes anything, as in a template or a condition. */
const takenOnTrust = ({ overload, site }: Misfit, differences: ReadonlyArray<Difference>): Inquiry<Array<Difference>> =>
  filter(
    withoutComputed(differences).filter((each) =>
      !isReversed(each.path) && isAnnotated(site, each) && site.body.code?.usedParameters.has(argumentIndex(each)) &&
      !overload.parameters[argumentIndex(each)]?.rest && argumentIndex(each) < overload.parameters.length
    ),
    (difference) => compilesWithUnknown(site, overload, difference, false)
  )

export function* annotationFault(misfit: Misfit): Inquiry<Fault | undefined> {
  const { cause, overload, own, siblings, site, written } = misfit
  if (!own) return undefined
  const fault = (outcome: Outcome, side: Fault["side"], differences: ReadonlyArray<Difference>) =>
    faultFor(outcome, { overload, side, differences, cause })
  const valueFor = (signature: Signature) => resultOf(site, written, signature)
  const { inArguments, inResult: { differences: inResult } } = yield* all({
    inArguments: argumentDifferences(site, overload, own),
    inResult: unsharedDifferences(misfit, valueFor(overload))
  })
  // The annotations may describe just one of several overloads.
  const inSiblings = yield* all(
    inArguments.length > 0 ? siblings.map((each) => argumentDifferences(site, each, own)) : []
  )
  if (inSiblings.some(({ length }) => length === 0)) return undefined
  const isImpl = !!site.typeArguments
  if (!isImpl && inArguments.some(hasNothingInCommon)) {
    return fault("error", "arguments", inArguments.filter(hasNothingInCommon))
  }
  if (!isImpl && inResult.some(hasNothingInCommon)) return fault("error", "result", inResult.filter(hasNothingInCommon))

  const extra = inResult.filter(isExtraMember)
  const mayBeComputed = inArguments.length === 0 && inResult.some(({ meaning }) => meaning === "computed")
  const { hidden, isHiddenByCast, trusted } = yield* all({
    hidden: unchecked(site, overload, inArguments),
    trusted: takenOnTrust(misfit, inArguments),
    isHiddenByCast: extra.length > 0 || mayBeComputed || inArguments.length > 0
      ? compilesByCast(site, overload)
      : known(false)
  })
  const inExample = mayBeComputed && isHiddenByCast ? yield* exampleFor(misfit, inResult, valueFor) : []
  if (inExample.length > 0) return { ...fault("error", "result", inExample)!, isInExample: true }

  const outcomeOf = (each: Difference) => outcomeOfUnchecked(each, { isHiddenByCast, isImpl })
  const onlyAnnotated = isHiddenByCast ? hidden : trusted
  const withOutcome = (outcome: Outcome) => onlyAnnotated.filter((each) => outcomeOf(each) === outcome)
  if (withOutcome("error").length > 0) return fault("error", "arguments", withOutcome("error"))
  const returnsPlainly = !!site.body.literal?.returnsPlainly
  const ofResult = extra.length > 0 ? outcomeOfExtraMembers({ extra, isHiddenByCast, returnsPlainly }) : "nothing"
  if (ofResult === "error" || ofResult === "annotation") return fault(ofResult, "result", extra)
  if (withOutcome("narrower").length > 0) return fault("narrower", "arguments", withOutcome("narrower"))
  if (ofResult === "stale") return fault(ofResult, "result", extra)
  return inArguments.some(isFatal) ? fault("stale", "arguments", inArguments.filter(isFatal)) : undefined
}
