import * as Arr from "effect/Array"
import type { Diagnostic } from "../compiler/diagnostics.ts"
import { bodyFits, bodyResult } from "../probe/body.ts"
import { all, type Inquiry, known } from "../probe/inquiry.ts"
import { areInvisible, extraMembers, innermost, isForeign, withFullResult } from "../probe/members.ts"
import { assignability, typeOf } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { isSameType } from "../types/fingerprint.ts"
import { typeParameterNamed } from "../types/instances.ts"
import { namesIn } from "../types/names.ts"
import { isArray, mostArguments, printSignature, type Signature, typeParametersIn } from "../types/signature.ts"
import {
  isChannel,
  isNullish,
  mapSlots,
  type Member,
  type Slot,
  slotsOf,
  withMembers,
  withoutMember
} from "../types/slots.ts"
import { childAfter, isKeyword, keyword, lastNameOf, membersOf, some, type Type } from "../types/type.ts"

// A declaration loses a member if the body's result has it, no overload declares it, and it is nothing like what is.

export interface Loss {
  readonly declared: Signature
  /** The same, with the type arguments of its result spelled out. */
  readonly overload: Signature
  readonly members: ReadonlyArray<Member>
  /** The signature of the body, or its `Impl`, that pointed to them. */
  readonly own: Signature
  /**
   * - `shown`: the body's code needs them.
   * - `invisible`: so it does, but no user of the result can tell.
   * - `hidden`: only the annotation has them, and the code is too loosely typed to say that it is wrong.
   * - `guarded`: its types need them, but it has a check that the compiler cannot follow.
   * - `stale`: only the annotation has them.
   */
  readonly evidence: "shown" | "invisible" | "guarded" | "hidden" | "stale"
}

const nameOf = (type: Type): string =>
  isKeyword(type, "void") ? "undefined" : lastNameOf(type) ?? childAfter(type, ".")?.text ?? type.text

/** Overloads often split the body's union among them. */
const isDeclaredElsewhere = (site: Site, overload: Signature, { type }: Member): boolean =>
  site.overloads.dataFirst.some((other) =>
    other !== overload && some(other.result, (node) => nameOf(node) === nameOf(type))
  )

/** For a result behind an alias, which has no slot to add to: the members without which `own` would be right. */
function* surplusMember(site: Site, own: Signature, overload: Signature): Inquiry<Array<Member>> {
  const [alias, actual] = [overload, own].map(({ result }) => lastNameOf(result))
  if (!alias || alias === actual || typeParameterNamed(overload, overload.result)) return []
  // Anything would fit with `never` for its value, but not with `never` for an error or a requirement.
  const members = slotsOf(own.result).flatMap(({ key, type }) =>
    membersOf(type).length > 1 || isChannel({ key, type })
      ? membersOf(type).map((each) => ({ key, type: each }))
      : []
  ).filter(({ type }) => !isKeyword(type, "any", "unknown", "never") && !namesIn(overload.result).includes(type.text))
  const fitsWithout = (gone: ReadonlyArray<Member>) =>
    assignability(site, printSignature({ ...own, result: gone.reduce(withoutMember, own.result) }), typeOf(overload))
  const [whole, ...others] = yield* all(
    [members, ...members.map((kept) => members.filter((each) => each !== kept))].map(fitsWithout)
  )
  const surplus = members.filter((_, index) => whole!.holds && !others[index]!.holds)
  // If no value at all would do, the result is only less precise than the alias.
  return slotsOf(surplus.reduce(withoutMember, own.result)).some((slot) =>
      !isChannel(slot) && isKeyword(slot.type, "never") && surplus.some(({ key }) => key === slot.key)
    )
    ? []
    : surplus
}

/** Whether the body may well never give the `undefined` or `null` that its type has. */
const isGuarded = (
  { body: { calls, literal }, overloads }: Site,
  overload: Signature,
  members: ReadonlyArray<Member>
): boolean =>
  members.every(({ key, type }) =>
    isNullish(type) && literal && !literal.result &&
    (literal.guardsAgainstNothing ||
      overloads.dataFirst.length === 1 && literal.parameters.length > mostArguments(overload) ||
      calls.has("filter") && key !== "" && isArray(overload.result))
  )

/** Whether the code's own type is `any` or `unknown` where the members would be. */
function* isHiddenByCode(site: Site, overload: Signature, members: ReadonlyArray<Member>): Inquiry<boolean> {
  if (members.some(({ key, type }) => isNullish(type) && !(key === "" && site.body.literal?.returnsPlainly))) {
    return true
  }
  const inferred = yield* extraMembers(site, overload, () => bodyResult(site, overload))
  return inferred.some(({ key, type }) =>
    isKeyword(type, "any", "unknown") && members.some((member) => member.key.startsWith(key))
  )
}

