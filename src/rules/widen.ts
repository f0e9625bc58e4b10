import { all, type Anchor, type Inquiry } from "../probe/inquiry.ts"
import { extraMembers, innermost, isForeign, withFullResult } from "../probe/members.ts"
import type { Revision } from "../rewrite/revision.ts"
import { printSignature, type Signature } from "../types/signature.ts"
import { type Member, withMembers, withoutDefaults } from "../types/slots.ts"
import { type DataLast, uncurry, withCurried } from "../types/styles.ts"

// The fix that several rules share: a result gains the members that it lacks.

export const withResultMembers = (written: Signature, full: Signature, members: ReadonlyArray<Member>): Signature => ({
  ...written,
  result: withoutDefaults(withMembers(full.result, members), full.result, written.result),
  standIn: undefined
})

/** The signature with each member that a call of `callee` has in its result beside the declared ones, if it has any. */
function* widened(at: Anchor, signature: Signature, callee: string): Inquiry<Signature | undefined> {
  const full = yield* withFullResult(at, signature)
  const extra = yield* extraMembers(at, full, (args) => `${callee}(${args.join(", ")})`)
  const foreign = yield* all(extra.map((member) => isForeign(at, full, member, [member.type], full.result)))
  const members = innermost(extra.filter((_, index) => foreign[index]))
  return members.length > 0 ? withResultMembers(signature, full, members) : undefined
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

export const calleeOf = (signature: Signature): string => `(null! as ${printSignature(signature)})`
