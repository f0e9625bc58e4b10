import { spanOfError } from "../compiler/diagnostics.ts"
import { bareCode, codeErrors, resultOf } from "../probe/body.ts"
import { filter, type Inquiry, some } from "../probe/inquiry.ts"
import type { Site } from "../sites/site.ts"
import { slice, type Span } from "../text/edit.ts"
import { wordPattern } from "../text/words.ts"
import type { Difference } from "../types/difference.ts"
import { typeFingerprint } from "../types/fingerprint.ts"
import { withUnknownResult } from "../types/instances.ts"
import { namesIn } from "../types/names.ts"
import { type Signature, typeParametersIn } from "../types/signature.ts"
import { lastNameOf } from "../types/type.ts"
import { differencesInExample, differencesWithSiblings, passesAnyOn } from "./differences.ts"
import { isVariadic } from "./example.ts"
import type { Misfit } from "./misfit.ts"
import { isFatal, isLost, outcomeOfResult } from "./policy.ts"
import { takeTheSameValues } from "./same-calls.ts"
import { type Fault, faultFor } from "./verdict.ts"

// Gathers the facts about a body that fails on its result.

/**
 * Where the `value` does not fit the overload's result. With overloads for `string` and for `number`, a body gives
 * `string | number`. So a difference is left out if a sibling overload declares that member. `found` tells whether
 * there was any difference at all.
 */
export function* unsharedDifferences(
  { overload, siblings, site }: Pick<Misfit, "overload" | "siblings" | "site">,
  value: string
) {
  // Siblings that are not generic, and declare one result, all have the same to say.
  const resultKey = (each: Signature) => each.typeParameters.length > 0 ? each : typeFingerprint(each.result)
  const distinct = [...new Map(siblings.map((each) => [resultKey(each), each])).values()]
  const [own = [], ...others] = yield* differencesWithSiblings(site, value, overload, distinct)
  const isAround = (outer: Difference, inner: Difference) =>
    outer.key === inner.key || outer.place !== inner.place && inner.place.startsWith(outer.place)
  // But if the overload takes an `Effect<A, E>`, its own result must mention `E`, whatever its siblings say.
  const isDropped = (each: Difference) =>
    isLost(each) && !!each.ofMember.variable && !namesIn(overload.result).includes(each.ofMember.variable)
  const isUnshared = function*(each: Difference) {
    const declaring = distinct.filter((_, index) =>
      !others[index]!.some((other) => isFatal(other) && isAround(other, each))
    )
    if (isDropped(each) || declaring.length === 0) return true
    // Nor can an `undefined` or a `NotFound` be meant for a sibling alone, if no body could tell their calls apart.
    const isPlainLoss = isLost(each) && !each.ofMember.isUnknown &&
      typeParametersIn([each.member], overload.typeParameters).size === 0
    return isPlainLoss && (yield* some(declaring, (sibling) => takeTheSameValues(site, overload, sibling)))
  }
  return { found: own.length > 0, differences: yield* filter(own, isUnshared) }
}

/** Where the body first names a lost error, as in `yield* new NotFound()`. */
const mentionOf = ({ body: { code }, text }: Site, differences: ReadonlyArray<Difference>): Span | undefined => {
  const names = differences.filter((each) => isLost(each) && !each.isGeneric).flatMap(({ member }) =>
    lastNameOf(member) ?? []
  )
  const from = code?.literal.head.end ?? 0
  const match = code && names.length > 0 ? wordPattern(names).exec(text.slice(from, code.end)) : null
  return match ? { start: from + match.index, end: from + match.index + match[0].length } : undefined
}

/** Asks for the result of the bare code, and if that shows no difference, for that of the body as it is written. */
function* differencesOf(misfit: Misfit) {
  const { overload, argumentErrors, site, written } = misfit
  if (argumentErrors?.length === 0) {
    const code = bareCode(site, overload)
    // A call in the body can infer its type from the declared result, and so hide the difference. Then try without.
    for (const context of [(each: Signature) => each, withUnknownResult]) {
      const valueFor = (each: Signature) => resultOf(site, code, context(each))
      const bare = yield* unsharedDifferences(misfit, valueFor(overload))
      if (bare.found) return { ...bare, valueFor }
    }
  }
  const valueFor = (each: Signature) => resultOf(site, written, each)
  const { differences, found } = yield* unsharedDifferences(misfit, valueFor(overload))
  // A type parameter of the body that no argument supplies is inferred as `unknown`.
  const kept = differences.filter(({ ofMember }) => !ofMember.isUnknown || misfit.siblings.length === 0)
  return { found, valueFor, differences: kept }
}

/** What one example call shows, where the only `differences` that matter are in computed types. */
export function* exampleFor(
  { overload, siblings, site }: Pick<Misfit, "overload" | "siblings" | "site">,
  differences: ReadonlyArray<Difference>,
  valueFor: (signature: Signature) => string
): Inquiry<Array<Difference>> {
  const hasComputedTypes = isVariadic(overload) ||
    differences.some(({ meaning, ofExpected, ofMember }) =>
      meaning === "computed" || ofMember.isVariadic || ofExpected.isVariadic
    )
  const isOpen = hasComputedTypes && !differences.some(isFatal)
  return isOpen && siblings.length === 0 ? yield* differencesInExample(site, overload, valueFor) : []
}

export function* resultFault(misfit: Misfit): Inquiry<Fault | undefined> {
  const { cause, overload, argumentErrors = [], siblings, site } = misfit
  const { differences: generic, found, valueFor } = yield* differencesOf(misfit)
  const inExample = argumentErrors.length > 0 ? [] : yield* exampleFor(misfit, generic, valueFor)
  const differences = [...generic, ...inExample]
  const outcome = outcomeOfResult({
    differences,
    hasAnyDifference: found,
    hasSiblings: siblings.length > 0,
    failsOnArguments: argumentErrors.length > 0
  })
  if (outcome === "nothing") return undefined
  const fatal = differences.filter(isFatal)
  const [error] = (yield* codeErrors(site, overload, { annotatesResult: true })) ?? []
  return faultFor(outcome, {
    overload,
    side: "result",
    cause,
    at: mentionOf(site, fatal) ?? (error ? spanOfError(error) : site.body),
    isInExample: inExample.length > 0,
    differences: fatal.length > 0 ? fatal : differences.filter(({ meaning }) => meaning !== "computed")
  })
}

/** For a body that compiles. Under `T extends Effect<any, any>`, it would do so whatever the result makes of `T`. */
export function* faultBehindAny(site: Site, overload: Signature): Inquiry<Fault | undefined> {
  if (!passesAnyOn(overload)) return undefined
  const valueFor = (each: Signature) => resultOf(site, slice(site.text, site.body), each)
  const differences = yield* differencesInExample(site, overload, valueFor)
  const fault = { overload, differences, side: "result", cause: "", at: site.body, isInExample: true } as const
  return differences.length > 0 ? faultFor("error", fault) : undefined
}
