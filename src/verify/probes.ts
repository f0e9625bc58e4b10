import { type Candidate, headEdits } from "../rewrite/candidate.ts"
import { applyEdits, slice } from "../rewrite/edit.ts"
import { printSignature, type Signature } from "../sites/signature.ts"
import type { Site } from "../sites/site.ts"
import { type Diagnostic, reasonFor } from "./checker.ts"
import { type Inquiry, type Probe, probe } from "./inquiry.ts"

// The questions about a body and its types that can be put as "does this compile?".

export const typeOf = (signature: Signature): string => signature.standIn ?? printSignature(signature)

/** Declares `name` as the signature with `any` for each type parameter, which is how TypeScript compares overloads. */
export const erased = (name: string, signature: Signature): string => {
  const aliases = signature.typeParameters.map((each) => `type ${each.name} = any;`).join(" ")
  return `{ ${aliases} var ${name}!: ${typeOf({ ...signature, typeParameters: [] })} }\n`
}

/** The errors of the candidate's body against its `Impl`. A call of `dual` would blame the wrong overload. */
export function* bodyErrors(site: Site, { annotations, impl }: Candidate): Inquiry<ReadonlyArray<Diagnostic>> {
  const body = applyEdits(site.text, headEdits(site, annotations), site.body)
  const result = yield* probe(site, [{ test: `((_: ${printSignature(impl)}) => {})(${body})` }])
  return result![0]!
}

/** The errors that the body has as it stands. */
export function* existingErrors(site: Site): Inquiry<ReadonlyArray<Diagnostic>> {
  const result = yield* probe(site, [{
    test: `((_: (...args: Array<any>) => any) => {})(${slice(site.text, site.body)})`
  }])
  return result![0]!
}

/** `holds` is unknown where a type cannot be named at the probe. */
export function* assignability(at: Pick<Probe, "file" | "span">, source: string, target: string): Inquiry<{
  readonly holds: boolean | undefined
  readonly cause: string
}> {
  const result = yield* probe(at, [`($source: ${source}) => ((_: ${target}) => {})(`, { test: "$source" }, ")"])
  if (!result) return { holds: undefined, cause: "Its types cannot be named here." }
  const [error] = result[0]!
  return { holds: !error, cause: error ? reasonFor(error) : "" }
}

/** A parameter's index, or the result. */
export type Slot = number | "result"

const insufficientOverlap = 2352

const hasNothingInCommon = (errors: ReadonlyArray<Diagnostic>): boolean =>
  errors.some(({ code }) => code === insufficientOverlap)

const ignoresResult = ({ result }: Signature): boolean => /^\s*(void|asserts .*)$/.test(result)

/** The first slot in which the two signatures' types have nothing in common, so that even a cast is refused. */
export function* disjointSlot(
  at: Pick<Probe, "file" | "span">,
  own: Signature,
  overload: Signature
): Inquiry<Slot | undefined> {
  const shared = own.parameters.flatMap(({ rest }, index) =>
    rest || (overload.parameters[index]?.rest ?? true) ? [] : index
  )
  const slots: Array<Slot> = [...shared, ...ignoresResult(overload) ? [] : ["result" as const]]
  const pick = (name: string, slot: Slot) =>
    slot === "result"
      ? `(typeof ${name} extends (...a: never) => infer R ? R : never)`
      : `Parameters<typeof ${name}>[${slot}]`
  const result = yield* probe(at, [
    `() => { ${erased("$own", own)}${erased("$overload", overload)}`,
    ...slots.map((slot) => ({
      test: `void ((value: ${pick("$own", slot)}) => value as ${pick("$overload", slot)});\n`
    })),
    "}"
  ])
  return slots.find((_, index) => result && hasNothingInCommon(result[index]!))
}

/** The same, for the result of a body whose parameters take their types from the overload. */
export function* hasDisjointResult(site: Site, overload: Signature): Inquiry<boolean> {
  if (ignoresResult(overload)) return false
  const result = yield* probe(site, [
    `() => { ${erased("$overload", overload)}`,
    "const $run = <R,>(_: (...a: Parameters<typeof $overload>) => R): R => null!;\n",
    { test: `const $result = $run(${slice(site.text, site.body)});\n` },
    { test: "return $result as ReturnType<typeof $overload>" },
    " }"
  ])
  return !!result && hasNothingInCommon(result[1]!)
}
