import type { Diagnostic } from "../compiler/diagnostics.ts"
import { bodyFits, bodyTakes } from "../probe/body.ts"
import { all, type Inquiry, known } from "../probe/inquiry.ts"
import { withPrivateTypes } from "../probe/private-types.ts"
import { assignability, disjointPosition, type Position, typeOf } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { fingerprint } from "../types/fingerprint.ts"
import { typeParameterNamed, withAnyResult, withConstraints } from "../types/instances.ts"
import { printSignature, type Signature } from "../types/signature.ts"
import { merge, uncurry } from "../types/styles.ts"
import { childrenOf, some } from "../types/type.ts"
import { findLoss, type Loss } from "./lost-members.ts"
import { findRefusal } from "./refusals.ts"
import { type Doubt, isMismatch } from "./verdict.ts"

// Why a body's own signature does not satisfy the declaration, and whether that is a bug, a doubt or an idiom.

/** The overloads that the body has to satisfy. Without a data-first one, the data-last ones say the same. */
export const targetsOf = ({ overloads }: Site): ReadonlyArray<Signature> =>
  overloads.dataFirst.length > 0 ? overloads.dataFirst : overloads.dataLast.map(uncurry)

/** One overload at a time: against an overloaded type, TypeScript erases type parameters to `any`. */
export const satisfies = (site: Site, own: Signature, overload: Signature): ReturnType<typeof assignability> =>
  fingerprint(own) === fingerprint(overload)
    ? known({ holds: true, cause: "" })
    : assignability(site, printSignature(own), typeOf(overload))

/** Two results with nothing in common may differ only in a member inside them, as `Effect<A, B>` and `Effect<A, C>` do. */
export const liesWithin = (loss: Loss | undefined, position: Position): boolean =>
  position === "result" && !!loss && loss.evidence !== "hidden" && loss.members.every(({ key }) => key !== "")

/** What a loss amounts to. An argument's own error or requirement is lost for sure; any other may be out of date. */
export const doubtFor = (loss: Loss): Doubt | undefined => {
  const fromArguments = loss.members.filter(({ type }) => typeParameterNamed(loss.overload, type))
  if (loss.evidence === "shown") return { kind: "lost", ...loss }
  if (loss.evidence === "hidden" && fromArguments.length > 0) return { kind: "lost", ...loss }
  return loss.evidence === "stale" ? undefined : { kind: "maybe-lost", ...loss }
}

/** Whether the result is worked out from the arguments' types, so that no body could have it without a cast. */
function* isComputed(site: Site, own: Signature, overload: Signature): Inquiry<boolean> {
  if (some(overload.result, ({ kind }) => kind === "conditional" || kind === "mapped")) return true
  if (typeParameterNamed(overload, overload.result) || !overload.typeParameters.some(({ constraint }) => constraint)) {
    return false
  }
  const instance = withConstraints(overload)
  const { holds } = yield* assignability(site, printSignature(own), printSignature(instance))
  return holds !== false ||
    !(yield* disjointPosition(site, { ...own, parameters: [] }, instance)) && dependsOnConstraint(overload)
}

const dependsOnConstraint = (overload: Signature): boolean =>
  some(
    overload.result,
    (node) =>
      node.kind === "reference" && childrenOf(node).some((each) => typeParameterNamed(overload, each)?.constraint)
  )

/** A body that is annotated for one overload often serves the others all the same. Only its code can tell. */
function* failsAt(
  site: Site,
  overload: Signature,
  position: Position,
  existing?: ReadonlyArray<Diagnostic>
): Inquiry<boolean> {
  if (position === "result") return !(yield* bodyFits(site, overload, existing))
  const signatures = [overload, merge(targetsOf(site)) ?? overload]
  return (yield* all(signatures.map((each) => bodyTakes(site, each, existing)))).every((takes) => takes === false)
}

function* faultAt(
  site: Site,
  own: Signature,
  overload: Signature,
  hasGeneral: boolean,
  existing?: ReadonlyArray<Diagnostic>
): Inquiry<Doubt | undefined> {
  const isOnly = targetsOf(site).length === 1
  const refusal = function*() {
    const isTaken = (yield* satisfies(site, own, withAnyResult(overload))).holds
    return isTaken ? undefined : yield* findRefusal(site, overload, existing, own)
  }
  const [position, loss, refused] = yield* all([
    disjointPosition(site, own, overload),
    findLoss(site, own, overload, existing),
    refusal()
  ])
  const isContradicted = position !== undefined && (isOnly || (yield* failsAt(site, overload, position, existing)))
  const isOfArguments = loss?.members.some(({ type }) => typeParameterNamed(overload, type))
  // An overload that the body satisfies declares all that it can give, if under another name.
  const doubt = loss && (isOfArguments || !hasGeneral) ? doubtFor(loss) : undefined
  if (isContradicted && !liesWithin(loss, position)) {
    return { kind: "contradiction", overload, own, position }
  }
  return doubt?.kind === "lost" ? doubt : refused ? { kind: "refused", overload, ...refused } : doubt
}

/** A second look, for a body whose result cannot be named at the site. */
function* privateMismatch(
  site: Site,
  own: Signature,
  existing?: ReadonlyArray<Diagnostic>
): Inquiry<Doubt | undefined> {
  const declaring = yield* withPrivateTypes(site, own)
  const doubt = declaring && (yield* diagnose(declaring, own, existing))
  return isMismatch(doubt) ? doubt : undefined
}

/** Nothing where the body is sound, or where no body could show that it is. */
export function* diagnose(
  site: Site,
  own: Signature,
  existing?: ReadonlyArray<Diagnostic>
): Inquiry<Doubt | undefined> {
  const targets = targetsOf(site)
  const results = yield* all(targets.map((overload) => satisfies(site, own, overload)))
  const missed = targets.filter((_, index) => !results[index]!.holds)
  const hasGeneral = missed.length < targets.length
  const [faults, [takes], computed] = yield* all([
    all(missed.map((overload) => faultAt(site, own, overload, hasGeneral, existing))),
    all(missed.slice(0, 1).map((overload) => satisfies(site, own, withAnyResult(overload)))),
    all(missed.map((overload) => targets.length > 1 ? known(true) : isComputed(site, own, overload)))
  ])
  const doubts = faults.filter((each) => each !== undefined)
  const unproven = missed.find((_, index) => !computed[index])
  const mismatch = doubts.find(isMismatch) ??
    (results.some(({ holds }) => holds === undefined) ? yield* privateMismatch(site, own, existing) : undefined)
  return mismatch ?? doubts[0] ??
    (unproven &&
      {
        kind: "unproven",
        overload: unproven,
        own,
        isOfResult: !!takes!.holds,
        cause: results[targets.indexOf(unproven)]!.cause
      })
}
