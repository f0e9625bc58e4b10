import { type Anchor, type Inquiry, paired, probeFor } from "../probe/inquiry.ts"
import { writtenTypes } from "../sites/annotations.ts"
import type { Annotation, Body, Call } from "../sites/site.ts"
import { oncePer } from "../text/remembering.ts"
import { flatten } from "../types/flatten.ts"
import { blankAt } from "../types/form.ts"
import { declaredName } from "../types/names.ts"
import { parseShared } from "../types/read.ts"
import { type Signature, signaturesOf, typeParameterOf, typesOf } from "../types/signature.ts"
import {
  childrenOf,
  hasToken,
  headOf,
  isAny,
  isNamed,
  keyword,
  named,
  nodesOf,
  textOfParts,
  type Type,
  unionOf
} from "../types/type.ts"
import { withSortedUnions } from "../types/union-order.ts"

// Asks the checker what each name in a site's types stands for. `types/form.ts` reads the answers.

/** Gives each name in a type its meaning. The type stays as its author has written it. */
export type Explain = (type: Type) => Type

/** `Effect.Effect<$0, $1>`, for `Effect.Effect<A, E>`. */
const withBlanks = oncePer((type: Type) => {
  const blanks = type.kind === "reference" ? childrenOf(type).slice(1).map((_, index) => blankAt(index)) : []
  const list = blanks.length > 0 ? `<${blanks.join(", ")}>` : ""
  return { text: flatten(headOf(type)).text + list, scope: list && `${list.slice(0, -1)},>() => ` }
})

/** How the checker prints a name that the file does not have: `import("./a.js").Index`. */
const isOutOfScope = (type: Type): boolean =>
  type.kind === "import" && !type.span && childrenOf(type).length === 2 && !hasToken(type, "typeof")

/** The named types in a type, without the heads and the owners that are part of them. */
const namedIn = (type: Type): Array<Type> => [
  ...isNamed(type) || isOutOfScope(type) ? [type] : [],
  ...(type.kind === "qualified" ? [] : childrenOf(type).slice(type.kind === "reference" ? 1 : 0)).flatMap(namedIn)
]

/** The checker lists `boolean` as its two members. */
const unionOfPrinted = (members: ReadonlyArray<string>): Type | undefined => {
  const isFlag = (text: string) => text === "true" || text === "false"
  const folded = members.filter(isFlag).length === 2 ? ["boolean", ...members.filter((each) => !isFlag(each))] : members
  const types = folded.map(parseShared).filter((each) => each !== undefined)
  if (types.length < folded.length) return undefined
  return types.length > 0 ? withSortedUnions(unionOf(types)) : keyword("never")
}

/** For these `types`, in which the `outer` names are type parameters. A file asks about each of its names once. */
export function* explainer(at: Anchor, types: ReadonlyArray<Type>, outer: ReadonlyArray<string>): Inquiry<Explain> {
  const declared = types.flatMap((type) => nodesOf(type)).filter(({ kind }) => kind === "type-parameter")
  const variables = new Set([...outer, ...declared.map(declaredName)])
  const asked = new Map(
    types.flatMap(namedIn).filter(({ text }) => !variables.has(text)).map(withBlanks).map((
      each
    ) => [each.text, each.scope])
  )
  const meanings = new Map(
    yield* paired([...asked.keys()], function*(text) {
      return meaningIn(yield* probeFor("members", at, asked.get(text)!, `null! as (${text})`))
    })
  )
  const explain: Explain = (type) => {
    const meaning = isNamed(type) || isOutOfScope(type) ? meanings.get(withBlanks(type).text) : undefined
    if (isOutOfScope(type)) return meaning?.kind === "keyword" ? meaning : type
    if (type.kind === "name" || type.kind === "qualified") return meaning ? { ...type, meaning } : type
    const parts = type.parts.map((part, index) => {
      if (typeof part === "string") return part
      return type.kind === "reference" && index === 0 ? { ...part, meaning } : explain(part)
    })
    if (parts.every((part, index) => part === type.parts[index])) return type
    return { ...type, parts, text: type.span ? type.text : textOfParts(parts) }
  }
  return explain
}

const meaningIn = oncePer(unionOfPrinted)

const typesIn = (signature: Signature): Array<Type> => [
  ...signature.typeParameters.map(({ declaration }) => declaration),
  ...typesOf(signature),
  ...signature.curried && !signaturesOf(signature.result) ? typesIn(signature.curried) : []
]

const explained = (signature: Signature, explain: Explain): Signature => {
  const { curried, parameters, result, typeParameters } = signature
  return {
    ...signature,
    typeParameters: typeParameters.map(({ declaration }) => typeParameterOf(explain(declaration))),
    parameters: parameters.map((each) => ({ ...each, type: explain(each.type) })),
    result: explain(result),
    curried: curried && explained(curried, explain)
  }
}

/** The signatures, with the meaning that each of their names has at the anchor. */
export function* withMeanings(
  at: Anchor & Partial<Pick<Call, "outerTypeParameters">>,
  signatures: ReadonlyArray<Signature>
): Inquiry<Array<Signature>> {
  const explain = yield* explainer(at, signatures.flatMap(typesIn), at.outerTypeParameters ?? [])
  return signatures.map((each) => explained(each, explain))
}

/** The same for the annotations of a body. An alias of `any` in its code counts as a cast. */
export function* bodyWithMeanings(call: Call): Inquiry<Body> {
  const { body } = call
  const literal = body.code?.literal
  const inCode = body.typeNames.map(named)
  const explain = yield* explainer(call, [...literal ? writtenTypes(literal) : [], ...inCode], call.outerTypeParameters)
  const casts = { hasCast: body.hasCast || inCode.map(explain).some(isAny), resultCasts: body.resultCasts.map(explain) }
  if (!literal) return { ...body, ...casts }
  const annotated = (annotation: Annotation | undefined) =>
    annotation && { ...annotation, type: explain(annotation.type) }
  const changed = {
    ...literal,
    typeParameters: literal.typeParameters.map(({ declaration }) => typeParameterOf(explain(declaration))),
    parameters: literal.parameters.map((each) => ({ ...each, annotation: annotated(each.annotation) })),
    result: annotated(literal.result)
  }
  return { ...body, ...casts, literal: body.literal && changed, code: { ...body.code, literal: changed } }
}
