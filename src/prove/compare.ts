import { all, type Inquiry } from "../probe/inquiry.ts"
import { assignability, disjointSlot, type Slot, typeOf } from "../probe/probes.ts"
import type { Candidate } from "../rewrite/candidate.ts"
import { annotatedSignature } from "../sites/annotations.ts"
import type { Site } from "../sites/site.ts"
import { fingerprint } from "../types/fingerprint.ts"
import { printSignature, type Signature, typesOf } from "../types/signature.ts"
import { uncurry } from "../types/styles.ts"
import { countAny, lastNameOf, some, type Type } from "../types/type.ts"
import type { Doubt } from "./verdict.ts"

/** The overloads that the body has to satisfy. Without a data-first one, the data-last ones say the same. */
export const targetsOf = ({ overloads }: Site): ReadonlyArray<Signature> =>
  overloads.dataFirst.length > 0 ? overloads.dataFirst : overloads.dataLast.map(uncurry)

const refines = (signature: Signature): boolean =>
  typesOf(signature).some((type) =>
    some(type, (node) => node.kind === "predicate" || lastNameOf(node) === "Refinement")
  )
export interface Comparison {
  /** Whether the signature is assignable to every overload. */
  readonly covers: boolean
  readonly doubt: Doubt | undefined
}

function* compareOne(site: Site, own: Signature, overload: Signature, isOnly: boolean): Inquiry<Comparison> {
  if (fingerprint(own) === fingerprint(overload)) return { covers: true, doubt: undefined }
  const { cause, holds } = yield* assignability(site, printSignature(own), typeOf(overload))
  if (holds) return { covers: true, doubt: undefined }
  const slot = yield* disjointSlot(site, own, overload)
  if (slot !== undefined) {
    return { covers: false, doubt: { kind: "contradiction", overload, own, slot, isTotal: isOnly } }
  }
  // One body cannot be typed for both a refinement and a plain predicate, so a warning would ask the impossible.
  const isIdiom = !isOnly && refines(overload) !== refines(own)
  return { covers: false, doubt: isIdiom ? undefined : { kind: "unproven", overload, cause } }
}

/** One overload at a time: against an overloaded type, TypeScript erases type parameters to `any`. */
export function* compare(site: Site, own: Signature): Inquiry<Comparison> {
  const targets = targetsOf(site)
  const results = yield* all(targets.map((overload) => compareOne(site, own, overload, targets.length === 1)))
  const doubts = results.flatMap(({ doubt }) => doubt ?? [])
  const contradictions = doubts.filter((doubt) => doubt.kind === "contradiction")
  return {
    covers: results.length > 0 && results.every(({ covers }) => covers),
    doubt: contradictions[0] ? { ...contradictions[0], isTotal: contradictions.length === targets.length } : doubts[0]
  }
}

/** Where `own` has an `any` that each of the targets is more precise about. */
export const looseness = (
  own: Signature,
  targets: ReadonlyArray<Signature>,
  has: (slot: Slot) => boolean = () => true
): Doubt | undefined => {
  const isLoose = (type: Type, declared: (target: Signature) => Type | undefined) => {
    const types = targets.flatMap((target) => declared(target) ?? [])
    return types.length > 0 && types.every((each) => countAny(type) > countAny(each))
  }
  const parameter = own.parameters.find(({ type }, index) =>
    has(index) && isLoose(type, (target) => target.parameters[index]?.type)
  )
  if (parameter) return { kind: "any", where: `its parameter \`${parameter.name}\`` }
  return has("result") && isLoose(own.result, ({ result }) => result) ? { kind: "any", where: "its result" } : undefined
}

/** Where an `any` that stays in the body's annotations hides the body from `impl`. */
export const keptAny = (
  { body, bodySignatures }: Site,
  { annotations, impl }: Pick<Candidate, "annotations" | "impl">
): Doubt | undefined => {
  const { literal } = body
  if (bodySignatures?.length === 0) return { kind: "any", where: "it" }
  if (bodySignatures?.length === 1) return looseness(bodySignatures[0]!, [impl])
  if (!literal || annotations === "dropped") return undefined
  return looseness(annotatedSignature(literal), [impl], (slot) => {
    const annotation = slot === "result" ? literal.result : literal.parameters[slot]?.annotation
    const isDroppable = annotation?.isNeeded === false && (slot === "result" || literal.typeParameters.length === 0)
    return !!annotation && !(annotations === "without-any" && isDroppable)
  })
}
