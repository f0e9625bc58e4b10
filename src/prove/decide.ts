import { bodyTakes, existingErrors } from "../probe/body.ts"
import { all, type Inquiry, known } from "../probe/inquiry.ts"
import { isNameable } from "../rewrite/candidate.ts"
import { annotatedSignature, writtenTypes } from "../sites/annotations.ts"
import { isIgnored } from "../sites/directives.ts"
import type { Site } from "../sites/site.ts"
import { isSameType } from "../types/fingerprint.ts"
import { functionType, type Signature } from "../types/signature.ts"
import { countAny, isKeyword } from "../types/type.ts"
import { type Failure, type ProofOptions, tryImpl } from "./attempt.ts"
import { diagnose, satisfies, targetsOf } from "./diagnose.ts"
import { keptAny, looseness } from "./looseness.ts"
import { ownSignature, signatureUnder } from "./own-signature.ts"
import {
  generalSignatures,
  proveDeclared,
  proveOverloaded,
  proveThrough,
  proveTightest,
  withWritableResult
} from "./proofs.ts"
import { findRefusal } from "./refusals.ts"
import { type Doubt, isMismatch, skipped, type Verdict } from "./verdict.ts"

// Picks the best candidate for a site. Whatever is picked is compiled once more, as it would be written.

const notTried: Failure = { status: "failed" }

const giveUp = (...failures: Array<Failure>): Verdict => {
  const cause = failures.find((failure) => failure.cause)?.cause
  return skipped(
    cause && !cause.startsWith("Cannot find name") ? { kind: "does-not-compile", cause } : { kind: "unnameable" }
  )
}

/** Whether the checker inferred an `any` that the author did not write at the site. */
const addsAny = ({ body: { literal } }: Site, own: Signature): boolean =>
  countAny(functionType(own)) > (literal ? writtenTypes(literal).reduce((sum, type) => sum + countAny(type), 0) : 0)

const hasOneOverload = ({ overloads }: Site): boolean =>
  overloads.dataFirst.length === 1 && overloads.either.length === 0

function* decideDeclared(site: Site, options: ProofOptions): Inquiry<Verdict> {
  if (!isNameable(site)) return skipped({ kind: "unnameable" })
  const { body: { literal }, bodySignatures, overloads: { dataFirst } } = site
  if (bodySignatures && bodySignatures.length > 1) {
    const result = yield* proveOverloaded(site, bodySignatures, options)
    return result.status === "failed" ? giveUp(result) : result
  }

  const declared = hasOneOverload(site) ? yield* proveDeclared(site, dataFirst[0]!, options) : notTried
  if (declared.status !== "failed") return declared

  const own = yield* ownSignature(site)
  const impl = own && (literal?.result ? own : withWritableResult(own))
  const [doubt, tightest] = yield* all([
    own ? diagnose(site, own, options.existing) : diagnoseBare(site, options),
    proveTightest(site, impl && !addsAny(site, impl) ? impl : undefined, options)
  ])
  if (isMismatch(doubt)) return skipped(doubt)
  if (tightest.status === "failed") return giveUp(declared, tightest)
  // A result that is annotated as `any` says nothing, but the one that is inferred in its place may.
  const isUnmasked = tightest.proof === "compatible" && !!literal?.result && isKeyword(literal.result.type, "any")
  const unmasked = isUnmasked && tightest.candidate.impl &&
    (yield* diagnose(site, tightest.candidate.impl, options.existing))
  if (unmasked && isMismatch(unmasked)) return skipped(unmasked)
  // Where only an annotation knows of a member, that has to stay as the `Impl`.
  const isRecorded = doubt?.kind !== "maybe-lost" || doubt.evidence !== "hidden" || tightest.candidate.impl === impl
  const recorded = isRecorded ? tightest : yield* proveThrough(site, impl!, options)
  if (recorded.status === "failed") return giveUp(recorded)
  return { ...recorded, doubt: (recorded.proof === "covers" ? undefined : doubt) ?? recorded.doubt }
}

/** A body that gets its parameters from the context has the signature that the widest context gives it. */
function* diagnoseBare(site: Site, { existing }: ProofOptions): Inquiry<Doubt | undefined> {
  const { literal } = site.body
  const widest = generalSignatures(site).at(-1)
  if (!widest) return undefined
  const [inferred, takes] = yield* all([signatureUnder(site, widest), bodyTakes(site, widest, existing)])
  const written = literal && annotatedSignature(literal, takes ? inferred : undefined)
  const isAnnotated = literal && writtenTypes(literal).length > 0
  // What is inferred from a body with errors means little.
  if (takes && inferred && !isAnnotated) return yield* diagnose(site, inferred, existing)
  const [doubt, refusals] = yield* all([
    written && isAnnotated ? diagnose(site, written, existing) : known(undefined),
    all(targetsOf(site).map((overload) => takes ? known(undefined) : findRefusal(site, overload, existing)))
  ])
  const index = refusals.findIndex(Boolean)
  return isMismatch(doubt) || index < 0
    ? doubt
    : { kind: "refused", overload: targetsOf(site)[index]!, ...refusals[index]! }
}

