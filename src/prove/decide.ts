import { existingErrors } from "../probe/body.ts"
import { all, type Inquiry, known, probe } from "../probe/inquiry.ts"
import { coversAll, isRejected, ownSignature, targetsOf } from "../resolve/own-signature.ts"
import { type Candidate, isNameable } from "../rewrite/candidate.ts"
import { lacksAnnotations, writtenTypes } from "../sites/annotations.ts"
import { isIgnored } from "../sites/directives.ts"
import type { Site } from "../sites/site.ts"
import { fingerprint, haveOneForm, isSameType } from "../types/fingerprint.ts"
import { functionType, type Signature, signaturesOf } from "../types/signature.ts"
import { type DataLast, uncurry } from "../types/styles.ts"
import { countAny } from "../types/type.ts"
import { keptAny, vaguerPlace } from "../verdict/any-doubts.ts"
import { doubtsAbout } from "../verdict/doubts.ts"
import { type Doubt, isMismatch, type Rewritten, skipped, type Verdict } from "../verdict/verdict.ts"
import { type Failure, type ProofOptions, tryImpl } from "./attempt.ts"
import { proveDeclared, proveOverloaded, proveThrough, proveTightest, withWritableResult } from "./proofs.ts"

// Chooses the `Impl` for a site. docs/contributing.md gives the order. `confirm` then compiles the rewrite itself.

const notTried: Failure = { status: "failed" }

const giveUp = ({ cause, isArity = false }: Failure): Verdict =>
  skipped(
    cause && !cause.startsWith("Cannot find name")
      ? { kind: "does-not-compile", cause, isArity }
      : { kind: "unnameable" }
  )

/** Whether the checker inferred an `any` that the author did not write at the site. */
const addsAny = ({ body: { literal } }: Site, own: Signature): boolean =>
  countAny(functionType(own)) > (literal ? writtenTypes(literal).reduce((sum, type) => sum + countAny(type), 0) : 0)

const hasOneOverload = ({ overloads }: Site): boolean =>
  overloads.dataFirst.length === 1 && overloads.either.length === 0

const tryDeclared = (site: Site, options: ProofOptions): Inquiry<Rewritten | Failure> => {
  const { bodySignatures = [], overloads: { dataFirst } } = site
  if (bodySignatures.length > 1) return proveOverloaded(site, bodySignatures, options)
  return hasOneOverload(site) ? proveDeclared(site, dataFirst[0]!, options) : known(notTried)
}

/** Whether only the annotations record something, such as an error. They then become the `Impl`. */
const isOnRecord = (doubt: Doubt | undefined): boolean =>
  doubt?.kind === "fault" && (doubt.excuse === "annotation" || doubt.excuse === "narrower")

/** Tries the declared signature, then the body's own, and then signatures that are derived from the overloads. */
function* decideDeclared(site: Site, options: ProofOptions): Inquiry<Verdict> {
  const { declared, doubts: { doubt, stale } } = yield* all({
    doubts: doubtsAbout(site, options),
    declared: isNameable(site) ? tryDeclared(site, options) : known(undefined)
  })
  if (isMismatch(doubt)) return skipped(doubt)
  if (!declared) return skipped({ kind: "unnameable" })
  if (declared.status === "rewritten" && !isOnRecord(doubt)) {
    return { ...declared, doubt: doubt ?? declared.doubt, stale }
  }

  const own = yield* ownSignature(site)
  const impl = own && (site.body.literal?.result ? own : withWritableResult(own))
  const isNarrower = doubt?.kind === "fault" && doubt.excuse === "narrower"
  const proved = impl && isOnRecord(doubt)
    ? yield* proveThrough(site, impl, isNarrower ? { ...options, keepAnnotations: true } : options)
    : yield* proveTightest(site, impl && !addsAny(site, impl) ? impl : undefined, options)
  if (proved.status === "rewritten") return { ...proved, doubt: doubt ?? proved.doubt, stale }
  if (proved.checksNothing) {
    return { status: "skipped", reason: "checks-nothing", doubt: doubt ?? (own && vaguerPlace(own, targetsOf(site))) }
  }
  const verdict = giveUp(declared.status === "failed" && declared.cause ? declared : proved)
  return { ...verdict, doubt: doubt ?? verdict.doubt }
}

