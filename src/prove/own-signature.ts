import { bareBody, contextFor, inScopeOf } from "../probe/body.ts"
import { type Inquiry, probeType, query } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { annotatedSignature } from "../sites/annotations.ts"
import type { Call, FunctionLiteral, Site } from "../sites/site.ts"
import type { Signature } from "../types/signature.ts"
import { named } from "../types/type.ts"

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

/** The signature of the body without its annotations, when it gets its parameters from `context`. */
export function* signatureUnder(call: Call, context: Signature): Inquiry<Signature | undefined> {
  const expected = contextFor(call, { ...context, result: named("$Result") })
  const type = yield* probeType(
    call,
    inScopeOf(context),
    `(<$Result,>(_: ${expected}): () => $Result => null!)(${bareBody(call)})`
  )
  const [inferred] = printedSignatures(type)
  return inferred && { ...context, result: inferred.result, curried: inferred.curried, standIn: undefined }
}
