import { reasonFor } from "../compiler/diagnostics.ts"
import { instantiate } from "../types/instances.ts"
import { namesIn } from "../types/names.ts"
import {
  labelOf,
  plainTypeParameter,
  printSignature,
  type Signature,
  typeParametersIn,
  typesOf
} from "../types/signature.ts"
import { isKeyword, keyword, nodesOf } from "../types/type.ts"
import { type Anchor, type Inquiry, type Probe, probe, probeFor, some } from "./inquiry.ts"

// The questions about types that can be put as "does this compile?".

export const typeOf = (signature: Signature): string => signature.standIn ?? printSignature(signature)

export const calleeOf = (signature: Signature): string => `(null! as ${printSignature(signature)})`

export const pipe = "(null! as <A, B>(a: A, ab: (a: A) => B) => B)"

/** Begins a function in which the signature's type parameters are in scope. */
export const inScopeOf = ({ typeParameters }: Signature): string =>
  typeParameters.length > 0
    ? `<${typeParameters.map(({ declaration }) => `${declaration.text},`).join(" ")}>() => `
    : "() => "

/** Where the value `a.b.c` is declared. With an `opening` such as `null! as `, it may be a type. */
export const definitionOf = (at: Anchor, name: string, opening = "") => {
  const owner = name.slice(0, name.lastIndexOf(".") + 1)
  return probeFor("definition", at, opening + owner, name.slice(owner.length))
}

/**
 * Code that compiles only if the `value` fits the `target`. To explain why two signatures differ costs the compiler more
 * than to compare them, so a second overload takes the value, and the error is about a digit. The `any` keeps both
 * overloads out of the compiler's first pass, which asks for a subtype.
 */
const fitting = (value: string, target: string): Probe["parts"] => [
  // Inside the object type, a `this` in the target would mean something else.
  `type $Target = ${target}; `,
  `const $fits = (null! as { (_: 0, $value: $Target): 1; (_: 0, $value: unknown): 0 })(null! as any, ${value}); `,
  "((_: 1) => {})(",
  { test: "$fits" },
  ")"
]

/** There is no answer where a type cannot be named at the probe. */
export function* assignability(at: Anchor, source: string, target: string): Inquiry<boolean | undefined> {
  const result = yield* probe(at, [`($source: ${source}) => { `, ...fitting("$source", target), " }"])
  return result && result[0]!.length === 0
}

export function* isAssignable(at: Anchor, source: string, target: string): Inquiry<boolean> {
  return (yield* assignability(at, source, target)) ?? false
}

/** The compiler's reason, for a message. */
export function* whyNotAssignable(at: Anchor, source: string, target: string): Inquiry<string> {
  const result = yield* probe(at, [`($source: ${source}) => ((_: ${target}) => {})(`, { test: "$source" }, ")"])
  if (!result) return "Its types cannot be named here."
  const [error] = result[0]!
  return error ? reasonFor(error) : ""
}

/**
 * Whether `callee` takes the calls of `wanted` with a union for a type parameter: `<A>(self: A[], that: A[]) => A[]`
 * does for `<A, B>(self: A[], that: B[]) => (A | B)[]`. The compiler infers no union from arguments, so those that the
 * result has are inferred from the wanted `result`. The others are tried as they are, and as `unknown`.
 */
export function* fitsWithUnions(
  at: Anchor,
  callee: Signature,
  wanted: Signature,
  result = wanted.result
): Inquiry<boolean> {
  // A function without a result changes its arguments, and must not put a `B` into an `Array<A>`.
  if (isKeyword(result, "void")) return false
  if (callee.typeParameters.length === 0 || [callee.result, result].some(({ kind }) => kind === "predicate")) {
    return false
  }
  const inResult = typeParametersIn([callee.result], callee.typeParameters)
  const outer = callee.typeParameters.filter(({ name }) => inResult.has(name))
  const inner = { ...callee, typeParameters: callee.typeParameters.filter(({ name }) => !inResult.has(name)) }
  const list = outer.map(({ constraint, name }) => plainTypeParameter(name, constraint).declaration.text).join(", ")
  const target = printSignature({ ...wanted, typeParameters: [] })
  const widened = instantiate(inner, ({ constraint }) => constraint ? undefined : keyword("unknown"))
  return yield* some([inner, widened], function*(each) {
    const fromResult = `${list && `<${list}>`}(_: ${callee.result.text}) => ${printSignature(each)}`
    const opening = `${inScopeOf(wanted)}{ const $callee = (null! as ${fromResult})(null! as ${result.text}); `
    const errors = yield* probe(at, [opening, ...fitting("$callee", target), " }"])
    return errors?.[0]!.length === 0
  })
}

/** The head of a function that has the signature's parameters, and the arguments that pass them on. */
export const callerOf = (signature: Signature): { readonly head: string; readonly args: Array<string> } => {
  // A parameter keeps its name only if a type needs it, as in `typeof self`. It could hide a name that the call uses.
  const queried = typesOf(signature).flatMap((type) => nodesOf(type)).filter(({ kind }) => kind === "query").flatMap(
    namesIn
  )
  const parameters = signature.parameters.map((each, index) =>
    queried.includes(each.name) ? each : { ...each, name: `$argument${index}` }
  )
  const typeParameters = signature.typeParameters.map(({ declaration }) => `${declaration.text},`).join(" ")
  const list = parameters.map((each) => `${labelOf(each)} ${each.type.text}`).join(", ")
  return {
    head: `${typeParameters && `<${typeParameters}>`}(${list})`,
    args: parameters.map(({ name, rest }) => rest ? `...${name}` : name)
  }
}

/** A call of `callee` with the parameters that `callerOf` declares. */
export const callOf = (callee: string, signature: Signature): string =>
  `${callee}(${callerOf(signature).args.join(", ")})`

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
