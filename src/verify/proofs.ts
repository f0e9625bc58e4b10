import { keyOf } from "../rewrite/candidate.ts"
import { merge } from "../sites/overloads.ts"
import { printSignature, type Signature } from "../sites/signature.ts"
import type { Site } from "../sites/site.ts"
import { isWritable, rename } from "../sites/type-text.ts"
import { compare, keptAny, looseness, targetsOf } from "./compare.ts"
import { all, type Inquiry, known } from "./inquiry.ts"
import { type Outcome, skipped } from "./outcome.ts"
import { annotatedSignature, signatureUnder } from "./own-signature.ts"
import { assignability, disjointSlot, typeOf } from "./probes.ts"
import { type Failure, type Terms, tryImpl } from "./trial.ts"

// The ways to tie a body to its declaration. Each ends in an outcome, or fails and leaves the site to the next.

/** The `declared` proof. Annotations that contradict the declaration are never dropped to reach it. */
export function* proveDeclared(site: Site, overload: Signature, terms: Terms): Inquiry<Outcome | Failure> {
  const [trial, reading] = yield* all([
    tryImpl(site, overload, terms),
    // The checker's words for a type from elsewhere can mean something else here.
    overload.standIn ? assignability(site, printSignature(overload), overload.standIn) : known(undefined)
  ])
  if (reading && !reading.holds) return { status: "failed" }
  if (trial.status === "failed") return trial
  if (!trial.fitsAsAnnotated && site.body.literal) {
    const own = annotatedSignature(site.body.literal)
    const slot = yield* disjointSlot(site, own, overload)
    if (slot !== undefined) return skipped({ kind: "contradiction", overload, own, slot, isTotal: true })
  }
  return { status: "rewritten", proof: "declared", candidate: trial.candidate, doubt: keptAny(site, trial.candidate) }
}

/** The `covers` and `compatible` proofs, with `impl` as the body's signature. */
export function* proveThrough(site: Site, impl: Signature, terms: Terms): Inquiry<Outcome | Failure> {
  const [trial, { covers, doubt }] = yield* all([tryImpl(site, impl, terms), compare(site, impl)])
  if (doubt?.kind === "contradiction") return skipped(doubt)
  if (trial.status === "failed") return trial
  const loose = looseness(impl, targetsOf(site)) ?? keptAny(site, trial.candidate)
  return {
    status: "rewritten",
    proof: covers && !loose ? "covers" : "compatible",
    candidate: trial.candidate,
    doubt: doubt ?? loose
  }
}

/** A result that the checker inferred is loosened where it has an `any`, or cannot be written down. */
export const withWritableResult = (own: Signature): Signature => ({
  ...own,
  result: isWritable(own.result) ? rename(own.result, (name) => name === "any" ? "unknown" : undefined) : "unknown"
})

/** For a body that has no signature of its own: the most general overload, or all of them merged. */
export function* proveBorrowed(site: Site, terms: Terms): Inquiry<Outcome | Failure> {
  const targets = targetsOf(site)
  const general = [targets.at(-1), targets.length > 1 ? merge(targets) : undefined]
    .flatMap((each) => each ? { ...each, standIn: undefined } : [])
  const inferred = yield* all(general.map((context) => signatureUnder(site, context)))
  const impls = [...general, ...inferred.flatMap((each) => each ? withWritableResult(each) : [])]
  const results = yield* all(impls.map((impl) => proveThrough(site, impl, terms)))
  // Overloads may contradict each other, so only what the widest signature shows is the body's own doing. And that
  // only if the body compiles with it: what is inferred from a body with errors means little.
  const widest = results.at(-1) ?? { status: "failed" }
  if (widest.status === "skipped") {
    const trial = yield* tryImpl(site, impls.at(-1)!, terms)
    return trial.status === "failed" ? trial : widest
  }
  const rewrites = results.filter((result) => result.status === "rewritten")
  return rewrites.find(({ proof }) => proof === "covers") ?? rewrites[0] ?? widest
}

/**
 * For a body that is overloaded itself. TypeScript compares that with `any` for each type parameter, so its
 * signatures are tried one at a time.
 */
export function* proveOverloaded(
  site: Site,
  signatures: ReadonlyArray<Signature>,
  terms: Terms
): Inquiry<Outcome | Failure> {
  const targets = targetsOf(site)
  const results = yield* all(
    targets.map((target) => all(signatures.map((own) => assignability(site, printSignature(own), typeOf(target)))))
  )
  const missed = results.findIndex((attempts) => !attempts.some(({ holds }) => holds))
  const declared = missed < 0 && site.overloads.dataFirst.length === 1
    ? yield* proveDeclared(site, targets[0]!, terms)
    : undefined
  if (declared?.status === "rewritten") return declared

  const overload = targets[missed]
  if (overload) {
    const slots = yield* all(signatures.map((own) => disjointSlot(site, own, overload)))
    if (slots.every((slot) => slot !== undefined)) {
      return skipped({
        kind: "contradiction",
        overload,
        own: signatures[0]!,
        slot: slots[0]!,
        isTotal: targets.length === 1
      })
    }
  }
  const candidate = { impl: signatures.at(-1)!, implName: `typeof ${site.body.name}`, annotations: "kept" } as const
  if (!site.body.name || terms.refused.has(keyOf(candidate))) {
    return { status: "failed", cause: terms.refused.get(keyOf(candidate)) }
  }
  return overload
    ? {
      status: "rewritten",
      proof: "compatible",
      candidate,
      doubt: { kind: "unproven", overload, cause: results[missed]![0]!.cause }
    }
    : { status: "rewritten", proof: "covers", candidate }
}
