import { type Anchor, type Inquiry, paired, probeFor } from "../probe/inquiry.ts"
import { writtenTypes } from "../sites/annotations.ts"
import type { Annotation, Body, Call } from "../sites/site.ts"
import { oncePer, remembering } from "../text/remembering.ts"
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
  textOfParts,
  type Type,
  unionOf
} from "../types/type.ts"
import { withSortedUnions } from "../types/union-order.ts"

// Asks the checker what each name in a site's types stands for. `types/form.ts` reads the answers.

/** Gives each name in a type its meaning. The type stays as its author has written it. */
export type Explain = (type: Type) => Type

/** `<$0, $1>`, for two type arguments. */
const blanksFor = remembering((count: number) =>
  count > 0 ? `<${Array.from({ length: count }, (_, index) => blankAt(index)).join(", ")}>` : ""
)

const blanksOf = (type: Type): string => blanksFor(type.kind === "reference" ? childrenOf(type).length - 1 : 0)

/** `Effect.Effect<$0, $1>`, for `Effect.Effect<A, E>`. */
const withBlanks = (type: Type): string => flatten(headOf(type)).text + blanksOf(type)

/** How the checker prints a name that the file does not have: `import("./a.js").Index`. */
const isOutOfScope = (type: Type): boolean =>
  type.kind === "import" && !type.span && childrenOf(type).length === 2 && !hasToken(type, "typeof")

/** Visits each node, but for the heads and the owners that are part of a named type. */
const eachWhole = (type: Type, visit: (node: Type) => void): void => {
  visit(type)
  if (type.kind === "qualified") return
  for (const part of type.kind === "reference" ? type.parts.slice(1) : type.parts) {
    if (typeof part !== "string") eachWhole(part, visit)
  }
}

/** The checker lists `boolean` as its two members. */
const unionOfPrinted = (members: ReadonlyArray<string>): Type | undefined => {
  const isFlag = (text: string) => text === "true" || text === "false"
  const folded = members.filter(isFlag).length === 2 ? ["boolean", ...members.filter((each) => !isFlag(each))] : members
  const types = folded.map(parseShared).filter((each) => each !== undefined)
  if (types.length < folded.length) return undefined
  return types.length > 0 ? withSortedUnions(unionOf(types)) : keyword("never")
}

const meaningIn = oncePer(unionOfPrinted)

/** Nothing for a name that stands for itself, as most do. */
function* meaningOf(at: Anchor, type: Type): Inquiry<Type | undefined> {
  const [text, blanks] = [withBlanks(type), blanksOf(type)]
  const members = yield* probeFor("members", at, blanks && `${blanks.slice(0, -1)},>() => `, `null! as (${text})`)
  return members.length === 1 && members[0] === text ? undefined : meaningIn(members)
}

/** For these `types`, in which the `outer` names are type parameters. A file asks about each of its names once. */
export function* explainer(at: Anchor, types: ReadonlyArray<Type>, outer: ReadonlyArray<string>): Inquiry<Explain> {
  const variables = new Set(outer)
  const names = new Map<string, Type>()
  for (const type of types) {
    eachWhole(type, (node) => {
      if (node.kind === "type-parameter") variables.add(declaredName(node))
      else if (isNamed(node) || isOutOfScope(node)) names.set(withBlanks(node), node)
    })
  }
  const asked = [...names.keys()].filter((text) => !variables.has(text))
  const meanings = new Map(yield* paired(asked, (text) => meaningOf(at, names.get(text)!)))
  if (![...meanings.values()].some(Boolean)) return (type) => type
  const explain: Explain = (type) => {
    const meaning = isNamed(type) || isOutOfScope(type) ? meanings.get(withBlanks(type)) : undefined
    if (isOutOfScope(type)) return meaning?.kind === "keyword" ? meaning : type
    if (type.kind === "name" || type.kind === "qualified") return meaning ? { ...type, meaning } : type
    const parts = type.parts.map((part, index) => {
      if (typeof part === "string") return part
      if (type.kind !== "reference" || index > 0) return explain(part)
      return meaning ? { ...part, meaning } : part
    })
    if (parts.every((part, index) => part === type.parts[index])) return type
    return { ...type, parts, text: type.span ? type.text : textOfParts(parts) }
  }
  return explain
}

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
