import type { PrintedType } from "../compiler/queries.ts"
import { type Inquiry, probeType, query } from "../probe/inquiry.ts"
import { annotatedSignature } from "../sites/annotations.ts"
import type { Call, FunctionLiteral, Site } from "../sites/site.ts"
import { slice } from "../text/edit.ts"
import { parseSignature } from "../types/read.ts"
import { printSignature, type Signature } from "../types/signature.ts"
import { named } from "../types/type.ts"

export const printedSignatures = ({ signatures }: PrintedType): Array<Signature> =>
  signatures.flatMap(({ curried, text }) => {
    const signature = parseSignature(text)
    return signature
      ? { ...signature, curried: signature.curried ?? (curried ? parseSignature(curried) : undefined) }
      : []
  })

/** Whether a parameter has neither an annotation nor a default to take a type from. */
const hasBareParameter = ({ parameters }: FunctionLiteral): boolean =>
  parameters.some(({ annotation, hasDefault }) => !annotation && !hasDefault)

/** The body's own signature, or nothing if it has several, or gets its parameters' types from the context. */
export function* ownSignature(
  { body, bodySignatures, file }: Pick<Site, "body" | "bodySignatures" | "file">
): Inquiry<Signature | undefined> {
  const { literal } = body
  if (!literal) return bodySignatures?.length === 1 ? bodySignatures[0] : undefined
  if (hasBareParameter(literal)) return undefined
  if (literal.result && literal.parameters.every(({ annotation }) => annotation)) return annotatedSignature(literal)
  const [inferred] = printedSignatures(yield* query("type", file, body))
  return inferred && annotatedSignature(literal, inferred)
}

/** The signature of a body without annotations, when it gets its parameters from `context`. */
export function* signatureUnder(call: Call, context: Signature): Inquiry<Signature | undefined> {
  const typeParameters = context.typeParameters.map(({ declaration }) => `${declaration.text},`).join(" ")
  const expected = printSignature({ ...context, typeParameters: [], result: named("$Result") })
  const type = yield* probeType(
    call,
    `${typeParameters && `<${typeParameters}>`}() => `,
    `(<$Result,>(_: ${expected}): () => $Result => null!)(${slice(call.text, call.body)})`
  )
  const [inferred] = printedSignatures(type)
  return inferred && { ...context, result: inferred.result, curried: inferred.curried, standIn: undefined }
}
