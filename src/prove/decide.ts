import type { Inquiry } from "../probe/inquiry.ts"
import { existingErrors } from "../probe/probes.ts"
import { isNameable } from "../rewrite/candidate.ts"
import { annotatedSignature, writtenTypes } from "../sites/annotations.ts"
import type { Site } from "../sites/site.ts"
import { isSameType } from "../types/fingerprint.ts"
import { functionType, type Signature } from "../types/signature.ts"
import { countAny } from "../types/type.ts"
import { type Failure, type ProofOptions, tryImpl } from "./attempt.ts"
import { compare, keptAny, looseness, targetsOf } from "./compare.ts"
import { ownSignature } from "./own-signature.ts"
import { proveBorrowed, proveDeclared, proveOverloaded, proveThrough, withWritableResult } from "./proofs.ts"
import { skipped, type Verdict } from "./verdict.ts"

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

function* decideDeclared(site: Site, options: ProofOptions): Inquiry<Verdict> {
  if (!isNameable(site)) return skipped({ kind: "unnameable" })
  const { body: { literal }, bodySignatures, overloads: { dataFirst } } = site
  if (bodySignatures && bodySignatures.length > 1) {
    const result = yield* proveOverloaded(site, bodySignatures, options)
    return result.status === "failed" ? giveUp(result) : result
  }

  const declared = dataFirst.length === 1 ? yield* proveDeclared(site, dataFirst[0]!, options) : notTried
  if (declared.status !== "failed") return declared

  const own = yield* ownSignature(site)
  const impl = own && (literal?.result ? own : withWritableResult(own))
  const through = impl && !addsAny(site, impl) ? yield* proveThrough(site, impl, options) : notTried
  if (through.status !== "failed") return through

  const written = own ?? (literal && annotatedSignature(literal))
  const doubt = written && (yield* compare(site, written)).doubt
  if (doubt?.kind === "contradiction") return skipped(doubt)
  const borrowed = yield* proveBorrowed(site, options)
  return borrowed.status === "failed" ? giveUp(through, declared, borrowed) : borrowed
}

function* decideUndeclared(site: Site, options: ProofOptions): Inquiry<Verdict> {
  const untyped = (cause: string) => skipped({ kind: "untyped", cause })
  const { dataFirst: [own], dataLast: [last] } = site.overloads
  if (site.declaration.reach === "site") return untyped("the type around it has no call signatures")
  if (!own) return untyped("its body has no single signature with typed parameters")
  if (!last) return untyped("no data-last overload follows from the signature of its body")
  if (addsAny(site, own)) return untyped("the type of its body has an inferred `any`")
  const attempt = yield* tryImpl(site, own, options)
  if (attempt.status === "passed") return { status: "rewritten", proof: "declared", candidate: attempt.candidate }
  return untyped(
    attempt.cause ? `writing them causes an error: ${attempt.cause}` : "the types of its body cannot be written here"
  )
}

function* decideExplicit(site: Site, options: ProofOptions): Inquiry<Verdict> {
  const [impl, overloaded] = site.impl
  const { dataFirst } = site.overloads
  if (!impl || site.unresolved) return { status: "explicit" }
  if (overloaded) {
    const result = yield* proveOverloaded(site, site.impl, options)
    return { status: "explicit", doubt: result.status === "failed" ? undefined : result.doubt }
  }
  const { covers, doubt } = yield* compare(site, impl)
  const { dataLast, hasExtras } = site.typeArguments!
  const isStale = !covers && site.declaredName && isSameType(dataLast.type, site.declaredName)
  if (isStale && !hasExtras && dataFirst.length === 1 && site.suppression !== "file") {
    const result = yield* proveDeclared(site, dataFirst[0]!, options)
    if (result.status === "rewritten") return result
  }
  return {
    status: "explicit",
    doubt: doubt ?? looseness(impl, targetsOf(site)) ?? keptAny(site, { annotations: "kept", impl })
  }
}

export function* decide(site: Site, options: ProofOptions): Inquiry<Verdict> {
  if (site.ignored === "all") return { status: "skipped", reason: "ignored" }
  if (site.typeArguments) return yield* decideExplicit(site, options)
  if (site.suppression === "file") return skipped({ kind: "unchecked" })
  if (site.unresolved) return skipped({ kind: "unresolved", reference: site.unresolved })
  const decideWith = site.isDeclared ? decideDeclared : decideUndeclared
  const verdict = yield* decideWith(site, options)
  // Few bodies have errors of their own, so these are asked for only where they may have been in the way.
  const existing = verdict.status === "skipped" ? yield* existingErrors(site) : []
  return existing.length > 0 ? yield* decideWith(site, { ...options, existing }) : verdict
}