/** The rewrite that ties the body to the overloads of its public copy, if nothing is in doubt between the two. */
function* withPublicType(site: Site, options: ProofOptions): Inquiry<Rewritten | undefined> {
  if (!site.publicType || options.refused?.has(site.publicType.type.text)) return undefined
  const { overloads, type } = site.publicType
  const verdict = yield* decideDeclared({ ...site, overloads, declaredName: type, isDeclared: true }, options)
  return verdict.status === "rewritten" && !verdict.doubt && !verdict.stale
    ? { ...verdict, candidate: { ...verdict.candidate, publicType: type.text } }
    : undefined
}

function* decideUndeclared(site: Site, options: ProofOptions): Inquiry<Verdict> {
  const tied = yield* withPublicType(site, options)
  if (tied) return tied
  const untyped = (cause: string, remedy = "Declare them by hand", detail?: string) =>
    skipped({ kind: "untyped", cause, remedy, detail })
  const { dataFirst: [own], dataLast: [last] } = site.overloads
  if (site.declaration.reach === "site") {
    return untyped("the type around it has no call signatures", "Move it to a const of its own")
  }
  const annotate = lacksAnnotations(site.body) ? "Annotate the body" : undefined
  if (!own) return untyped("its body has no single signature with typed parameters", annotate)
  if (!last) return untyped("no data-last overload follows from the signature of its body")
  if (addsAny(site, own)) return untyped("the type of its body has an inferred `any`", annotate)
  const attempt = yield* tryImpl(site, own, options)
  if (attempt.status === "passed") return { status: "rewritten", proof: "declared", candidate: attempt.candidate }
  return untyped(
    attempt.cause ? "writing them causes an error" : "the types of its body cannot be written here",
    undefined,
    attempt.cause
  )
}

/** Whether its `typeof` is of another name, as in a site that was copied from its neighbour. */
const namesNeighbour = ({ declaration, declaredName, typeArguments }: Site): boolean => {
  const { type } = typeArguments!.dataLast
  return type.kind === "query" && !!declaration.type && !!declaredName &&
    ![declaredName, declaration.type.type].some((each) => isSameType(each, type))
}

/** Whether its first type argument names something that is gone, such as a factory that was renamed by hand. */
function* namesNothing(site: Site): Inquiry<boolean> {
  const { type } = site.typeArguments!.dataLast
  if (!site.declaredName || isSameType(type, site.declaredName) || signaturesOf(type)) return false
  return !!(yield* probe(site, [{ test: `null! as ${type.text}` }]))?.[0]?.length
}

/** Whether the site has the form that the default style writes. */
export const hasOurTypeArguments = ({ declaredName, typeArguments }: Site): boolean =>
  !!typeArguments && !!declaredName && isSameType(typeArguments.dataLast.type, declaredName)

/** Whether the body and the data-first overload have gained or lost a parameter, which `Impl` has not. */
const hasOldList = (site: Site): boolean => {
  const count = site.body.code?.literal.parameters.length
  return hasOneOverload(site) && site.overloads.dataFirst[0]!.parameters.length === count &&
    site.impl[0]!.parameters.length !== count
}

/** A new rewrite for a site whose type arguments have fallen behind its declaration or its body. */
function* refresh(
  site: Site,
  { covers, isMisnamed, rejected }: Record<"covers" | "isMisnamed" | "rejected", boolean>,
  options: ProofOptions
): Inquiry<Verdict | Failure> {
  if (rejected) return yield* decideDeclared(site, options)
  const fresh = site.impl.length === 1 && (isMisnamed || !covers || hasOldList(site))
    ? yield* tryDeclared(site, options)
    : notTried
  return fresh.status === "failed" && isMisnamed ? yield* proveThrough(site, site.impl[0]!, options) : fresh
}

