import { reasonFor } from "../compiler/diagnostics.ts"
import { isSameType } from "../types/fingerprint.ts"
import { isPattern, labelOf, printSignature, type Signature } from "../types/signature.ts"
import { childrenOf, hasToken, isKeyword, lastNameOf, type Type } from "../types/type.ts"
import { type Anchor, type Inquiry, probe } from "./inquiry.ts"

// The questions about types that can be put as "does this compile?".

export const typeOf = (signature: Signature): string => signature.standIn ?? printSignature(signature)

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

/** The head of a function that has the signature's parameters, and the arguments that pass them on. */
export const callerOf = (signature: Signature): { readonly head: string; readonly args: Array<string> } => {
  const parameters = signature.parameters.map((each, index) => isPattern(each) ? { ...each, name: `$${index}` } : each)
  const typeParameters = signature.typeParameters.map(({ declaration }) => `${declaration.text},`).join(" ")
  const list = parameters.map((each) => `${labelOf(each)} ${each.type.text}`).join(", ")
  return {
    head: `${typeParameters && `<${typeParameters}>`}(${list})`,
    args: parameters.map(({ name, rest }) => rest ? `...${name}` : name)
  }
}

/** Makes a call with the arguments that `signature` takes. Tells whether they are rejected, or the result is not its result. */
export function* tryCall(
  at: Anchor,
  signature: Signature,
  call: (args: ReadonlyArray<string>) => string
): Inquiry<{ readonly isRejected: boolean; readonly cause: string } | undefined> {
  const { args, head } = callerOf(signature)
  const invocation = call(args)
  const result = signature.result.kind === "predicate" ? "unknown" : signature.result.text
  const answer = yield* probe(at, [
    `${head} => { `,
    { test: `${invocation};\n` },
    `let $result: ${result};\n`,
    { test: `$result = ${invocation}` },
    " }"
  ])
  const [rejection, difference] = answer?.map(([error]) => error) ?? []
  return difference && { isRejected: !!rejection, cause: reasonFor(rejection ?? difference) }
}

/** A parameter's index, or the result. */
export type Position = number | "result"

export const typeIn = ({ parameters, result }: Signature, position: Position): Type =>
  position === "result" ? result : parameters[position]!.type

/** An array and a read-only tuple have values in common, although neither can be cast to the other. */
export const looseAlias =
  "type $Loose<T> = 0 extends 1 & T ? any : T extends readonly (infer E)[] ? readonly E[] : T;\n"

const insufficientOverlap = 2352

const ignoresResult = ({ result }: Signature): boolean =>
  (lastNameOf(result) === "Promise" ? childrenOf(result) : [result]).some((each) => isKeyword(each, "void")) ||
  hasToken(result, "asserts")

/** Declares `name` as the signature with `filler` for each type parameter. */
const erased = (name: string, signature: Signature, filler: string): string => {
  const aliases = signature.typeParameters.map((each) => `type ${each.name} = ${filler};`).join(" ")
  return `{ ${aliases} var ${name}!: ${typeOf({ ...signature, typeParameters: [] })} }\n`
}

function* disjointPositions(
  at: Anchor,
  own: Signature,
  overload: Signature,
  filler: string
): Inquiry<Array<Position>> {
  const shared = own.parameters.flatMap(({ rest }, index) =>
    rest || (overload.parameters[index]?.rest ?? true) ? [] : index
  )
  const positions = [...shared, ...ignoresResult(overload) ? [] : ["result" as const]]
    .filter((position) =>
      !isSameType(typeIn(own, position), typeIn(overload, position)) && !isKeyword(typeIn(own, position), "any")
    )
  if (positions.length === 0) return []
  const pick = (name: string, position: Position) =>
    `$Loose<typeof ${name} extends (...a: infer P) => infer R ? ${
      position === "result" ? "R" : `P[${position}]`
    } : never>`
  const result = yield* probe(at, [
    `() => { ${erased("$own", own, filler)}${erased("$overload", overload, filler)}`,
    looseAlias,
    ...positions.map((position) => ({
      test: `void ((value: ${pick("$own", position)}) => value as ${pick("$overload", position)});\n`
    })),
    "}"
  ])
  return positions.filter((_, index) => result?.[index]!.some(({ code }) => code === insufficientOverlap))
}

/**
 * The first position in which the two signatures' types have nothing in common, so that even a cast is refused. Type
 * parameters are filled in twice, since a conditional type can make nonsense of either filler.
 */
export function* disjointPosition(
  at: Anchor,
  own: Signature,
  overload: Signature
): Inquiry<Position | undefined> {
  const withAny = yield* disjointPositions(at, own, overload, "any")
  if (withAny.length === 0 || own.typeParameters.length + overload.typeParameters.length === 0) return withAny[0]
  return (yield* disjointPositions(at, own, overload, "never")).find((position) => withAny.includes(position))
}
