import { type Candidate, removedAnnotations } from "../rewrite/candidate.ts"
import { annotatedSignature } from "../sites/annotations.ts"
import type { Site } from "../sites/site.ts"
import type { Signature } from "../types/signature.ts"
import { countAny, type Type } from "../types/type.ts"
import type { Doubt } from "./verdict.ts"

/** The first place where `own` has an `any`, and each of the targets has a precise type. */
export const vaguerPlace = (
  own: Signature,
  targets: ReadonlyArray<Signature>,
  has: (position: number | "result") => boolean = () => true
): Doubt | undefined => {
  const hasMoreAny = (type: Type, declared: (target: Signature) => Type | undefined) => {
    const types = targets.flatMap((target) => declared(target) ?? [])
    return types.length > 0 && types.every((each) => countAny(type) > countAny(each))
  }
  const parameter = own.parameters.find(({ type }, index) =>
    has(index) && hasMoreAny(type, (target) => target.parameters[index]?.type)
  )
  if (parameter) return { kind: "any", where: `its parameter \`${parameter.name}\`` }
  return has("result") && hasMoreAny(own.result, ({ result }) => result)
    ? { kind: "any", where: "its result" }
    : undefined
}

/** Where an `any` that stays in the body's annotations hides the body from `impl`. */
export const keptAny = (
  { body, bodySignatures }: Site,
  { annotations, impl }: Pick<Candidate, "annotations" | "impl">
): Doubt | undefined => {
  const { literal } = body
  if (bodySignatures?.length === 0) return { kind: "any", where: "its type" }
  if (bodySignatures?.length === 1) return vaguerPlace(bodySignatures[0]!, [impl])
  if (!literal) return undefined
  const removed = removedAnnotations(literal, annotations)
  return vaguerPlace(annotatedSignature(literal), [impl], (position) => {
    const annotation = position === "result" ? literal.result : literal.parameters[position]?.annotation
    return !!annotation && !removed.includes(annotation)
  })
}
