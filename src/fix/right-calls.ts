import * as Arr from "effect/Array"
import { all, type Anchor, type Inquiry, probe } from "../probe/inquiry.ts"
import { calleeOf, callerOf } from "../probe/probes.ts"
import type { Revision } from "../rewrite/revision.ts"
import { fingerprint } from "../types/fingerprint.ts"
import { isCountable, type Parameter, type Signature, signaturesOf } from "../types/signature.ts"
import { type DataLast, uncurry } from "../types/styles.ts"

// A published overload has callers outside the repository. So calls are made up, and tried before and after the fix.

const pipe = "(null! as <A, B>(a: A, ab: (a: A) => B) => B)"

/** `(a) => f(a)` for `f`, as a caller would write it: its parameters get their types from the call. */
const inline = (argument: string, { optional, type }: Parameter): string => {
  const [callback] = type.kind === "function" && !optional ? signaturesOf(type) ?? [] : []
  if (!callback || callback.result.kind === "predicate" || !isCountable(callback)) return argument
  const list = callback.parameters.map(({ rest }, index) => `${rest ? "..." : ""}$a${index}`).join(", ")
  return `(${list}) => ${argument}(${list})`
}

/** Whether a call with the arguments of `calls`, direct or in a pipe, had the right type and no longer has it. */
function* getsWorse(at: Anchor, calls: Signature, before: DataLast, after: DataLast): Inquiry<boolean> {
  const { args, head } = callerOf(calls)
  const [self, ...others] = args
  const inlined = others.map((each, index) => inline(each, calls.parameters[index + 1]!))
  const tests = (overload: DataLast) => {
    const partial = (list: ReadonlyArray<string>) => `${calleeOf(overload)}(${list.join(", ")})`
    const piped = [others, inlined].map((list) => `${pipe}(${self}, ${partial(list)})`)
    return [...new Set([`${partial(others)}(${self})`, ...piped])]
      .map((call) => ({ test: `{ const $got = ${call}; $right = $got }\n` }))
  }
  // If this call does not compile, the arguments were never right, and the probe has no answer.
  const opening = `${head} => { let $right = ${calleeOf(uncurry(after))}(${args.join(", ")});\n`
  const [old, fresh] = yield* all([before, after].map((each) => probe(at, [opening, ...tests(each), "}"])))
  return !!old?.some((errors, index) => errors.length === 0 && fresh?.[index]?.length !== 0)
}

/** Whether some right call of a revised overload would get a worse type, or none. */
export function* hurtsRightCalls(at: Anchor, revisions: ReadonlyArray<Revision>): Inquiry<boolean> {
  const trials = revisions.flatMap(({ after, before, style }) => {
    if (style !== "dataLast" || !before) return []
    const calls = Arr.dedupeWith([before, after].map(uncurry), (a, b) => fingerprint(a) === fingerprint(b))
    return calls.map((each) => getsWorse(at, each, before, after))
  })
  return (yield* all(trials)).includes(true)
}
