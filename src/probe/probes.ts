import { type Diagnostic, reasonFor } from "../compiler/diagnostics.ts"
import { type Candidate, headEdits } from "../rewrite/candidate.ts"
import type { Site } from "../sites/site.ts"
import { applyEdits, slice } from "../text/edit.ts"
import { isSameType } from "../types/fingerprint.ts"
import { isPattern, printSignature, type Signature } from "../types/signature.ts"
import { hasToken, isKeyword, keyword, type Type } from "../types/type.ts"
import { type Anchor, type Inquiry, probe } from "./inquiry.ts"

// The questions about a body and its types that can be put as "does this compile?".

export const typeOf = (signature: Signature): string => signature.standIn ?? printSignature(signature)

/** The errors of the candidate's body against its `Impl`. A call of `dual` would blame the wrong overload. */
export function* bodyErrors(site: Site, { annotations, impl }: Candidate): Inquiry<ReadonlyArray<Diagnostic>> {
  const body = applyEdits(site.text, headEdits(site, annotations), site.body)
  const result = yield* probe(site, [{ test: `((_: ${printSignature(impl)}) => {})(${body})` }])
  return result![0]!
}

/** The errors that the body has as it stands. */
export function* existingErrors(site: Site): Inquiry<ReadonlyArray<Diagnostic>> {
  const result = yield* probe(site, [{
    test: `((_: (...args: any[]) => any) => {})(${slice(site.text, site.body)})`
  }])
  return result![0]!
}

/** `holds` is unknown where a type cannot be named at the probe. */
export function* assignability(at: Anchor, source: string, target: string): Inquiry<{
  readonly holds: boolean | undefined
  readonly cause: string
}> {
  const result = yield* probe(at, [`($source: ${source}) => ((_: ${target}) => {})(`, { test: "$source" }, ")"])
  if (!result) return { holds: undefined, cause: "Its types cannot be named here." }
  const [error] = result[0]!
  return { holds: !error, cause: error ? reasonFor(error) : "" }
}

/** Makes a call with the arguments that `signature` takes. Tells whether they are rejected, or the result is not its result. */
export function* tryCall(
  at: Anchor,
  signature: Signature,
  call: (args: ReadonlyArray<string>) => string
): Inquiry<{ readonly isRejected: boolean; readonly cause: string } | undefined> {
  const parameters = signature.parameters.map((each, index) => isPattern(each) ? { ...each, name: `$${index}` } : each)
  const invocation = call(parameters.map(({ name, rest }) => rest ? `...${name}` : name))
  const result = signature.result.kind === "predicate" ? "unknown" : signature.result.text
  const answer = yield* probe(at, [
    `function ${printSignature({ ...signature, parameters, thisType: undefined, result: keyword("void") }, ":")} { `,
    { test: `${invocation};\n` },
    `let $result: ${result};\n`,
    { test: `$result = ${invocation}` },
    " }"
  ])
  const [rejection, difference] = answer?.map(([error]) => error) ?? []
  return difference && { isRejected: !!rejection, cause: reasonFor(rejection ?? difference) }
}

/** A parameter's index, or the result. */
export type Slot = number | "result"

export const typeIn = ({ parameters, result }: Signature, slot: Slot): Type =>
  slot === "result" ? result : parameters[slot]!.type

const insufficientOverlap = 2352

const ignoresResult = ({ result }: Signature): boolean => isKeyword(result, "void") || hasToken(result, "asserts")

/** Declares `name` as the signature with `filler` for each type parameter. */
const erased = (name: string, signature: Signature, filler: string): string => {
  const aliases = signature.typeParameters.map((each) => `type ${each.name} = ${filler};`).join(" ")
  return `{ ${aliases} var ${name}!: ${typeOf({ ...signature, typeParameters: [] })} }\n`
}

function* disjointSlots(
  at: Anchor,
  own: Signature,
  overload: Signature,
  filler: string
): Inquiry<Array<Slot>> {
  const shared = own.parameters.flatMap(({ rest }, index) =>
    rest || (overload.parameters[index]?.rest ?? true) ? [] : index
  )
  const slots = [...shared, ...ignoresResult(overload) ? [] : ["result" as const]]
    .filter((slot) => !isSameType(typeIn(own, slot), typeIn(overload, slot)) && !isKeyword(typeIn(own, slot), "any"))
  if (slots.length === 0) return []
  const pick = (name: string, slot: Slot) =>
    `$Loose<typeof ${name} extends (...a: infer P) => infer R ? ${slot === "result" ? "R" : `P[${slot}]`} : never>`
  const result = yield* probe(at, [
    `() => { ${erased("$own", own, filler)}${erased("$overload", overload, filler)}`,
    // An array and a read-only tuple have values in common, although neither can be cast to the other.
    "type $Loose<T> = 0 extends 1 & T ? any : T extends readonly (infer E)[] ? readonly E[] : T;\n",
    ...slots.map((slot) => ({
      test: `void ((value: ${pick("$own", slot)}) => value as ${pick("$overload", slot)});\n`
    })),
    "}"
  ])
  return slots.filter((_, index) => result?.[index]!.some(({ code }) => code === insufficientOverlap))
}

/**
 * The first slot in which the two signatures' types have nothing in common, so that even a cast is refused. Type
 * parameters are filled in twice, since a conditional type can make nonsense of either filler.
 */
export function* disjointSlot(
  at: Anchor,
  own: Signature,
  overload: Signature
): Inquiry<Slot | undefined> {
  const withAny = yield* disjointSlots(at, own, overload, "any")
  if (withAny.length === 0 || own.typeParameters.length + overload.typeParameters.length === 0) return withAny[0]
  return (yield* disjointSlots(at, own, overload, "never")).find((slot) => withAny.includes(slot))
}
