import { all, type Inquiry, known } from "../probe/inquiry.ts"
import { assignability, disjointSlot, typeOf } from "../probe/probes.ts"
import { keyOf } from "../rewrite/candidate.ts"
import { annotatedSignature } from "../sites/annotations.ts"
import type { Site } from "../sites/site.ts"
import { isWritable } from "../types/names.ts"
import { printSignature, type Signature } from "../types/signature.ts"
import { merge } from "../types/styles.ts"
import { isKeyword, keyword, mapTree } from "../types/type.ts"
import { type Failure, type ProofOptions, tryImpl } from "./attempt.ts"
import { compare, keptAny, looseness, targetsOf } from "./compare.ts"
import { signatureUnder } from "./own-signature.ts"
import { skipped, type Verdict } from "./verdict.ts"

// The ways to tie a body to its declaration. Each ends in a verdict, or fails and leaves the site to the next.

/** The `declared` proof. Annotations that contradict the declaration are never dropped to reach it. */
export function* proveDeclared(site: Site, overload: Signature, options: ProofOptions): Inquiry<Verdict | Failure> {
  const [attempt, reading] = yield* all([
    tryImpl(site, overload, options),
    // The checker's words for a type from elsewhere can mean something else here.
    overload.standIn ? assignability(site, printSignature(overload), overload.standIn) : known(undefined)
  ])
  if (reading && !reading.holds) return { status: "failed" }
  if (attempt.status === "failed") return attempt
  if (!attempt.fitsAsAnnotated && site.body.literal) {
    const own = annotatedSignature(site.body.literal)
    const slot = yield* disjointSlot(site, own, overload)
    if (slot !== undefined) return skipped({ kind: "contradiction", overload, own, slot, isTotal: true })
  }
  return {
    status: "rewritten",
    proof: "declared",
    candidate: attempt.candidate,
    doubt: keptAny(site, attempt.candidate)
  }
}

/** The `covers` and `compatible` proofs, with `impl` as the body's signature. */
export function* proveThrough(site: Site, impl: Signature, options: ProofOptions): Inquiry<Verdict | Failure> {
  const [attempt, { covers, doubt }] = yield* all([tryImpl(site, impl, options), compare(site, impl)])
  if (doubt?.kind === "contradiction") return skipped(doubt)
  if (attempt.status === "failed") return attempt
  const loose = looseness(impl, targetsOf(site)) ?? keptAny(site, attempt.candidate)
  return {
    status: "rewritten",
    proof: covers && !loose ? "covers" : "compatible",
    candidate: attempt.candidate,
    doubt: doubt ?? loose
  }
}

/** A result that the checker inferred is loosened where it has an `any`, or cannot be written down. */
export const withWritableResult = (own: Signature): Signature => ({
  ...own,
  result: isWritable(own.result)
    ? mapTree(own.result, (node) => isKeyword(node, "any") ? keyword("unknown") : node)
    : keyword("unknown")
})

/** For a body that has no signature of its own: the most general overload, or all of them merged. */
export function* proveBorrowed(site: Site, options: ProofOptions): Inquiry<Verdict | Failure> {
  const targets = targetsOf(site)
  const general = [targets.at(-1), targets.length > 1 ? merge(targets) : undefined]
    .flatMap((each) => each ? { ...each, standIn: undefined } : [])
  const inferred = yield* all(general.map((context) => signatureUnder(site, context)))
  const impls = [...general, ...inferred.flatMap((each) => each ? withWritableResult(each) : [])]
  const results = yield* all(impls.map((impl) => proveThrough(site, impl, options)))
  // Overloads may contradict each other, so only what the widest signature shows is the body's own doing. And that
  // only if the body compiles with it: what is inferred from a body with errors means little.
  const widest = results.at(-1) ?? { status: "failed" }
  if (widest.status === "skipped") {
    const attempt = yield* tryImpl(site, impls.at(-1)!, options)
    return attempt.status === "failed" ? attempt : widest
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
  options: ProofOptions
): Inquiry<Verdict | Failure> {
  const targets = targetsOf(site)
  const results = yield* all(
    targets.map((target) => all(signatures.map((own) => assignability(site, printSignature(own), typeOf(target)))))
  )
  const missed = results.findIndex((attempts) => !attempts.some(({ holds }) => holds))
  const declared = missed < 0 && site.overloads.dataFirst.length === 1
    ? yield* proveDeclared(site, targets[0]!, options)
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
  if (!site.body.name || options.refused.has(keyOf(candidate))) {
    return { status: "failed", cause: options.refused.get(keyOf(candidate)) }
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
