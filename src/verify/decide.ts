import { type Candidate, candidatesFor, isNameable, keyOf } from "../rewrite/candidate.ts"
import { merge } from "../sites/overloads.ts"
import { fingerprint, printSignature, type Signature } from "../sites/signature.ts"
import type { Site } from "../sites/site.ts"
import { countAny, isWritable, normalize, rename } from "../sites/type-text.ts"
import { added, byMessage, type Diagnostic, reasonFor } from "./checker.ts"
import { compare, keptAny, looseness, targetsOf } from "./compare.ts"
import { all, type Inquiry, known } from "./inquiry.ts"
import { type Doubt, type Outcome, skipped } from "./outcome.ts"
import { annotatedSignature, ownSignature, signatureUnder } from "./own-signature.ts"
import { assignability, bodyErrors, disjointSlot, existingErrors, isAnyBody } from "./probes.ts"

// Picks the best candidate for a site. Whatever is picked is compiled once more, as the exact text to be written.

export interface Terms {
  readonly keepAnnotations: boolean
  readonly isThorough: boolean
  /** The compiler's reason against each candidate whose exact text has failed, by `keyOf`. */
  readonly refused: ReadonlyMap<string, string>
  /** The errors that the body has already, once they are known. */
  readonly existing?: ReadonlyArray<Diagnostic>
}

/** Why a way to a proof led nowhere. There is no cause where it offered no candidate. */
interface Failure {
  readonly cause: string | undefined
}

type Trial =
  | { readonly candidate: Candidate; readonly fitsAsAnnotated: boolean }
  | { readonly candidate?: undefined; readonly fitsAsAnnotated?: undefined; readonly cause: string | undefined }

/** The first candidate that adds no error to the body. */
function* firstThatCompiles(site: Site, candidates: ReadonlyArray<Candidate>, terms: Terms): Inquiry<Trial> {
  const { existing = [], refused } = terms
  const open = candidates.filter((candidate) => !refused.has(keyOf(candidate)))
  const errors = yield* all(open.map((candidate) => bodyErrors(site, candidate)))
  const first = errors.map((found) => added(existing, found, byMessage)[0])
  const candidate = open.find((_, index) => !first[index])
  const last = candidates.at(-1)
  return candidate ?
    { candidate, fitsAsAnnotated: open.at(-1) === last && !first.at(-1) }
    : { cause: last && (refused.get(keyOf(last)) ?? reasonFor(first.at(-1)!)) }
}

/** Whether the body's annotations repeat the signature, so that a trial has nothing to add to the final check. */
const repeats = ({ body, suppression }: Site, signature: Signature): boolean =>
  !suppression && !!body.literal?.result && fingerprint(annotatedSignature(body.literal)) === fingerprint(signature)

function* tryImpl(site: Site, impl: Signature, terms: Terms): Inquiry<Trial> {
  const candidates = isWritable(printSignature(impl)) ? candidatesFor(site, impl, terms.keepAnnotations) : []
  const [first] = candidates
  return first && !terms.isThorough && terms.refused.size === 0 && repeats(site, impl)
    ? { candidate: first, fitsAsAnnotated: true }
    : yield* firstThatCompiles(site, candidates, terms)
}

/** The `declared` proof. Annotations that contradict the declaration are never dropped to reach it. */
function* proveDeclared(
  site: Site,
  overload: Signature,
  terms: Terms
): Inquiry<Outcome | Failure> {
  const [trial, isAny, reading] = yield* all([
    tryImpl(site, overload, terms),
    isAnyBody(site),
    // The checker's words for a type from elsewhere can mean something else here.
    overload.standIn ? assignability(site, printSignature(overload), overload.standIn) : known(undefined)
  ])
  const { candidate } = trial
  // Without a candidate, the next proof finds any contradiction.
  if (candidate && !trial.fitsAsAnnotated && site.body.literal) {
    const own = annotatedSignature(site.body.literal)
    const slot = yield* disjointSlot(site, own, overload)
    if (slot !== undefined) return skipped({ kind: "contradiction", overload, own, slot, isTotal: true })
  }
  if (!candidate || reading && !reading.holds) return { cause: candidate ? undefined : trial.cause }
  return {
    status: "rewritten",
    proof: "declared",
    candidate,
    doubt: isAny ? { kind: "any", where: "it" } : keptAny(site, candidate)
  }
}

/** The `covers` and `compatible` proofs, with `impl` as the body's signature. */
function* proveThrough(site: Site, impl: Signature, terms: Terms): Inquiry<Outcome | Failure> {
  const [trial, { covers, doubt }] = yield* all([tryImpl(site, impl, terms), compare(site, impl)])
  if (doubt?.kind === "contradiction") return skipped(doubt)
  if (!trial.candidate) return trial
  const loose = looseness(impl, targetsOf(site)) ?? keptAny(site, trial.candidate)
  return {
    status: "rewritten",
    proof: covers && !loose ? "covers" : "compatible",
    candidate: trial.candidate,
    doubt: doubt ?? loose
  }
}

