import { type Candidate, candidatesFor, keyOf } from "../rewrite/candidate.ts"
import { fewestArguments, fingerprint, mostArguments, printSignature, type Signature } from "../sites/signature.ts"
import type { Site } from "../sites/site.ts"
import { isWritable } from "../sites/type-text.ts"
import { added, byMessage, type Diagnostic, reasonFor } from "./checker.ts"
import { all, type Inquiry } from "./inquiry.ts"
import { annotatedSignature } from "./own-signature.ts"
import { bodyErrors } from "./probes.ts"

export interface Terms {
  readonly keepAnnotations: boolean
  readonly isThorough: boolean
  /** The compiler's reason against each candidate that has failed as it would be written, by `keyOf`. */
  readonly refused: ReadonlyMap<string, string>
  /** The errors that the body has already, once they are known. */
  readonly existing?: ReadonlyArray<Diagnostic>
}

/** Why a way to a proof led nowhere. There is no cause where its types cannot be written. */
export interface Failure {
  readonly status: "failed"
  readonly cause?: string | undefined
}

export type Trial = Failure | {
  readonly status: "passed"
  readonly candidate: Candidate
  readonly fitsAsAnnotated: boolean
}

/** Whether the body's annotations repeat the signature, so that a trial has nothing to add to the final check. */
const repeats = ({ body, suppression }: Site, signature: Signature): boolean =>
  !suppression && !!body.literal?.result && fingerprint(annotatedSignature(body.literal)) === fingerprint(signature)

/** The checker expands each alias that it cannot name. Nobody would merge the longest of what comes out. */
const isSprawling = ({ text }: Site, { parameters, result }: Signature): boolean =>
  [result, ...parameters.map(({ type }) => type)].some((type) =>
    /^.{300}/m.test(type) && !text.includes(type.slice(0, 300))
  )

/** Finds the tidiest candidate with this `Impl` that adds no error to the body. */
export function* tryImpl(site: Site, impl: Signature, terms: Terms): Inquiry<Trial> {
  const { existing = [], isThorough, keepAnnotations, refused } = terms
  const { arity } = site.dispatch
  if (!isWritable(printSignature(impl)) || isSprawling(site, impl)) return { status: "failed" }
  if (arity !== undefined && (arity < fewestArguments(impl) || arity > mostArguments(impl))) {
    return { status: "failed", cause: `The arity ${arity} is not a number of arguments that it takes.` }
  }
  const candidates = candidatesFor(site, impl, keepAnnotations)
  if (!isThorough && refused.size === 0 && repeats(site, impl)) {
    return { status: "passed", candidate: candidates[0]!, fitsAsAnnotated: true }
  }

  const causes = yield* all(candidates.map(function*(candidate) {
    if (refused.has(keyOf(candidate))) return refused.get(keyOf(candidate))
    const [error] = added(existing, yield* bodyErrors(site, candidate), byMessage)
    return error && reasonFor(error)
  }))
  const candidate = candidates.find((_, index) => !causes[index])
  return candidate
    ? { status: "passed", candidate, fitsAsAnnotated: !causes.at(-1) }
    : { status: "failed", cause: causes.at(-1) }
}
