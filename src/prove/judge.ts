import { added, byMessage, byPosition, reasonFor } from "../compiler/diagnostics.ts"
import { codeErrors, compile, type Errors, existingErrors } from "../probe/body.ts"
import { all, type Inquiry, known } from "../probe/inquiry.ts"
import { calleeOf, fitsWithUnions, typeOf } from "../probe/probes.ts"
import { annotatedSignature } from "../sites/annotations.ts"
import type { Site } from "../sites/site.ts"
import { applyEdits, slice } from "../text/edit.ts"
import { withAnyResult } from "../types/instances.ts"
import type { Signature } from "../types/signature.ts"
import { isKeyword } from "../types/type.ts"
import { annotationFault } from "./annotation-fault.ts"
import { argumentFault } from "./argument-fault.ts"
import { isRejected, ownSignature, satisfies } from "./own-signature.ts"
import { resultFault } from "./result-fault.ts"
import type { Trial } from "./trial.ts"
import type { Fault } from "./verdict.ts"

// The one question for every overload: does the body's code compile with it, and if not, where does it fail?

/** Without its result's annotation, where that is `any` or `always`. */
const withoutResult = ({ body, text }: Site, always: boolean): string => {
  const result = body.literal?.result
  const goes = result && result.type.kind !== "predicate" && (always || isKeyword(result.type, "any"))
  return applyEdits(text, goes ? [{ ...result, text: "" }] : [], body)
}

/** Nothing if the types of the signature have no name at the site. */
function* errorsOf(site: Site, code: string, signature: Signature): Inquiry<Errors | undefined> {
  const { inCode, inType } = yield* compile(site, typeOf(signature), code)
  if (inType.length > 0) return undefined
  return inCode.length > 0 ? added(yield* existingErrors(site), inCode, byMessage) : []
}

/** The signatures that the author has given the body. After a migration, its annotations are in `Impl`. */
function* signaturesOf(site: Site): Inquiry<{ own: ReadonlyArray<Signature>; written: string }> {
  const [impl, overloaded] = site.impl
  const written = slice(site.text, site.body)
  if (impl && !overloaded && site.body.code && !(yield* isRejected(site))) {
    return { own: [impl], written: calleeOf(impl) }
  }
  const own = yield* ownSignature(site)
  return { own: own ? [own] : site.bodySignatures ?? [], written }
}

function* serves(site: Site, own: ReadonlyArray<Signature>, wanted: Signature, overload: Signature): Inquiry<boolean> {
  const attempts = yield* all(
    own.map((each) => all([satisfies(site, each, wanted), fitsWithUnions(site, each, wanted, overload.result)]))
  )
  return attempts.some(([{ holds }, withUnions]) => holds || withUnions)
}

/** `siblings` are the site's other overloads of that style, among which its result may be split. */
export function* judge(
  site: Site,
  overload: Signature,
  siblings: ReadonlyArray<Signature> = []
): Inquiry<Fault | undefined> {
  const [impl] = site.impl
  const isOverloaded = (site.bodySignatures?.length ?? 0) > 1
  const { asWritten, byImpl } = yield* all({
    asWritten: errorsOf(site, withoutResult(site, false), overload),
    byImpl: impl ? satisfies(site, impl, overload) : known(undefined)
  })
  if (!asWritten || asWritten.length === 0 && byImpl?.holds !== false && !isOverloaded) return undefined

  const anyResult = withAnyResult(overload)
  const { bare, open, openTakes, signatures: { own, written }, withAny } = yield* all({
    signatures: signaturesOf(site),
    bare: codeErrors(site, overload),
    withAny: codeErrors(site, anyResult),
    open: isOverloaded ? known(undefined) : errorsOf(site, withoutResult(site, true), overload),
    openTakes: isOverloaded ? known(undefined) : errorsOf(site, withoutResult(site, true), anyResult)
  })
  const isOpened = isKeyword(site.body.literal?.result?.type ?? overload.result, "any") && !impl
  const { isServed, isTaken } = yield* all({
    isServed: isOpened ? known(false) : serves(site, own, overload, overload),
    isTaken: serves(site, own, anyResult, overload)
  })
  if (isServed) return undefined

  const { literal } = site.body
  const isAnnotated = literal?.result || literal?.parameters.some(({ annotation }) => annotation)
  const trial: Trial = {
    site,
    overload,
    siblings,
    written,
    own: own.length === 1 ? own[0] : literal && isAnnotated ? annotatedSignature(literal) : undefined,
    cause: (bare?.[0] ?? asWritten[0]) ? reasonFor(bare?.[0] ?? asWritten[0]!) : "",
    // An error that is there whatever the result may be is one of the arguments.
    refusals: bare?.filter((error) => withAny?.some((other) => byPosition(other) === byPosition(error)))
  }
  if (bare?.length === 0 || open?.length === 0) return yield* annotationFault(trial)
  const takesArguments = isTaken || openTakes?.length === 0 || trial.refusals?.length === 0
  return (takesArguments ? undefined : yield* argumentFault(trial)) ?? (yield* resultFault(trial))
}