/** Whether the checker inferred an `any` that the author did not write. */
const addsAny = ({ body, text }: Site, own: Signature): boolean =>
  countAny(printSignature(own)) >
  (body.literal ? countAny(text.slice(body.literal.head.start, body.literal.head.end)) : 0)

/** A result that the checker inferred is loosened where it has an `any`, or cannot be written down. */
const withWritableResult = (own: Signature): Signature => ({
  ...own,
  result: isWritable(own.result) ? rename(own.result, (name) => name === "any" ? "unknown" : undefined) : "unknown"
})

/** For a body that has no signature of its own: the most general overload, or all of them merged. */
function* proveBorrowed(site: Site, terms: Terms): Inquiry<Outcome | Failure> {
  const targets = targetsOf(site)
  const general = [...targets.slice(-1), ...targets.length > 1 ? [merge(targets) ?? []].flat() : []].map((each) => ({
    ...each,
    standIn: undefined
  }))
  const inferred = yield* all(general.map((context) => signatureUnder(site, context)))
  const impls = [...general, ...inferred.flatMap((each) => each ? withWritableResult(each) : [])]
  const results = yield* all(impls.map((impl) => proveThrough(site, impl, terms)))
  const outcomes = results.flatMap((result) => "status" in result ? result : [])
  // Overloads may contradict each other. Only what the widest signature shows is the body's own doing.
  const widest = results.at(-1)
  if (widest && "status" in widest && widest.status === "skipped") return widest
  const rewrites = outcomes.filter((outcome) => outcome.status === "rewritten")
  return rewrites.find(({ proof }) => proof === "covers") ?? rewrites[0] ?? widest ?? { cause: undefined }
}

function* decideDeclared(site: Site, terms: Terms): Inquiry<Outcome> {
  if (!isNameable(site)) return skipped({ kind: "unnameable" })
  const { dataFirst } = site.overloads
  const declared = dataFirst.length === 1 ? yield* proveDeclared(site, dataFirst[0]!, terms) : { cause: undefined }
  if ("status" in declared) return declared

  const own = yield* ownSignature(site)
  const impl = own && (site.body.literal?.result ? own : withWritableResult(own))
  const proved = impl && !addsAny(site, impl) ? yield* proveThrough(site, impl, terms) : { cause: undefined }
  if ("status" in proved) return proved

  const { literal } = site.body
  const written = own ?? (literal && annotatedSignature(literal))
  const doubt = written && (yield* compare(site, written)).doubt
  if (doubt?.kind === "contradiction") return skipped(doubt)
  const borrowed = yield* proveBorrowed(site, terms)
  if ("status" in borrowed) return borrowed
  const cause = proved.cause ?? declared.cause ?? borrowed.cause
  return skipped(
    cause && !cause.startsWith("Cannot find name") ? { kind: "does-not-compile", cause } : { kind: "unnameable" }
  )
}

function* decideUndeclared(site: Site, terms: Terms): Inquiry<Outcome> {
  const untyped = (cause: string) => skipped({ kind: "untyped", cause })
  const [own] = site.overloads.dataFirst
  if (site.declaration.reach === "site") return untyped("the type around it has no call signatures")
  if (!own) return untyped("its body has no single signature with typed parameters")
  if (addsAny(site, own)) return untyped("the type of its body has an inferred `any`")
  const trial = yield* tryImpl(site, own, terms)
  return trial.candidate
    ? { status: "rewritten", proof: "declared", candidate: trial.candidate }
    : untyped(
      trial.cause ? `writing them causes an error: ${trial.cause}` : "the types of its body cannot be written here"
    )
}

function* decideExplicit(site: Site, terms: Terms): Inquiry<Outcome> {
  const [impl, overloaded] = site.impl
  const { dataFirst } = site.overloads
  if (!impl || overloaded || site.unresolved) return { status: "explicit" }
  const { covers, doubt } = yield* compare(site, impl)
  const { dataLast, hasExtras } = site.typeArguments!
  const namesDeclaration = normalize(dataLast.text) === normalize(site.declaredName ?? "")
  if (!covers && namesDeclaration && !hasExtras && dataFirst.length === 1 && site.suppression !== "file") {
    const result = yield* proveDeclared(site, dataFirst[0]!, terms)
    if ("status" in result && result.status === "rewritten") return result
  }
  const loose: Doubt | undefined = looseness(impl, targetsOf(site)) ?? keptAny(site, { annotations: "kept", impl })
  return { status: "explicit", doubt: doubt ?? loose }
}

export function* decide(site: Site, terms: Terms): Inquiry<Outcome> {
  if (site.ignored === "all") return { status: "skipped", reason: "ignored" }
  if (site.typeArguments) return yield* decideExplicit(site, terms)
  if (site.suppression === "file") return skipped({ kind: "unchecked" })
  if (site.unresolved) return skipped({ kind: "unresolved", reference: site.unresolved })
  const decideWith = site.isDeclared ? decideDeclared : decideUndeclared
  const outcome = yield* decideWith(site, terms)

  // Few bodies have errors of their own, so these are asked for only where they may have been in the way.
  const existing = outcome.status === "skipped" ? yield* existingErrors(site) : []
  return existing.length > 0 ? yield* decideWith(site, { ...terms, existing }) : outcome
}
