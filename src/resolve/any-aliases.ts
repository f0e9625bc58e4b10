import * as Arr from "effect/Array"
import { filter, type Inquiry, probeFor } from "../probe/inquiry.ts"
import { writtenTypes } from "../sites/annotations.ts"
import type { Annotation, Body, Call } from "../sites/site.ts"
import { namesIn } from "../types/names.ts"
import { mapTree, nodesOf, type Type } from "../types/type.ts"

/** `A` or `a.B`, without type arguments. */
const isBareName = ({ kind }: Type): boolean => kind === "name" || kind === "qualified"

/** The body, with each name marked in its annotations that stands for `any`. A name of the declaration hides nothing. */
export function* withAnyAliases(call: Call): Inquiry<Body> {
  const { body, declaration } = call
  const literal = body.code?.literal
  if (!literal) return body
  const declared = declaration.type ? nodesOf(declaration.type.type).filter(isBareName).map(({ text }) => text) : []
  const variables = literal.typeParameters.map(({ name }) => name)
  const heads = new Set<Type | string | undefined>()
  const names = writtenTypes(literal).flatMap((type) => nodesOf(type)).filter((node) => {
    if (node.kind === "reference" || node.kind === "qualified") heads.add(node.parts[0])
    return isBareName(node) && !heads.has(node) && !declared.includes(node.text) &&
      !variables.includes(namesIn(node)[0]!)
  })
  const aliases = yield* filter(Arr.dedupe(names.map(({ text }) => text)), function*(name) {
    return (yield* probeFor("type", call, "", `null! as ${name}`)).text === "any"
  })
  if (aliases.length === 0) return body

  const marked = (annotation: Annotation | undefined) =>
    annotation && {
      ...annotation,
      type: mapTree(
        annotation.type,
        (node) => isBareName(node) && aliases.includes(node.text) ? { ...node, meansAny: true } : node
      )
    }
  const parameters = literal.parameters.map((each) => ({ ...each, annotation: marked(each.annotation) }))
  const changed = { ...literal, parameters, result: marked(literal.result) }
  return { ...body, literal: body.literal && changed, code: { ...body.code, literal: changed } }
}
