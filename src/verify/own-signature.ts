import { slice } from "../rewrite/edit.ts"
import { parseSignature } from "../sites/read-types.ts"
import { printSignature, type Signature } from "../sites/signature.ts"
import type { Call, FunctionLiteral, Site } from "../sites/site.ts"
import { type Inquiry, probeType, query } from "./inquiry.ts"
import type { PrintedType } from "./queries.ts"

export const signaturesOf = ({ signatures }: PrintedType): Array<Signature> =>
  signatures.flatMap(({ curried, text }) => {
    const signature = parseSignature(text)
    return signature
      ? { ...signature, curried: signature.curried ?? (curried ? parseSignature(curried) : undefined) }
      : []
  })

/** The signature as far as the author annotated it. The rest is from `inferred`, or else `any`. */
export const annotatedSignature = (literal: FunctionLiteral, inferred?: Signature): Signature => ({
  typeParameters: literal.typeParameters,
  thisType: literal.thisType,
  parameters: literal.parameters.map(({ annotation, name, optional, rest }, index, parameters) => {
    const type = annotation?.type ?? inferred?.parameters[index]?.type ?? (rest ? "Array<any>" : "any")
    // A default in front of a required parameter can only be asked for with `undefined`.
    const isLast = parameters.slice(index).every((each) => each.optional || each.rest)
    return {
      name: name ?? (index === 0 ? "self" : index === parameters.length - 1 ? "options" : `argument${index}`),
      type: optional && !isLast && annotation ? `${type.includes("=>") ? `(${type})` : type} | undefined` : type,
      optional: optional && isLast,
      rest
    }
  }),
  result: literal.result?.type ?? inferred?.result ?? "any"
})

/** Whether a parameter has neither an annotation nor a default to take a type from. */
const hasBareParameter = ({ parameters }: FunctionLiteral): boolean =>
  parameters.some(({ annotation, bare }) => !annotation && !bare.includes(" = "))

/** The body's own signature, or nothing if it has several, or gets its parameters' types from the context. */
export function* ownSignature(
  { body, bodySignatures, file }: Pick<Site, "body" | "bodySignatures" | "file">
): Inquiry<Signature | undefined> {
  const { literal } = body
  if (!literal) return bodySignatures?.length === 1 ? bodySignatures[0] : undefined
  if (hasBareParameter(literal)) return undefined
  if (literal.result && literal.parameters.every(({ annotation }) => annotation)) return annotatedSignature(literal)
  const [inferred] = signaturesOf(yield* query("type", file, body))
  return inferred && annotatedSignature(literal, inferred)
}

/** The signature of a body without annotations, when it gets its parameters from `context`. */
export function* signatureUnder(call: Call, context: Signature): Inquiry<Signature | undefined> {
  const typeParameters = context.typeParameters.map(({ text }) => `${text},`).join(" ")
  const expected = printSignature({ ...context, typeParameters: [], result: "$Result" })
  const type = yield* probeType(
    call,
    `${typeParameters && `<${typeParameters}>`}() => `,
    `(<$Result,>(_: ${expected}): () => $Result => null!)(${slice(call.text, call.body)})`
  )
  const [inferred] = signaturesOf(type)
  return inferred && { ...context, result: inferred.result, curried: inferred.curried, standIn: undefined }
}
