import { all, type Anchor, type Inquiry, probe } from "../probe/inquiry.ts"
import { calleeOf, callerOf } from "../probe/probes.ts"
import type { Revision } from "../rewrite/revision.ts"
import type { Signature } from "../types/signature.ts"
import { type DataLast, uncurry } from "../types/styles.ts"

// A published overload has callers that no compiler here can see. So calls are made up, and tried on both versions.

const pipe = "(null! as <A, B>(a: A, ab: (a: A) => B) => B)"

/** Whether a call with the arguments of `calls`, direct or in a pipe, had the right type and no longer has it. */
function* getsWorse(at: Anchor, calls: Signature, before: DataLast, after: DataLast): Inquiry<boolean> {
  const { args, head } = callerOf(calls)
  const [self, ...others] = args
  const tests = (overload: DataLast) => {
    const partial = `${calleeOf(overload)}(${others.join(", ")})`
    return [`${partial}(${self})`, `${pipe}(${self}, ${partial})`]
      .map((call) => ({ test: `{ const $got = ${call}; $right = $got }\n` }))
  }
  // If this call does not compile, the arguments were never right, and the probe has no answer.
  const opening = `${head} => { let $right = ${calleeOf(uncurry(after))}(${args.join(", ")});\n`
  const [old, fresh] = yield* all([before, after].map((each) => probe(at, [opening, ...tests(each), "}"])))
  return !!old?.some((errors, index) => errors.length === 0 && fresh?.[index]?.length !== 0)
}

/** Whether some right call of a revised overload would get a worse type, or none. */
export function* hurtsRightCalls(at: Anchor, revisions: ReadonlyArray<Revision>): Inquiry<boolean> {
  const trials = revisions.flatMap(({ after, before, style }) =>
    style === "dataLast" && before ? [before, after].map((each) => getsWorse(at, uncurry(each), before, after)) : []
  )
  return (yield* all(trials)).includes(true)
}
