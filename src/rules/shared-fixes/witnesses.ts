import { codeErrors } from "../../probe/body.ts"
import { all, type Inquiry } from "../../probe/inquiry.ts"
import { ownSignature, satisfies } from "../../resolve/own-signature.ts"
import type { Site } from "../../sites/site.ts"
import { functionType, type Signature } from "../../types/signature.ts"
import { countAny } from "../../types/type.ts"
import { compilesByCast } from "../../verdict/annotation-fault.ts"

// A site says the same thing three times: data-first, data-last, and in its body. A fix is safe only where two of these
// witnesses agree against an overload.

export const risks = {
  onlyTheBody: "No overload says what the body does, so the body may be what is wrong.",
  bodyIsSilent: "The body does not show which overload is right."
}

export function* sayTheSame(site: Site, a: Signature, b: Signature): Inquiry<boolean> {
  return (yield* all([satisfies(site, a, b), satisfies(site, b, a)])).every(Boolean)
}

/** Whether the signature that the author gave the body satisfies this one, without the help of an `any`. */
export function* isPromisedByBody(site: Site, signature: Signature, own: Signature | undefined): Inquiry<boolean> {
  return !!own && countAny(functionType(own)) <= countAny(functionType(signature)) &&
    (yield* satisfies(site, own, signature))
}

/**
 * Whether the body speaks for a signature. If its result is annotated, the annotation has to. Otherwise its code has to
 * compile with the signature, and not thanks to a cast.
 */
export function* bodySpeaksFor(site: Site, signature: Signature): Inquiry<boolean> {
  const own = site.impl[0] ?? (yield* ownSignature(site))
  if (yield* isPromisedByBody(site, signature, own)) return true
  if (own && (site.impl[0] || site.body.literal?.result)) return false
  const { errors, isHiddenByCast } = yield* all({
    errors: codeErrors(site, signature),
    isHiddenByCast: compilesByCast(site, signature)
  })
  return errors?.length === 0 && !isHiddenByCast
}
