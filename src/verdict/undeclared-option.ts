import { all, type Inquiry, probeFor } from "../probe/inquiry.ts"
import { annotatedSignature } from "../sites/annotations.ts"
import type { Site } from "../sites/site.ts"
import { shapeOf } from "../types/fingerprint.ts"
import { casesOf } from "../types/form.ts"
import { fillerFor, typeParameterNamed } from "../types/instances.ts"
import { parseType } from "../types/read.ts"
import type { Signature } from "../types/signature.ts"
import { isNamed, keyword, membersOf, type Type } from "../types/type.ts"
import type { Doubt } from "./verdict.ts"

// `{ glue?: string }` takes a declared `{ separator?: string }`, so the compiler does not mind that the body reads an
// option which no caller can pass.

const mayHaveOptions = (type: Type, signature: Signature): boolean =>
  casesOf(type).some((each) =>
    (isNamed(each) || each.kind === "object" || each.kind === "intersection") && !typeParameterNamed(signature, each)
  )

/** The optional properties of `own` that none of the `declared` types has. */
function* extraOptions(site: Site, own: string, declared: string): Inquiry<Array<string>> {
  const { text = "" } = yield* probeFor(
    "type",
    site,
    "() => { type $Keys<$T> = $T extends unknown ? keyof $T : never; " +
      "type $Optional<$T> = $T extends object ? { [$K in keyof $T]-?: {} extends { [_ in keyof $T as _ & $K]: 0 } ? $K : never }[keyof $T] : never; return ",
    `null! as globalThis.Exclude<$Optional<${own}>, $Keys<${declared}>> & string`,
    " }"
  )
  const keys = parseType(text)
  return (keys ? membersOf(keys) : []).filter(({ kind }) => kind === "literal").map((each) => each.text.slice(1, -1))
}

/** The options of the parameter at `index` that `own` has, and none of the `others`. */
export function* optionsOnlyIn(
  site: Site,
  own: Signature,
  index: number,
  others: ReadonlyArray<Signature>
): Inquiry<Array<string>> {
  const { rest, type } = own.parameters[index]!
  const theirs = others.flatMap((each) => each.parameters[index] ? { each, type: each.parameters[index].type } : [])
  const mayDiffer = !rest && mayHaveOptions(type, own) && theirs.length > 0 &&
    theirs.every((one) => shapeOf(one.type, one.each) !== shapeOf(type, own) && mayHaveOptions(one.type, one.each))
  if (!mayDiffer) return []
  const filled = (signature: Signature, each: Type) => `(${fillerFor(signature, keyword("any"))(each).text})`
  return yield* extraOptions(site, filled(own, type), theirs.map((one) => filled(one.each, one.type)).join(" | "))
}

export function* undeclaredOption(site: Site, overloads: ReadonlyArray<Signature>): Inquiry<Doubt | undefined> {
  const { code, properties } = site.body
  if (!code || properties.size === 0) return undefined
  const annotated = annotatedSignature(code.literal)
  const found = yield* all(annotated.parameters.map(function*({ name }, index) {
    const extra = code.usedParameters.has(index) ? yield* optionsOnlyIn(site, annotated, index, overloads) : []
    const property = extra.find((each) => properties.has(each))
    return property && { kind: "undeclared-option", parameter: name, property } as const
  }))
  return found.find(Boolean) || undefined
}
