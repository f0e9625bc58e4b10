import { byMessage, type Diagnostic, isAboutMissingName } from "../compiler/diagnostics.ts"
import { type Candidate, headEdits } from "../rewrite/candidate.ts"
import { annotatedSignature } from "../sites/annotations.ts"
import type { Call, Code, Site } from "../sites/site.ts"
import { isSuppressed } from "../syntax/suppressions.ts"
import { added } from "../text/added.ts"
import { applyEdits, type Edit, positionBefore, slice } from "../text/edit.ts"
import { probeOnlyPrefix } from "../types/names.ts"
import { pairTypeParameters } from "../types/pairing.ts"
import { mostArguments, type Parameter, printSignature, type Signature } from "../types/signature.ts"
import { keyword, type Type } from "../types/type.ts"
import { type Inquiry, probe } from "./inquiry.ts"
import { callerOf, inScopeOf } from "./probes.ts"

// Questions about the code of a body, whatever its annotations say.

export type Errors = ReadonlyArray<Diagnostic>

/**
 * Compiles `code` where a `type` is expected. It does not call `dual`, whose errors would be about its own overloads.
 */
export function* compileAs(
  site: Site,
  type: string,
  code: string,
  scope = ""
): Inquiry<{ inType: Errors; inCode: Errors }> {
  const result = yield* probe(site, [{ test: `${scope}((_: ${type}) => {})(` }, { test: `${code})` }])
  return { inType: result![0]!, inCode: result![1]! }
}

/** The errors of the candidate's body against its `Impl`. */
export function* bodyErrors(site: Site, { annotations, impl }: Candidate): Inquiry<Errors> {
  const code = applyEdits(site.text, headEdits(site, annotations), site.body)
  const { inCode, inType } = yield* compileAs(site, printSignature(impl), code)
  return [...inType, ...inCode]
}

/** The errors that the body has as it stands, without the type arguments of its call. */
export function* existingErrors(site: Site): Inquiry<Errors> {
  const { code } = site.body
  const text = code ? applyEdits(site.text, code.edits, code) : slice(site.text, site.body)
  return (yield* compileAs(site, "(...args: any[]) => any", text)).inCode
}

/** Those of the errors that the body does not have already. */
export function* newErrors(site: Site, errors: Errors): Inquiry<Errors> {
  return errors.length > 0 ? added(yield* existingErrors(site), errors, byMessage) : []
}

/** Where the code names its own type parameters, it gets their counterparts in the signature. */
const renaming = ({ literal }: Code, signature: Signature): Array<Edit> => {
  if (literal.typeParameterUses.length === 0) return []
  const pairs = pairTypeParameters(annotatedSignature(literal), signature)
  return literal.typeParameterUses.filter(({ start }) => start >= literal.head.end)
    .map(({ end, name, start }) => ({ start, end, text: pairs.get(name) ?? `${probeOnlyPrefix}${name}` }))
}

/** The edits that take the annotations out of the code's head, and may put a `result` in. */
const baring = (code: Code, signature: Signature, result?: Type): Array<Edit> => [
  ...code.edits,
  ...renaming(code, signature),
  {
    ...code.literal.head,
    text: `(${code.literal.parameters.map(({ bare }) => bare).join(", ")})${result ? `: ${result.text} ` : ""}`
  }
]

/** The body's code without the annotations in its head, for the scope of a signature. */
export const bareCode = ({ body, text }: Call, signature: Signature): string =>
  body.code ? applyEdits(text, baring(body.code, signature), body.code) : slice(text, body)

/** The signature without its type parameters, and with `undefined` for each further parameter that the body has. */
export const contextFor = ({ body }: Call, signature: Signature): string => {
  const missing = (body.code?.literal.parameters ?? []).slice(mostArguments(signature)).filter(({ rest }) => !rest)
    .map((_, index): Parameter => ({ name: `$${index}`, type: keyword("undefined"), optional: true, rest: false }))
  return printSignature({ ...signature, typeParameters: [], parameters: [...signature.parameters, ...missing] })
}

/** A call of `code` with the signature's parameters. Its type is what the code gives, whether or not that fits. */
export const resultOf = (site: Call, code: string, signature: Signature): string =>
  `((${code}) satisfies ${contextFor(site, signature)})(${callerOf(signature).args.join(", ")})`

/**
 * The errors that the body's code gains when the signature replaces its annotations, at their positions in the file.
 * There is no answer if the code is in another file, or needs type parameters that the signature does not have. With
 * `annotatesResult`, the compiler blames a `return` for a wrong result, and not the whole function. For a
 * signature that was changed from an overload, `pairedAs` is that overload.
 */
export function* codeErrors(
  site: Site,
  signature: Signature,
  { annotatesResult = false, pairedAs = signature, scope = inScopeOf(signature) } = {}
): Inquiry<Errors | undefined> {
  const { code } = site.body
  if (!code) return undefined
  const edits = baring(code, pairedAs, annotatesResult && !code.isWrapped ? signature.result : undefined)
  const text = applyEdits(site.text, edits, code)
  const { inCode, inType } = yield* compileAs(site, contextFor(site, signature), text, scope)
  if (inType.length > 0 || inCode.some(isAboutMissingName)) return undefined
  return (yield* newErrors(site, inCode)).map((each) => ({
    ...each,
    position: positionBefore(edits, code.start + each.position)
  }))
    // A comment that hides an error is as good as a cast.
    .filter(({ position }) => !isSuppressed(site.suppressionsInBody, position))
}
