import { byPosition, reasonFor } from "../compiler/diagnostics.ts"
import { codeErrors, compileAs, type Errors, existingErrors, newErrors } from "../probe/body.ts"
import { all, type Inquiry, known, some } from "../probe/inquiry.ts"
import { assignability, calleeOf, fitsWithUnions, typeOf } from "../probe/probes.ts"
import { areSpelledAlike, coversAll, isRejected, ownSignature } from "../resolve/own-signature.ts"
import { annotatedSignature } from "../sites/annotations.ts"
import type { Site } from "../sites/site.ts"
import { applyEdits, slice } from "../text/edit.ts"
import { withUnknownResult } from "../types/instances.ts"
import { printSignature, type Signature } from "../types/signature.ts"
import { isAny } from "../types/type.ts"
import { annotationFault } from "./annotation-fault.ts"
import { argumentFault } from "./argument-fault.ts"
import type { Misfit } from "./misfit.ts"
import { faultBehindAny, resultFault } from "./result-fault.ts"
import type { Fault } from "./verdict.ts"

// The one question for every overload: does the body's code compile with it, and if not, where does it fail?

/** The body without the annotation of its result. A type predicate stays, as the context cannot supply one. */
const withoutResult = ({ body, text }: Site): string => {
  const result = body.literal?.result
  return applyEdits(text, result && result.type.kind !== "predicate" ? [{ ...result, text: "" }] : [], body)
}

const returnsAny = ({ body: { literal } }: Site): boolean => !!literal?.result && isAny(literal.result.type)

const isOverloaded = ({ bodySignatures = [] }: Site): boolean => bodySignatures.length > 1

/** The errors that the signature adds to the code. Nothing if its types have no name at the site. */
function* errorsOf(site: Site, code: string, signature: Signature): Inquiry<Errors | undefined> {
  const { inCode, inType } = yield* compileAs(site, typeOf(signature), code)
  return inType.length > 0 ? undefined : yield* newErrors(site, inCode)
}

/** A result of `any` would pass whatever the code returns, so that annotation is left out. */
const errorsAsWritten = (site: Site, overload: Signature): Inquiry<Errors | undefined> =>
  errorsOf(site, returnsAny(site) ? withoutResult(site) : slice(site.text, site.body), overload)

/** The signatures that the author has given the body. After a migration, its annotations are in `Impl`. */
function* ownSignatures(site: Site): Inquiry<{ own: ReadonlyArray<Signature>; written: string }> {
  const [impl, overloaded] = site.impl
  if (impl && !overloaded && site.body.code && !(yield* isRejected(site))) {
    return { own: [impl], written: calleeOf(impl) }
  }
  const own = yield* ownSignature(site)
  return { own: own ? [own] : site.bodySignatures ?? [], written: slice(site.text, site.body) }
}

/** Whether one of the body's own signatures takes the calls of `wanted`, and gives its result. */
function* isServed(site: Site, wanted: Signature, result = wanted.result): Inquiry<boolean> {
  const { own } = yield* ownSignatures(site)
  if (yield* some(own, (each) => areSpelledAlike(site, each, wanted))) return true
  const ways = yield* all([
    coversAll(site, own, [wanted]),
    some(own, (each) => fitsWithUnions(site, each, wanted, result))
  ])
  return ways.includes(true)
}

/** Whether the body's own signature shows it to be right. A result of `any` shows nothing. */
function* isRightBySignature(site: Site, overload: Signature): Inquiry<boolean> {
  const result = site.body.literal?.result?.type ?? overload.result
  return (site.impl.length > 0 || !isAny(result)) && (yield* isServed(site, overload))
}

/** Whether the body compiles with the overload as it is written, or cannot be tried with it at all. */
function* isRightAsWritten(site: Site, overload: Signature): Inquiry<boolean> {
  const [impl] = site.impl
  const { errors, ofImpl } = yield* all({
    errors: errorsAsWritten(site, overload),
    ofImpl: impl ? assignability(site, printSignature(impl), typeOf(overload)) : known(undefined)
  })
  // TypeScript compares an overloaded body with `any` for each type parameter, so its silence proves nothing.
  return !errors || errors.length === 0 && ofImpl !== false && !isOverloaded(site)
}

/** Whether the body compiles once its result is inferred, and no longer annotated. */
function* compilesWithoutResult(site: Site, signature: Signature): Inquiry<boolean> {
  return !isOverloaded(site) && (yield* errorsOf(site, withoutResult(site), signature))?.length === 0
}

function* takesArguments({ overload, argumentErrors, site }: Misfit): Inquiry<boolean> {
  if (argumentErrors?.length === 0) return true
  const unknownResult = withUnknownResult(overload)
  const ways = yield* all([isServed(site, unknownResult, overload.result), compilesWithoutResult(site, unknownResult)])
  return ways.includes(true)
}

/** `siblings` are the site's other overloads of that style, among which its result may be split. */
export function* judge(
  site: Site,
  overload: Signature,
  siblings: ReadonlyArray<Signature> = []
): Inquiry<Fault | undefined> {
  const { literal } = site.body
  // To compare two written types is far cheaper than to compile code. To infer a type is not.
  const [cheaperTest, otherTest] = site.impl.length > 0 || literal?.result
    ? [isRightBySignature, isRightAsWritten]
    : [isRightAsWritten, isRightBySignature]
  const ifRight = () => siblings.length === 0 ? faultBehindAny(site, overload) : known(undefined)
  if (yield* cheaperTest(site, overload)) return yield* ifRight()

  // A body that fails one test nearly always fails the other. So all that comes next is asked in the same round.
  const { asWritten, bare, bareWithUnknownResult, compilesInferred, isRight, signatures: { own, written } } =
    yield* all({
      isRight: otherTest(site, overload),
      existing: existingErrors(site),
      signatures: ownSignatures(site),
      asWritten: errorsAsWritten(site, overload),
      bare: codeErrors(site, overload),
      bareWithUnknownResult: codeErrors(site, withUnknownResult(overload), { pairedAs: overload }),
      compilesInferred: compilesWithoutResult(site, overload)
    })
  if (isRight) return yield* ifRight()
  const isAnnotated = literal?.result || literal?.parameters.some(({ annotation }) => annotation)
  const annotated = literal && isAnnotated ? annotatedSignature(literal) : undefined
  const error = bare?.[0] ?? asWritten?.[0]
  const misfit: Misfit = {
    site,
    overload,
    siblings,
    written,
    own: own.length === 1 ? own[0] : annotated,
    cause: error ? reasonFor(error) : "",
    // An error that stays when any result would do is caused by the arguments.
    argumentErrors: bare?.filter((each) =>
      bareWithUnknownResult?.some((other) => byPosition(other) === byPosition(each))
    )
  }
  if (bare?.length === 0 || compilesInferred) return yield* annotationFault(misfit)
  const inArguments = (yield* takesArguments(misfit)) ? undefined : yield* argumentFault(misfit)
  return inArguments ?? (yield* resultFault(misfit))
}
