import { resultDifferences } from "../probe/differences.ts"
import type { Anchor, Inquiry } from "../probe/inquiry.ts"
import { callerOf } from "../probe/probes.ts"
import type { Revision } from "../rewrite/revision.ts"
import { type Difference, isFatal } from "../types/difference.ts"
import { changeAt, withMember } from "../types/places.ts"
import type { Signature } from "../types/signature.ts"
import { type DataLast, uncurry, withCurried } from "../types/styles.ts"
import type { Type } from "../types/type.ts"

// The fix that several rules share: a result gains the members that it lacks.

export const withResultMembers = (
  signature: Signature,
  differences: ReadonlyArray<Difference>
): Signature | undefined => {
  const result = differences.reduce<Type | undefined>(
    (type, { member, path }) => type && changeAt(type, path, (place) => withMember(place, member)),
    signature.result
  )
  return result && result !== signature.result ? { ...signature, result, standIn: undefined } : undefined
}

/** Where the result of a call of `callee`, with the arguments of the signature, does not fit the signature's. */
export function* callDifferences(at: Anchor, callee: string, signature: Signature): Inquiry<Array<Difference>> {
  const [differences] = yield* resultDifferences(at, `${callee}(${callerOf(signature).args.join(", ")})`, [signature])
  return differences!
}

function* widened(at: Anchor, signature: Signature, callee: string): Inquiry<Signature | undefined> {
  return withResultMembers(signature, (yield* callDifferences(at, callee, signature)).filter(isFatal))
}

export function* widenDataFirst(at: Anchor, before: Signature, callee: string): Inquiry<Array<Revision>> {
  const after = yield* widened(at, before, callee)
  return after ? [{ style: "dataFirst", before, after }] : []
}

/** `callee` is called in the data-first style. */
export function* widenDataLast(at: Anchor, before: DataLast, callee: string): Inquiry<Array<Revision>> {
  const flat = uncurry(before)
  // Where the second call declares a name again, a member with that name would mean something else.
  const after = flat.result.text === before.curried.result.text ? yield* widened(at, flat, callee) : undefined
  return after
    ? [{ style: "dataLast", before, after: withCurried(before, { ...before.curried, result: after.result }) }]
    : []
}