/** The compiler takes an alias of a union apart. Where `own` has it in the same slot, it is put together again. */
const inOwnWords = (own: Signature, overload: Signature, members: ReadonlyArray<Member>): Array<Member> =>
  slotsOf(overload.result).flatMap(({ key, type: declared }) => {
    const found = members.filter((each) => each.key === key)
    const written = slotsOf(own.result).find((each) => each.key === key)?.type
    const isNamed = (type: Type) => lastNameOf(type) && typeParametersIn([type], own.typeParameters).size === 0
    const aliases = (written ? membersOf(written) : []).filter((each) =>
      isNamed(each) && !membersOf(declared).some((other) => isSameType(each, other))
    )
    const isPart = ({ type }: Member) =>
      type.kind !== "keyword" && typeParametersIn([type], overload.typeParameters).size === 0
    return aliases.length > 0 && aliases.length < found.filter(isPart).length
      ? [...found.filter((each) => !isPart(each)), ...aliases.map((type) => ({ key, type }))]
      : found
  })

/** `own` says where to look, and the body's code has the last word. */
export function* findLoss(
  site: Site,
  own: Signature,
  declared: Signature,
  existing?: ReadonlyArray<Diagnostic>
): Inquiry<Loss | undefined> {
  const overload = yield* withFullResult(site, declared)
  // Of a union of effects, the compiler would infer from only one.
  const parts = membersOf(own.result).filter(({ kind }) => kind === "reference").length > 1
    ? membersOf(own.result)
    : [own.result]
  const found = yield* all(parts.map(function*(result) {
    const part = { ...own, result }
    return inOwnWords(
      part,
      overload,
      yield* extraMembers(site, overload, (args) => `(null! as ${printSignature(part)})(${args.join(", ")})`)
    )
  }))
  const extra = Arr.dedupeWith(
    found.flatMap((each) => parts.length > 1 ? innermost(each) : each),
    (a, b) => a.key === b.key && a.type.text === b.type.text
  )
  const isLost = yield* all(extra.map((member) => {
    const siblings = extra.filter(({ key }) => key === member.key).map(({ type }) => type)
    return isDeclaredElsewhere(site, declared, member)
      ? known(false)
      : isForeign(site, overload, member, siblings, own.result)
  }))
  const suspects = extra.filter((_, index) => isLost[index])
  if (suspects.length === 0) {
    const members = (yield* surplusMember(site, own, declared)).filter((each) =>
      !isDeclaredElsewhere(site, declared, each)
    )
    return members.length > 0 && !(yield* bodyFits(site, declared, existing))
      ? { declared, overload, own, members, evidence: "shown" }
      : undefined
  }

  // A member that merely wraps a suspect would let the body through without it.
  const granted = extra.filter((each) =>
    suspects.includes(each) || !suspects.some(({ key }) => key !== each.key && key.startsWith(each.key))
  )
  const fitsWith = (members: ReadonlyArray<Member>) =>
    bodyFits(site, { ...overload, result: withMembers(overload.result, members) }, existing)
  // A body that has nothing of what is declared in a slot, and casts or serves several overloads, is only typed carelessly.
  const mayBeCareless = site.body.hasCast || site.overloads.dataFirst.length > 1
  const isDeclaredIn = ({ key, type }: Slot) => !isKeyword(type, "never") && suspects.some((each) => each.key === key)
  const replaced = mapSlots(overload.result, (type, key) => isDeclaredIn({ key, type }) ? keyword("never") : type)
  const [fits, isCareless, isInvisible, fitsWithout] = yield* all([
    fitsWith(granted),
    mayBeCareless && replaced !== overload.result
      ? bodyFits(site, { ...overload, result: withMembers(replaced, granted) }, existing)
      : known(false),
    areInvisible(site, overload, suspects),
    all(suspects.map((suspect) => fitsWith(granted.filter((each) => each !== suspect))))
  ])
  if (!fits) return undefined
  const members = suspects.filter((_, index) => !fitsWithout[index])
  if (members.length > 0) {
    return isCareless
      ? undefined
      : {
        declared,
        overload,
        own,
        members,
        evidence: isInvisible ? "invisible" : isGuarded(site, overload, members) ? "guarded" : "shown"
      }
  }
  const isAnnotated = site.body.literal?.result || site.typeArguments
  return {
    declared,
    overload,
    own,
    members: suspects,
    evidence: isAnnotated && (yield* isHiddenByCode(site, overload, suspects)) ? "hidden" : "stale"
  }
}
