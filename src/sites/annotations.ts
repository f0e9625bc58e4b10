import type { Signature } from "../types/signature.ts"
import { applied, keyword, type Type, unionOf } from "../types/type.ts"
import type { Body, FunctionLiteral } from "./site.ts"

/** The signature as far as the author annotated it. The rest is from `inferred`, or else `any`. */
export const annotatedSignature = (literal: FunctionLiteral, inferred?: Signature): Signature => ({
  typeParameters: literal.typeParameters,
  thisType: literal.thisType,
  parameters: literal.parameters.map(({ annotation, name, optional, rest }, index, parameters) => {
    const type = annotation?.type ?? inferred?.parameters[index]?.type ??
      (rest ? applied("Array", [keyword("any")]) : keyword("any"))
    // A default in front of a required parameter can only be asked for with `undefined`.
    const isLast = parameters.slice(index).every((each) => each.optional || each.rest)
    const laterName = index === parameters.length - 1 ? "options" : `argument${index}`
    return {
      name: name ?? (index === 0 ? "self" : laterName),
      type: optional && !isLast && annotation ? unionOf([type, keyword("undefined")]) : type,
      optional: optional && isLast,
      rest
    }
  }),
  result: literal.result?.type ?? inferred?.result ?? keyword("any")
})

/** All the types that are written in the head of a body. */
export const writtenTypes = ({ parameters, result, thisType, typeParameters }: FunctionLiteral): Array<Type> =>
  [
    ...typeParameters.map(({ declaration }) => declaration),
    thisType,
    ...parameters.map(({ annotation }) => annotation?.type),
    result?.type
  ].filter((type) => type !== undefined)

/** Whether the body is a function with a parameter or a result that could be annotated, and is not. */
export const lacksAnnotations = ({ code }: Body): boolean =>
  !!code && (!code.literal.result || code.literal.parameters.some(({ annotation }) => !annotation))
