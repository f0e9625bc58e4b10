import type { Annotation, FunctionLiteral, Site } from "../sites/site.ts"
import type { Edit } from "../text/edit.ts"
import { isWritable } from "../types/names.ts"
import { functionType, mostArguments, printSignature, type Signature } from "../types/signature.ts"
import { countAny } from "../types/type.ts"

/** One way to rewrite a site. */
export interface Candidate {
  readonly impl: Signature
  /** A name to write for `Impl`, in place of the signature. */
  readonly implName?: string
  /** What becomes of the body's annotations. */
  readonly annotations: "dropped" | "without-any" | "kept"
}

export const keyOf = ({ annotations, impl, implName }: Candidate): string =>
  `${annotations} ${implName ?? printSignature(impl)}`

/** A generic function gets no parameter types from its context, so only its result can lose an `any`. */
const looseAnnotations = ({ parameters, result, typeParameters }: FunctionLiteral): Array<Annotation> =>
  [...typeParameters.length > 0 ? [] : parameters.map(({ annotation }) => annotation), result]
    .filter((annotation) => annotation !== undefined)
    .filter(({ isNeeded, type }) => !isNeeded && countAny(type) > 0)

/** The ways to give the site this `Impl`, tidiest first. The last one keeps all annotations. */
export const candidatesFor = (site: Site, impl: Signature, keepAnnotations: boolean): Array<Candidate> => {
  const { literal } = site.body
  const kept: Candidate = { impl, annotations: "kept" }
  if (!literal || keepAnnotations || literal.parameters.length > mostArguments(impl)) return [kept]
  const isAnnotated = literal.result || literal.parameters.some(({ annotation }) => annotation)
  return [
    ...isAnnotated && literal.canBeBare ? [{ impl, annotations: "dropped" } as const] : [],
    ...looseAnnotations(literal).length > 0 ? [{ impl, annotations: "without-any" } as const] : [],
    kept
  ]
}

export const headEdits = ({ body: { literal } }: Site, annotations: Candidate["annotations"]): Array<Edit> => {
  if (!literal || annotations === "kept") return []
  return annotations === "dropped"
    ? [{ ...literal.head, text: `(${literal.parameters.map(({ bare }) => bare).join(", ")})` }]
    : looseAnnotations(literal).map(({ end, start }) => ({ start, end, text: "" }))
}

/** The declared overloads, for a type that has no name and so has to be spelled out. */
export const allOverloads = ({ overloads }: Site): Array<Signature> => [
  ...overloads.dataLast,
  ...overloads.either,
  ...overloads.dataFirst
]

export const isNameable = (site: Site): boolean =>
  site.declaredName !== undefined || allOverloads(site).every((overload) => isWritable(functionType(overload)))