/** A site with type arguments is judged like any other. It is rewritten only where they have fallen behind. */
function* decideExplicit(site: Site, options: ProofOptions): Inquiry<Verdict> {
  if (site.unresolved) return { status: "explicit", doubt: { kind: "unresolved", reference: site.unresolved } }
  const [impl] = site.impl
  if (!impl) return { status: "explicit", ...yield* doubtsAbout(site, options) }
  const { covers, doubts, isMisnamed, rejected } = yield* all({
    isMisnamed: namesNeighbour(site) ? known(true) : namesNothing(site),
    doubts: doubtsAbout(site, options),
    rejected: isRejected(site),
    covers: coversAll(site, site.impl)
  })
  const isOurs = (isMisnamed || hasOurTypeArguments(site)) && !site.typeArguments!.hasExtras
  if (isOurs && site.suppression !== "file" && !isMismatch(doubts.doubt) && !isOnRecord(doubts.doubt)) {
    const fresh = yield* refresh(site, { covers, isMisnamed, rejected }, options)
    if (fresh.status === "rewritten") return { ...fresh, doubt: doubts.doubt ?? fresh.doubt }
  }
  const vague = site.impl.length > 1
    ? undefined
    : vaguerPlace(impl, targetsOf(site)) ?? keptAny(site, { annotations: "kept", impl })
  return { status: "explicit", ...doubts, doubt: doubts.doubt ?? vague, isRejected: rejected }
}

export function* decide(site: Site, options: ProofOptions): Inquiry<Verdict> {
  if (isIgnored(site)) return { status: "skipped", reason: "ignored" }
  if (site.typeArguments) return yield* decideExplicit(site, options)
  if (site.suppression === "file") return skipped({ kind: "unchecked" })
  if (site.unresolved) return skipped({ kind: "unresolved", reference: site.unresolved })
  const decideWith = site.isDeclared ? decideDeclared : decideUndeclared
  const verdict = yield* decideWith(site, options)
  // The body may have failed for an error that it has anyway. That is rare, so it is only asked now.
  const existing = verdict.status === "skipped" ? yield* existingErrors(site) : []
  return existing.length > 0 ? yield* decideWith(site, { ...options, existing }) : verdict
}

/** The site's rewrite with the `declared` proof, if it has one. For a site that is migrated already, it is made anew. */
export function* asDeclared(site: Site, verdict: Verdict, options: ProofOptions): Inquiry<Rewritten | undefined> {
  if (verdict.status === "rewritten") return verdict.proof === "declared" ? verdict : undefined
  const { doubt, isRejected: rejected, stale } = verdict
  const [impl] = site.impl
  const isBlind = site.unresolved || site.suppression === "file"
  if (!impl || isBlind || rejected || isMismatch(doubt) || isOnRecord(doubt)) return undefined
  if (site.impl.length === 1 && fingerprint(impl) === fingerprint(site.overloads.dataFirst[0]!)) {
    return { status: "rewritten", proof: "declared", candidate: { impl, annotations: "kept" }, doubt, stale }
  }
  const fresh = doubt || stale ? notTried : yield* tryDeclared(site, { ...options, keepAnnotations: true })
  return fresh.status === "rewritten" && fresh.proof === "declared" && !fresh.doubt ? fresh : undefined
}

/**
 * The `Impl` for a migrated site whose data-last overloads have just followed the data-first one, unless it has that. One
 * that says what the `old` overloads did is behind too, although the body may compile with it. The body keeps its text.
 */
export function* implAfterEdit(
  site: Site,
  old: ReadonlyArray<DataLast>,
  given: ProofOptions
): Inquiry<Candidate | undefined> {
  const [[impl], [first]] = [site.impl, site.overloads.dataFirst]
  if (!impl || !first || !hasOurTypeArguments(site) || site.typeArguments!.hasExtras) return undefined
  const options = { ...given, keepAnnotations: true }
  const isOld = !haveOneForm(impl, first) && old.some((each) => haveOneForm(impl, uncurry(each)))
  const fresh = isOld ? yield* tryDeclared(site, options) : notTried
  const verdict = fresh.status === "rewritten" ? fresh : yield* decide(site, options)
  return verdict.status === "rewritten" ? verdict.candidate : undefined
}