function* decideUndeclared(site: Site, options: ProofOptions): Inquiry<Verdict> {
  const untyped = (cause: string, remedy = "Declare them by hand", detail?: string) =>
    skipped({ kind: "untyped", cause, remedy, detail })
  const { dataFirst: [own], dataLast: [last] } = site.overloads
  if (site.declaration.reach === "site") {
    return untyped("the type around it has no call signatures", "Move it to a const of its own")
  }
  if (!own) return untyped("its body has no single signature with typed parameters", "Annotate the body")
  if (!last) return untyped("no data-last overload follows from the signature of its body")
  if (addsAny(site, own)) return untyped("the type of its body has an inferred `any`", "Annotate the body's result")
  const attempt = yield* tryImpl(site, own, options)
  if (attempt.status === "passed") return { status: "rewritten", proof: "declared", candidate: attempt.candidate }
  return untyped(
    attempt.cause ? "writing them causes an error" : "the types of its body cannot be written here",
    undefined,
    attempt.cause
  )
}

function* decideExplicit(site: Site, options: ProofOptions): Inquiry<Verdict> {
  const [impl, overloaded] = site.impl
  const { dataFirst } = site.overloads
  if (site.unresolved) return { status: "explicit", doubt: { kind: "unresolved", reference: site.unresolved } }
  if (!impl) return { status: "explicit" }
  if (overloaded) {
    const result = yield* proveOverloaded(site, site.impl, options)
    return { status: "explicit", doubt: result.status === "failed" ? undefined : result.doubt }
  }
  const [results, doubt] = yield* all([
    all(targetsOf(site).map((each) => satisfies(site, impl, each))),
    diagnose(site, impl)
  ])
  const covers = results.every(({ holds }) => holds)
  const { dataLast, hasExtras } = site.typeArguments!
  const isStale = !covers && site.declaredName && isSameType(dataLast.type, site.declaredName)
  if (isStale && !hasExtras && hasOneOverload(site) && site.suppression !== "file") {
    const result = yield* proveDeclared(site, dataFirst[0]!, options)
    if (result.status === "rewritten") return result
  }
  return {
    status: "explicit",
    doubt: doubt ?? looseness(impl, targetsOf(site)) ?? keptAny(site, { annotations: "kept", impl })
  }
}

export function* decide(site: Site, options: ProofOptions): Inquiry<Verdict> {
  if (isIgnored(site)) return { status: "skipped", reason: "ignored" }
  if (site.typeArguments) return yield* decideExplicit(site, options)
  if (site.suppression === "file") return skipped({ kind: "unchecked" })
  if (site.unresolved) return skipped({ kind: "unresolved", reference: site.unresolved })
  const decideWith = site.isDeclared ? decideDeclared : decideUndeclared
  const verdict = yield* decideWith(site, options)
  // Few bodies have errors of their own, so these are asked for only where they may have been in the way.
  const existing = verdict.status === "skipped" ? yield* existingErrors(site) : []
  return existing.length > 0 ? yield* decideWith(site, { ...options, existing }) : verdict
}

/**
 * A body seems to do without what its annotation says if it calls a site that has lost just that. Such an annotation
 * is the truth, so its site has lost the member too.
 */
export const withInheritedLosses = (
  decided: ReadonlyArray<readonly [Site, Verdict]>
): ReadonlyArray<readonly [Site, Verdict]> => {
  const losing = decided.filter(([, { doubt }]) => doubt?.kind === "lost").map(([{ name }]) => name)
  const next = decided.map((entry): readonly [Site, Verdict] => {
    const [site, verdict] = entry
    const loss = verdict.status === "rewritten" && losing.some((name) => site.body.calls.has(name)) && verdict.stale
    if (!loss) return entry
    const doubt = { kind: "lost", ...loss, evidence: "hidden" } as const
    return [site, site.typeArguments ? { status: "explicit", doubt } : skipped(doubt)]
  })
  return next.every((entry, index) => entry === decided[index]) ? decided : withInheritedLosses(next)
}
