import { bareCode, codeErrors, resultOf } from "../probe/body.ts"
import { argumentDifferences } from "../probe/differences.ts"
import { all, filter, type Inquiry, known, probeFor } from "../probe/inquiry.ts"
import { callerOf } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { argumentIndex, type Difference, isFatal, isLost } from "../types/difference.ts"
import { typeParameterNamed } from "../types/instances.ts"
import { substitute } from "../types/names.ts"
import { parseType } from "../types/read.ts"
import type { Signature } from "../types/signature.ts"
import { countAny, keyword } from "../types/type.ts"
import { unsharedDifferences } from "./result-fault.ts"
import type { Trial } from "./trial.ts"
import type { Fault } from "./verdict.ts"

// For a body whose code compiles with the overload, while its annotations do not. Mostly those are only out of date.

/** Whether a cast or an `any` lets the code compile with too much. */
export function* isLoose(site: Site, overload: Signature): Inquiry<boolean> {
  if (!site.body.code || site.body.hasCast) return true
  const isVariable = (name: string) => overload.typeParameters.some((each) => each.name === name)
  const empty = substitute(overload.result, (name) => isVariable(name) ? keyword("never") : undefined)
  const { asEmpty, type: { text } } = yield* all({
    type: probeFor("type", site, `${callerOf(overload).head} => `, resultOf(site, bareCode(site), overload)),
    // A class can implement `Stream<A, E, R>` in such a way that it is a `Stream<never, never, never>` too.
    asEmpty: empty === overload.result ? known(undefined) : codeErrors(site, { ...overload, result: empty })
  })
  const result = text && parseType(text)
  return asEmpty?.length === 0 || !!result && countAny(result) > countAny(overload.result)
}

/**
 * The differences in arguments that the code never checks: it compiles even if they are `unknown`, thanks to a cast.
 */
export function* unchecked(
  site: Site,
  overload: Signature,
  differences: ReadonlyArray<Difference>
): Inquiry<Array<Difference>> {
  const isComputed = (index: number) =>
    differences.some((each) => argumentIndex(each) === index && each.meaning === "computed")
  const fatal = differences.filter((each) => isFatal(each) && !isComputed(argumentIndex(each)))
  if (fatal.length === 0 || !(yield* isLoose(site, overload))) return []
  return yield* filter(fatal, function*(difference) {
    const parameters = overload.parameters.map((each, index) =>
      index === argumentIndex(difference) && !each.rest ? { ...each, type: keyword("unknown") } : each
    )
    return !(yield* codeErrors(site, { ...overload, parameters }))?.length
  })
}

/** `string` under `number`. */
const hasNothingInCommon = ({ isGeneric, meaning, othersFit, relation }: Difference): boolean =>
  meaning === "wrong" && relation === "unrelated" && !othersFit && !isGeneric

export function* annotationFault(trial: Trial): Inquiry<Fault | undefined> {
  const { cause, overload, own, siblings, site, written } = trial
  if (!own) return undefined
  const fault = (side: Fault["side"], differences: ReadonlyArray<Difference>, excuse?: Fault["excuse"]): Fault => (
    { kind: "fault", overload, side, differences, excuse, cause }
  )
  const { inArguments, inResult: { differences: inResult }, inSiblings } = yield* all({
    inArguments: argumentDifferences(site, overload, own),
    inResult: unsharedDifferences(trial, resultOf(site, written, overload)),
    inSiblings: all(siblings.map((each) => argumentDifferences(site, each, own)))
  })
  // The annotations may describe just one of several overloads.
  if (inArguments.length > 0 && inSiblings.some(({ length }) => length === 0)) return undefined
  // An `Impl` can lag behind a declaration that was edited later. An annotation cannot be this far out of date.
  if (!site.typeArguments) {
    if (inArguments.some(hasNothingInCommon)) return fault("arguments", inArguments.filter(hasNothingInCommon))
    if (inResult.some(hasNothingInCommon)) return fault("result", inResult.filter(hasNothingInCommon))
  }

  const lost = inResult.filter((each) => isLost(each) || each.meaning === "wrong" && each.othersFit)
  const { hidden, isHidden } = yield* all({
    hidden: unchecked(site, overload, inArguments),
    isHidden: lost.length > 0 ? isLoose(site, overload) : known(false)
  })
  if (hidden.length > 0) return fault("arguments", hidden)
  if (lost.length === 0) {
    return inArguments.some(isFatal) ? fault("arguments", inArguments.filter(isFatal), "stale") : undefined
  }
  // `Effect<A, E>` annotated, `Effect<A>` declared: no cast in the code can make the caller's own `E` go away.
  if (isHidden && lost.some(({ member }) => typeParameterNamed(overload, member))) return fault("result", lost)
  // `self[n]` hides an `undefined` as well as any cast.
  const mayBeNullish = lost.some(({ meaning, path }) =>
    meaning === "nullish" && (path.length > 0 || !site.body.literal?.returnsPlainly)
  )
  return fault("result", lost, isHidden || mayBeNullish ? "annotation" : "stale")
}
