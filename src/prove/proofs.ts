import { all, type Inquiry, known } from "../probe/inquiry.ts"
import { isAssignable } from "../probe/probes.ts"
import { inAuthorsWords } from "../resolve/authors-words.ts"
import { coversAll, signatureUnder, targetsOf } from "../resolve/own-signature.ts"
import { candidateKey } from "../rewrite/candidate.ts"
import type { Site } from "../sites/site.ts"
import { isWritable } from "../types/names.ts"
import { elementOf, mostArguments, printSignature, type Signature, typesOf } from "../types/signature.ts"
import { merge } from "../types/styles.ts"
import { isKeyword, keyword, mapTree, type Type, vaguenessOf } from "../types/type.ts"
import { keptAny, vaguerPlace } from "../verdict/any-doubts.ts"
import type { Rewritten } from "../verdict/verdict.ts"
import { type Failure, type ProofOptions, tryImpl } from "./attempt.ts"

// The ways to tie a body to its declaration. Each ends in a rewrite, or fails and leaves the site to the next.

/** The `declared` proof. */
export function* proveDeclared(site: Site, declared: Signature, options: ProofOptions): Inquiry<Rewritten | Failure> {
  const overload = yield* inAuthorsWords(site, declared)
  const { attempt, meansTheSame } = yield* all({
    attempt: tryImpl(site, overload, options),
    // The checker prints a type from another file with names that may mean something else in this one.
    meansTheSame: overload.standIn ? isAssignable(site, printSignature(overload), overload.standIn) : known(true)
  })
  if (!meansTheSame) return { status: "failed" }
  if (attempt.status === "failed") return attempt
  const { candidate } = attempt
  return { status: "rewritten", proof: "declared", candidate, doubt: keptAny(site, candidate) }
}

const isVague = (type: Type): boolean => isKeyword(type, "any", "unknown")

const takesAnything = ({ parameters }: Signature): boolean =>
  parameters.every(({ rest, type }) => isVague(rest && elementOf(type) || type))

/** The `covers` and `compatible` proofs, with `impl` as the body's signature. */
export function* proveThrough(site: Site, given: Signature, options: ProofOptions): Inquiry<Rewritten | Failure> {
  const impl = yield* inAuthorsWords(site, given)
  const targets = targetsOf(site)
  const { attempt, covers } = yield* all({ attempt: tryImpl(site, impl, options), covers: coversAll(site, [impl]) })
  if (attempt.status === "failed") return attempt
  // With any arguments, all that can keep it from covering the overloads is its result.
  const checksNoArgument = [impl, ...site.bodySignatures ?? []].some(takesAnything)
  if (checksNoArgument && (!covers || isVague(impl.result))) return { status: "failed", checksNothing: true }
  const doubt = vaguerPlace(impl, targets) ?? keptAny(site, attempt.candidate)
  const proof = covers && targets.length > 0 && !doubt ? "covers" : "compatible"
  return { status: "rewritten", proof, candidate: attempt.candidate, doubt }
}

/** A result that the checker inferred is loosened where it has an `any`, or cannot be written down. */
export const withWritableResult = (own: Signature): Signature => ({
  ...own,
  result: isWritable(own.result)
    ? mapTree(own.result, (node) => isKeyword(node, "any") ? keyword("unknown") : node)
    : keyword("unknown")
})

/** How much of a signature says nothing. */
const vagueness = (signature: Signature): number => typesOf(signature).reduce((sum, type) => sum + vaguenessOf(type), 0)

/** The most general overload, and all of them merged. */
const generalSignatures = (site: Site): Array<Signature> => {
  const targets = targetsOf(site)
  return [targets.at(-1), targets.length > 1 ? merge(targets) : undefined].flatMap((each) =>
    each ? { ...each, standIn: undefined } : []
  )
}

/**
 * The overloads as candidates for `Impl`, each with its own result and with the body's. The general ones come first.
 */
function* borrowedSignatures(site: Site): Inquiry<Array<Signature>> {
  const needed = site.body.literal?.parameters.filter(({ optional, rest }) => !optional && !rest).length ?? 0
  const targets = targetsOf(site)
  const groups = yield* all([generalSignatures(site), targets.slice(0, -1)].map(function*(group) {
    const contexts = group.filter((each) => targets.length === 1 || mostArguments(each) >= needed)
    const inferred = yield* all(contexts.map((context) => signatureUnder(site, context)))
    return [
      ...contexts.map((each) => ({ ...each, standIn: undefined })),
      ...inferred.flatMap((each) => each ? withWritableResult(each) : [])
    ]
  }))
  return groups.flat()
}

/** The best `Impl` that the body compiles with: its `own` signature, unless that is vaguer than the declaration. */
export function* proveTightest(
  site: Site,
  own: Signature | undefined,
  options: ProofOptions
): Inquiry<Rewritten | Failure> {
  const allowance = Math.max(0, ...targetsOf(site).map(vagueness))
  const first = own && (yield* proveThrough(site, own, options))
  if (first?.status === "rewritten") {
    const isAsPreciseAsDeclared = !first.doubt && vagueness(own!) <= allowance && site.overloads.either.length === 0
    if (first.proof === "covers" || isAsPreciseAsDeclared) return first
  }
  const impls = yield* borrowedSignatures(site)
  const results = [...first ? [first] : [], ...yield* all(impls.map((impl) => proveThrough(site, impl, options)))]
  const rank = ({ candidate, doubt, proof }: Rewritten) =>
    proof === "covers" ? -1 : Math.max(0, vagueness(candidate.impl) - allowance) + (doubt ? 100 : 0)
  const [best] = results.filter((each) => each.status === "rewritten").sort((a, b) => rank(a) - rank(b))
  const failures = results.filter((each) => each.status === "failed")
  return best ?? failures.find(({ checksNothing }) => checksNothing) ?? failures.find(({ cause }) => cause) ??
    { status: "failed" }
}

/**
 * For a body that is overloaded itself. TypeScript compares that with `any` for each type parameter, so its
 * signatures are tried one at a time.
 */
export function* proveOverloaded(
  site: Site,
  signatures: ReadonlyArray<Signature>,
  options: ProofOptions
): Inquiry<Rewritten | Failure> {
  const { dataFirst } = site.overloads
  const covers = yield* coversAll(site, signatures)
  const declared = covers && dataFirst.length === 1 ? yield* proveDeclared(site, dataFirst[0]!, options) : undefined
  if (declared?.status === "rewritten") return declared

  const candidate = { impl: signatures.at(-1)!, implName: `typeof ${site.body.name}`, annotations: "kept" } as const
  const cause = options.refused?.get(candidateKey(candidate))
  return site.body.name && cause === undefined
    ? { status: "rewritten", proof: covers ? "covers" : "compatible", candidate }
    : { status: "failed", cause }
}
