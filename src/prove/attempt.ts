import { byMessage, type Diagnostic, reasonFor } from "../compiler/diagnostics.ts"
import { bodyErrors } from "../probe/body.ts"
import { type Inquiry, paired } from "../probe/inquiry.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import { type Candidate, candidateKey, candidatesFor } from "../rewrite/candidate.ts"
import type { Site } from "../sites/site.ts"
import { added } from "../text/added.ts"
import { isWritable } from "../types/names.ts"
import {
  fewestArguments,
  functionType,
  mostArguments,
  type Signature,
  typesOf,
  withoutUnused
} from "../types/signature.ts"

export interface ProofOptions {
  readonly keepAnnotations?: boolean | undefined
  readonly isObvious: Shortcuts["isObvious"]
  /** The compiler's reason against each candidate that has failed as it would be written, by `candidateKey`. */
  readonly refused?: ReadonlyMap<string, string> | undefined
  /** The errors that the body has already, once they are known. */
  readonly existing?: ReadonlyArray<Diagnostic>
}

/** An attempt that has failed. It has no `cause` if its types cannot be written at the site. */
export interface Failure {
  readonly status: "failed"
  readonly cause?: string | undefined
  /** Whether it was the arity that did not fit, so that the body was never compiled. */
  readonly isArity?: boolean
  /** Whether the body compiles with it, as it asks nothing of the body. */
  readonly checksNothing?: boolean
}

interface Success {
  readonly status: "passed"
  readonly candidate: Candidate
}

/** Whether a type is too long to put in a user's file. The checker expands each alias that it cannot name. */
const isSprawling = ({ text }: Site, signature: Signature): boolean =>
  typesOf(signature).some((type) =>
    type.text.split("\n").some((line) => line.length >= 300) && !text.includes(type.text.slice(0, 300))
  )

/** Finds the tidiest candidate with this `Impl` that adds no error to the body. */
export function* tryImpl(site: Site, given: Signature, options: ProofOptions): Inquiry<Success | Failure> {
  const impl = withoutUnused(given)
  const { existing = [], isObvious, keepAnnotations = false, refused } = options
  const { arity } = site.dispatch
  if (!isWritable(functionType(impl), site.text) || isSprawling(site, impl)) return { status: "failed" }
  if (arity !== undefined && (arity < fewestArguments(impl) || arity > mostArguments(impl))) {
    return { status: "failed", cause: `The arity ${arity} is not a number of arguments that it takes.`, isArity: true }
  }
  const candidates = candidatesFor(site, impl, keepAnnotations)
  if (!refused && candidates[0]!.annotations !== "trimmed" && isObvious(site, impl)) {
    return { status: "passed", candidate: candidates[0]! }
  }

  const causeAgainst = function*(candidate: Candidate) {
    if (refused?.has(candidateKey(candidate))) return refused.get(candidateKey(candidate))
    const [error] = added(existing, yield* bodyErrors(site, candidate), byMessage)
    return error && reasonFor(error)
  }
  // The tidiest mostly compiles, and each candidate costs a compilation of the whole body.
  if (!(yield* causeAgainst(candidates[0]!))) return { status: "passed", candidate: candidates[0]! }
  const tried = yield* paired(candidates, causeAgainst)
  const [candidate, cause] = tried.find(([, each]) => !each) ?? tried.at(-1)!
  return cause ? { status: "failed", cause } : { status: "passed", candidate }
}
