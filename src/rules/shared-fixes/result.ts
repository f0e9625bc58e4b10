import { type Anchor, filter, type Inquiry } from "../../probe/inquiry.ts"
import { callOf } from "../../probe/probes.ts"
import type { Revision } from "../../rewrite/revision.ts"
import type { Difference } from "../../types/difference.ts"
import type { Signature } from "../../types/signature.ts"
import { type DataLast, uncurry, withCurried } from "../../types/styles.ts"
import type { Type } from "../../types/type.ts"
import { resultDifferences } from "../../verdict/differences.ts"
import { isFatal } from "../../verdict/policy.ts"
import { type Correction, corrections } from "./corrections.ts"

// The fix that several rules share: it changes a declared result to what a body, a twin or a site gives.

export const withResult = (signature: Signature, result: Type): Signature => ({
  ...signature,
  result,
  standIn: undefined
})

/** Where the result of a call of `callee`, with the arguments of the signature, does not fit the signature's. */
export function* callDifferences(at: Anchor, callee: string, signature: Signature): Inquiry<Array<Difference>> {
  return yield* resultDifferences(at, callOf(callee, signature), signature)
}

/** The first correction that `isTrue`, or else the last. That needs no candidate here, as every fix is confirmed later. */
export function* bestCorrection(
  signature: Signature,
  differences: ReadonlyArray<Difference>,
  isTrue: (corrected: Signature) => Inquiry<boolean>
): Inquiry<Correction | undefined> {
  const candidates = corrections(signature.result, differences)
  const [best] = yield* filter(candidates.slice(0, -1), ({ result }) => isTrue(withResult(signature, result)))
  return best ?? candidates.at(-1)
}

/** The result that the signature needs for what `callee` gives, unless it has that already. */
export function* resultFor(at: Anchor, signature: Signature, callee: string): Inquiry<Type | undefined> {
  const faultsOf = function*(each: Signature) {
    return (yield* callDifferences(at, callee, each)).filter(isFatal)
  }
  const correction = yield* bestCorrection(signature, yield* faultsOf(signature), function*(corrected) {
    return (yield* faultsOf(corrected)).length === 0
  })
  return correction?.result
}

export function* correctDataFirst(at: Anchor, before: Signature, callee: string): Inquiry<Array<Revision>> {
  const result = yield* resultFor(at, before, callee)
  return result ? [{ style: "dataFirst", before, after: withResult(before, result) }] : []
}

/** `callee` is called in the data-first style. */
export function* correctDataLast(at: Anchor, before: DataLast, callee: string): Inquiry<Array<Revision>> {
  const flat = uncurry(before)
  // Where the second call declares a name again, a member with that name would mean something else.
  const result = flat.result.text === before.curried.result.text ? yield* resultFor(at, flat, callee) : undefined
  return result ? [{ style: "dataLast", before, after: withCurried(before, { ...before.curried, result }) }] : []
}
