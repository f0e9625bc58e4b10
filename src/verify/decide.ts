import { isNameable } from "../rewrite/candidate.ts"
import { printSignature, type Signature } from "../sites/signature.ts"
import type { Site } from "../sites/site.ts"
import { countAny, normalize } from "../sites/type-text.ts"
import { compare, keptAny, looseness, targetsOf } from "./compare.ts"
import type { Inquiry } from "./inquiry.ts"
import { type Outcome, skipped } from "./outcome.ts"
import { annotatedSignature, ownSignature } from "./own-signature.ts"
import { existingErrors } from "./probes.ts"
import { proveBorrowed, proveDeclared, proveOverloaded, proveThrough, withWritableResult } from "./proofs.ts"
import { type Failure, type Terms, tryImpl } from "./trial.ts"

// Picks the best candidate for a site. Whatever is picked is compiled once more, as it would be written.

const notTried: Failure = { status: "failed" }

const giveUp = (...failures: Array<Failure>): Outcome => {
  const cause = failures.find((failure) => failure.cause)?.cause
  return skipped(
    cause && !cause.startsWith("Cannot find name") ? { kind: "does-not-compile", cause } : { kind: "unnameable" }
  )
}

/** Whether the checker inferred an `any` that the author did not write at the site. */
const addsAny = ({ body: { literal }, text }: Site, own: Signature): boolean =>
  countAny(printSignature(own)) > (literal ? countAny(text.slice(literal.head.start, literal.head.end)) : 0)

function* decideDeclared(site: Site, terms: Terms): Inquiry<Outcome> {
  if (!isNameable(site)) return skipped({ kind: "unnameable" })
  const { body: { literal }, bodySignatures, overloads: { dataFirst } } = site
  if (bodySignatures && bodySignatures.length > 1) {
    const result = yield* proveOverloaded(site, bodySignatures, terms)
    return result.status === "failed" ? giveUp(result) : result
  }

  const declared = dataFirst.length === 1 ? yield* proveDeclared(site, dataFirst[0]!, terms) : notTried
  if (declared.status !== "failed") return declared

  const own = yield* ownSignature(site)
  const impl = own && (literal?.result ? own : withWritableResult(own))
  const through = impl && !addsAny(site, impl) ? yield* proveThrough(site, impl, terms) : notTried
  if (through.status !== "failed") return through

  const written = own ?? (literal && annotatedSignature(literal))
  const doubt = written && (yield* compare(site, written)).doubt
  if (doubt?.kind === "contradiction") return skipped(doubt)
  const borrowed = yield* proveBorrowed(site, terms)
  return borrowed.status === "failed" ? giveUp(through, declared, borrowed) : borrowed
}

function* decideUndeclared(site: Site, terms: Terms): Inquiry<Outcome> {
  const untyped = (cause: string) => skipped({ kind: "untyped", cause })
  const { dataFirst: [own], dataLast: [last] } = site.overloads
  if (site.declaration.reach === "site") return untyped("the type around it has no call signatures")
  if (!own) return untyped("its body has no single signature with typed parameters")
  if (!last) return untyped("no data-last overload follows from the signature of its body")
  if (addsAny(site, own)) return untyped("the type of its body has an inferred `any`")
  const trial = yield* tryImpl(site, own, terms)
  if (trial.status === "passed") return { status: "rewritten", proof: "declared", candidate: trial.candidate }
  return untyped(
    trial.cause ? `writing them causes an error: ${trial.cause}` : "the types of its body cannot be written here"
  )
}

function* decideExplicit(site: Site, terms: Terms): Inquiry<Outcome> {
  const [impl, overloaded] = site.impl
  const { dataFirst } = site.overloads
  if (!impl || site.unresolved) return { status: "explicit" }
  if (overloaded) {
    const result = yield* proveOverloaded(site, site.impl, terms)
    return { status: "explicit", doubt: result.status === "failed" ? undefined : result.doubt }
  }
  const { covers, doubt } = yield* compare(site, impl)
  const { dataLast, hasExtras } = site.typeArguments!
  const isStale = !covers && normalize(dataLast.text) === normalize(site.declaredName ?? "")
  if (isStale && !hasExtras && dataFirst.length === 1 && site.suppression !== "file") {
    const result = yield* proveDeclared(site, dataFirst[0]!, terms)
    if (result.status === "rewritten") return result
  }
  return {
    status: "explicit",
    doubt: doubt ?? looseness(impl, targetsOf(site)) ?? keptAny(site, { annotations: "kept", impl })
  }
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
