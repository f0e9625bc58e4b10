import { bareCode, bodyErrors, contextFor, newErrors } from "../probe/body.ts"
import { every, type Inquiry, probeFor, query, some } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { assignability, inScopeOf, isAssignable, typeOf } from "../probe/probes.ts"
import { annotatedSignature } from "../sites/annotations.ts"
import type { Call, FunctionLiteral, Site } from "../sites/site.ts"
import { fingerprint } from "../types/fingerprint.ts"
import { printSignature, type Signature } from "../types/signature.ts"
import { uncurry } from "../types/styles.ts"
import { named } from "../types/type.ts"

/** The overloads that an `Impl` has to satisfy. Without a data-first one, the data-last ones say the same. */
export const targetsOf = ({ overloads }: Site): ReadonlyArray<Signature> =>
  overloads.dataFirst.length > 0 ? overloads.dataFirst : overloads.dataLast.map(uncurry)

/** Whether they differ only in names and layout. Without that shortcut, the compiler may object, if it can name their types. */
export function* areSpelledAlike(site: Site, a: Signature, b: Signature): Inquiry<boolean> {
  if (fingerprint(a) !== fingerprint(b)) return false
  return !site.distrustsFingerprints ||
    (yield* assignability(site, printSignature(a), printSignature(b))) !== false
}

/** One overload at a time: against an overloaded type, TypeScript erases type parameters to `any`. */
export function* satisfies(site: Site, own: Signature, overload: Signature): Inquiry<boolean> {
  if (yield* areSpelledAlike(site, own, overload)) return true
  return yield* isAssignable(site, printSignature(own), typeOf(overload))
}

/** Whether each of the `overloads` is satisfied by one of the `own` signatures. */
export const coversAll = (site: Site, own: ReadonlyArray<Signature>, overloads = targetsOf(site)): Inquiry<boolean> =>
  every(overloads, (overload) => some(own, (each) => satisfies(site, each, overload)))

/** Whether the site has an `Impl` that its body does not compile with. */
export function* isRejected(site: Site): Inquiry<boolean> {
  const [impl, overloaded] = site.impl
  if (!impl || overloaded || site.suppression) return false
  const errors = yield* bodyErrors(site, { impl, annotations: "kept" })
  return (yield* newErrors(site, errors)).length > 0
}

/** Whether a parameter has neither an annotation nor a default to take a type from. */
const hasBareParameter = ({ parameters }: FunctionLiteral): boolean =>
  parameters.some(({ annotation, hasDefault }) => !annotation && !hasDefault)

/** The body's own signature, or nothing if it has several, or gets its parameters' types from the context. */
export function* ownSignature(
  { body, bodySignatures, file }: Pick<Site, "body" | "bodySignatures" | "file">
): Inquiry<Signature | undefined> {
  const { literal } = body
  if (!literal) return bodySignatures?.length === 1 ? bodySignatures[0] : undefined
  if (hasBareParameter(literal)) return undefined
  if (literal.result && literal.parameters.every(({ annotation }) => annotation)) return annotatedSignature(literal)
  const [inferred] = printedSignatures(yield* query("type", file, body))
  return inferred && annotatedSignature(literal, inferred)
}

/** The signature of the body without its annotations, when it gets its parameters from `context`. */
export function* signatureUnder(call: Call, context: Signature): Inquiry<Signature | undefined> {
  const expected = contextFor(call, { ...context, result: named("$Result") })
  const type = yield* probeFor(
    "type",
    call,
    inScopeOf(context),
    `(<$Result,>(_: ${expected}): () => $Result => null!)(${bareCode(call, context)})`
  )
  const [inferred] = printedSignatures(type)
  return inferred && { ...context, result: inferred.result, curried: inferred.curried, standIn: undefined }
}
