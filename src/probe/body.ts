import { added, byMessage, type Diagnostic, isAboutMissingName } from "../compiler/diagnostics.ts"
import { type Candidate, headEdits } from "../rewrite/candidate.ts"
import type { Call, Site } from "../sites/site.ts"
import { applyEdits, slice } from "../text/edit.ts"
import { withAnyResult } from "../types/instances.ts"
import { mostArguments, type Parameter, printSignature, type Signature } from "../types/signature.ts"
import { keyword, named } from "../types/type.ts"
import { all, type Inquiry, known, probe } from "./inquiry.ts"

// Questions about the code of a body, whatever its annotations say.

const errorsOf = function*(site: Site, code: string): Inquiry<ReadonlyArray<Diagnostic>> {
  return (yield* probe(site, [{ test: code }]))![0]!
}

/** The errors of the candidate's body against its `Impl`. A call of `dual` would blame the wrong overload. */
export const bodyErrors = (site: Site, { annotations, impl }: Candidate): Inquiry<ReadonlyArray<Diagnostic>> =>
  errorsOf(
    site,
    `((_: ${printSignature(impl)}) => {})(${applyEdits(site.text, headEdits(site, annotations), site.body)})`
  )

/** The errors that the body has as it stands. */
export const existingErrors = (site: Site): Inquiry<ReadonlyArray<Diagnostic>> =>
  errorsOf(site, `((_: (...args: any[]) => any) => {})(${slice(site.text, site.body)})`)

export const bareBody = (site: Call): string => applyEdits(site.text, headEdits(site, "dropped"), site.body)

/** Begins a function in which the signature's type parameters are in scope. */
export const inScopeOf = ({ typeParameters }: Signature): string =>
  typeParameters.length > 0
    ? `<${typeParameters.map(({ declaration }) => `${declaration.text},`).join(" ")}>() => `
    : "() => "

/** The signature without its type parameters, and with `undefined` for each further parameter that the body has. */
export const contextFor = ({ body }: Call, signature: Signature): string => {
  const missing = (body.literal?.parameters ?? []).slice(mostArguments(signature)).filter(({ rest }) => !rest)
    .map((_, index): Parameter => ({ name: `$${index}`, type: keyword("undefined"), optional: true, rest: false }))
  return printSignature({ ...signature, typeParameters: [], parameters: [...signature.parameters, ...missing] })
}

/** An expression that has the type of what the body's code returns, given the signature's parameters. */
export const bodyResult = (site: Call, signature: Signature): string => {
  const context = contextFor(site, { ...signature, result: named("$Result") })
  return `(<$Result,>(_: ${context}): $Result => null!)(${bareBody(site)})`
}

/**
 * The errors of the body without any annotation, under the signature. Where it names its own type parameters, it gets
 * those of the signature, which mostly have the same names. If they do not, there is no answer.
 */
export function* bareErrors(site: Site, signature: Signature): Inquiry<ReadonlyArray<Diagnostic> | undefined> {
  const code = `${inScopeOf(signature)}((_: ${contextFor(site, signature)}) => {})(${bareBody(site)})`
  const errors = yield* errorsOf(site, code)
  return errors.some(isAboutMissingName) ? undefined : errors
}

/** Whether the body's code satisfies the signature, with its parameters' annotations or without them. */
export function* bodyFits(
  site: Site,
  signature: Signature,
  existing: ReadonlyArray<Diagnostic> = []
): Inquiry<boolean> {
  const { literal } = site.body
  const result = literal?.result && literal.result.type.kind !== "predicate" ? [{ ...literal.result, text: "" }] : []
  const isAnnotated = literal?.parameters.some(({ annotation }) => annotation)
  const attempts = yield* all([
    bareErrors(site, signature),
    isAnnotated
      ? errorsOf(site, `((_: ${printSignature(signature)}) => {})(${applyEdits(site.text, result, site.body)})`)
      : known(undefined)
  ])
  return attempts.some((errors) => errors && added(existing, errors, byMessage).length === 0)
}

/** Whether the body's code copes with all the arguments of the signature. */
export function* bodyTakes(
  site: Site,
  signature: Signature,
  existing: ReadonlyArray<Diagnostic> = []
): Inquiry<boolean | undefined> {
  const errors = yield* bareErrors(site, withAnyResult(signature))
  return errors && added(existing, errors, byMessage).length === 0
}
