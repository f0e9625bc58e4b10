import * as Arr from "effect/Array"
import { all, type Anchor, type Inquiry, probe } from "../probe/inquiry.ts"
import { calleeOf, callerOf, pipe } from "../probe/probes.ts"
import type { Revision } from "../rewrite/revision.ts"
import { meanTheSame } from "../types/alignment.ts"
import { fingerprint, haveOneForm } from "../types/fingerprint.ts"
import { formOf } from "../types/form.ts"
import { withUnknownResult } from "../types/instances.ts"
import { namesIn, substitute } from "../types/names.ts"
import { isCountable, type Parameter, type Signature, signaturesOf } from "../types/signature.ts"
import { type DataLast, uncurry } from "../types/styles.ts"
import { childrenOf, isKeyword, keyword, lastNameOf, type Type, vaguenessOf } from "../types/type.ts"

// A published overload has callers outside the repository. So calls are made up, and tried before and after the fix.

/** `(a) => f(a)` for `f`, as a caller would write it: its parameters get their types from the call. */
const inline = (argument: string, { optional, type }: Parameter): string => {
  const [callback] = type.kind === "function" && !optional ? signaturesOf(type) ?? [] : []
  if (!callback || callback.result.kind === "predicate" || !isCountable(callback)) return argument
  const list = callback.parameters.map(({ rest }, index) => `${rest ? "..." : ""}$a${index}`).join(", ")
  return `(${list}) => ${argument}(${list})`
}

/** A call of an overload, with the arguments in the data-first order: directly, and for a data-last one in a pipe too. */
const callsOf = (overload: Signature, style: Revision["style"], calls: Signature): Array<string> => {
  const { args } = callerOf(calls)
  const inlined = args.map((each, index) => index > 0 ? inline(each, calls.parameters[index]!) : each)
  const call = (list: ReadonlyArray<string>) => `${calleeOf(overload)}(${list.join(", ")})`
  if (style === "dataFirst") return [call(args), call(inlined)]
  const piped = [args, inlined].map(([self, ...others]) => `${pipe}(${self}, ${call(others)})`)
  return [`${call(args.slice(1))}(${args[0]})`, ...piped]
}

/** Whether a call with the arguments of `calls` had the type that `callee` gives for them, and no longer has it. */
function* getsWorse(
  at: Anchor,
  { after, before, style }: Revision,
  callee: string,
  calls: Signature
): Inquiry<boolean> {
  const { args, head } = callerOf(calls)
  const tests = (overload: Signature) =>
    [...new Set(callsOf(overload, style, calls))].map((call) => ({ test: `{ const $got = ${call}; $right = $got }\n` }))
  // If this call does not compile, the arguments were never right, and the probe has no answer.
  const opening = `${head} => { let $right = ${callee}(${args.join(", ")});\n`
  const [old, fresh] = yield* all([before!, after].map((each) => probe(at, [opening, ...tests(each), "}"])))
  return !!old?.some((errors, index) => errors.length === 0 && fresh?.[index]?.length !== 0)
}

/** With `never` for one type parameter, in the data or in the other arguments: a callback that cannot fail, say. */
const withNever = (calls: Signature): Array<Signature> =>
  calls.typeParameters.flatMap((typeParameter) =>
    [true, false].map((isInData) => ({
      ...calls,
      parameters: calls.parameters.map((each, index) => {
        const type = substitute(each.type, (name) => name === typeParameter.name ? keyword("never") : undefined)
        // Nobody has a value of the type `never` to pass.
        return (index === 0) === isInData && !isKeyword(type, "never") ? { ...each, type } : each
      })
    }))
  )

const flatten = (signature: Signature, style: Revision["style"]): Signature =>
  style === "dataLast" ? uncurry(signature as DataLast) : signature

/**
 * Whether some right call of a revised overload would get a worse type, or none. For a copy, the `original` that it
 * redeclares tells what is right. For a site, the new overload does, when it is called with all arguments at once.
 */
export function* hurtsRightCalls(at: Anchor, revisions: ReadonlyArray<Revision>, original?: string): Inquiry<boolean> {
  const comparisons = revisions.flatMap((revision) => {
    const { after, before, style } = revision
    if (!before || style === "dataFirst" && !original) return []
    const [old, fresh] = [flatten(before, style), flatten(after, style)]
    const takesTheSame = haveOneForm(withUnknownResult(old), withUnknownResult(fresh))
    const calls = takesTheSame ? [old] : [old, fresh].flatMap((each) => [each, ...withNever(each)])
    return Arr.dedupeWith(calls, (a, b) => fingerprint(a) === fingerprint(b))
      .map((each) => getsWorse(at, revision, original ?? calleeOf(fresh), each))
  })
  return (yield* all(comparisons)).includes(true)
}

/** Whether two parameters of one type change places. No compiler then shows the calls that have followed the old names. */
export const swapsNames = ({ after, before, style }: Revision): boolean => {
  if (!before) return false
  const [old, fresh] = [flatten(before, style).parameters, flatten(after, style).parameters]
  return old.some(({ name, type }, index) => {
    const next = fresh[index]
    return !!next && next.name !== name && fresh.some((each) => each.name === name) &&
      meanTheSame(formOf(type), formOf(next.type))
  })
}

/** The names in a type, apart from those that a callback only receives, and those behind `NoInfer`. */
const namesGivenBy = (type: Type): Array<string> =>
  type.kind === "name"
    ? [type.text]
    : type.kind === "parameter" || lastNameOf(type) === "NoInfer"
    ? []
    : childrenOf(type).flatMap(namesGivenBy)

/**
 * Whether the first call of a data-last overload begins to infer a type parameter of the data. It would widen a literal,
 * as in `replay({ state: "open" })(door)`, and the data would no longer fit.
 */
export const infersTooEarly = ({ after, before, style }: Revision): boolean => {
  if (!before || style !== "dataLast") return false
  const inData = namesIn(after.curried.parameters[0]!.type)
  const inArguments = ({ parameters }: Signature) => parameters.flatMap(({ type }) => namesGivenBy(type))
  const wasVague = (index: number) => vaguenessOf(formOf(before.parameters[index]?.type ?? keyword("never"))) > 0
  return after.typeParameters.some(({ name }) =>
    inData.includes(name) && !inArguments(before).includes(name) &&
    after.parameters.some(({ type }, index) =>
      namesGivenBy(type).includes(name) &&
      (wasVague(index) || before.curried.typeParameters.some((each) => each.name === name))
    )
  )
}
