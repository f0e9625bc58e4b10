import { bareCode, resultOf } from "../../probe/body.ts"
import { all, every, type Inquiry, known, some } from "../../probe/inquiry.ts"
import { calleeOf } from "../../probe/probes.ts"
import { ownSignature, targetsOf } from "../../resolve/own-signature.ts"
import type { Revision } from "../../rewrite/revision.ts"
import { annotatedSignature } from "../../sites/annotations.ts"
import type { Site } from "../../sites/site.ts"
import { slice } from "../../text/edit.ts"
import type { Difference } from "../../types/difference.ts"
import { haveOneForm } from "../../types/fingerprint.ts"
import type { Signature } from "../../types/signature.ts"
import { uncurry } from "../../types/styles.ts"
import { isKeyword, someNode } from "../../types/type.ts"
import { judge } from "../../verdict/judge.ts"
import { isLost } from "../../verdict/policy.ts"
import { unsharedDifferences } from "../../verdict/result-fault.ts"
import { type Fault, isMismatch } from "../../verdict/verdict.ts"
import type { Fix } from "../rule.ts"
import type { Correction } from "../shared-fixes/corrections.ts"
import { dataLastTwin } from "../shared-fixes/data-first.ts"
import { bestCorrection, callDifferences, correctDataLast, withResult } from "../shared-fixes/result.ts"
import { risks, sayTheSame } from "../shared-fixes/witnesses.ts"
import { shownMembers } from "../wording/differences.ts"

// Changes the declared result to what the body gives, unless it is likely that the body is what is wrong.

/** The other signatures that the author has written for the calls of an overload. */
function* writtenElsewhere(site: Site, overload: Signature): Inquiry<Array<Signature>> {
  const literal = site.body.code?.literal
  const twin = dataLastTwin(site, overload)
  const annotation = literal?.result && ((yield* ownSignature(site)) ?? annotatedSignature(literal))
  return [twin && uncurry(twin), annotation, site.impl[0]].filter((each) => each !== undefined)
}

/** Whether the author has already declared, somewhere else, all that the overload's result lacks. */
function* isSaidElsewhere(site: Site, { differences, overload }: Fault): Inquiry<boolean> {
  const others = yield* writtenElsewhere(site, overload)
  return yield* some(others, function*(other) {
    const theirs = yield* callDifferences(site, calleeOf(other), overload)
    return differences.every(({ key }) => theirs.some((each) => each.key === key))
  })
}

const isChannel = ({ meaning }: Difference): boolean => meaning === "error" || meaning === "requirement"

/** Whether a correction is likely to be what the author meant, although no other signature of theirs says so. */
const isLikely = ({ kind }: Correction, differences: ReadonlyArray<Difference>): boolean =>
  kind === "reordered"
    // With `Exit<number, string>`, the body may have swapped the two. It cannot make up a `V` or an `R`.
    ? differences.every((each) => isChannel(each) || each.isGeneric)
    // `void` is a missing `return`, and `unknown` would swallow the other members.
    : differences.every((each) => isLost(each) && !isKeyword(each.member, "void", "unknown"))

/**
 * `Exclude<A, unassigned>` is a library's sentinel, left over in a type that the compiler could not work out. A type like
 * that is written only in names that the file has already, as in `Exclude<R, Scope>`.
 */
const isLeftOver = ({ text }: Site, { member, relation }: Difference): boolean =>
  relation === "computed" &&
  someNode(member, (node) => (node.kind === "import" || node.kind === "qualified") && !text.includes(node.text))

/** A computed type passes for whatever the body gives. So the corrected result may still be wrong where it has one. */
function* isWholeResultShown(site: Site, corrected: Signature, siblings: ReadonlyArray<Signature>): Inquiry<boolean> {
  const values = [bareCode(site, corrected), slice(site.text, site.body)].map((code) => resultOf(site, code, corrected))
  const found = yield* all(values.map((value) => unsharedDifferences({ site, overload: corrected, siblings }, value)))
  return found.every(({ differences }) => differences.every(({ meaning }) => meaning !== "computed"))
}

function* correct(site: Site, fault: Fault, siblings: ReadonlyArray<Signature>) {
  const { differences, overload } = fault
  if (differences.some((each) => isLeftOver(site, each))) return undefined
  const { isSaid, correction } = yield* all({
    isSaid: isSaidElsewhere(site, fault),
    correction: bestCorrection(overload, differences, function*(corrected) {
      return !isMismatch(yield* judge(site, corrected, siblings))
    })
  })
  if (!correction || !isSaid && !isLikely(correction, differences)) return undefined
  const after = withResult(overload, correction.result)
  return (yield* isWholeResultShown(site, after, siblings)) ? { kind: correction.kind, after } : undefined
}

const describe = (kind: Correction["kind"], { differences }: Fault, where: string): string =>
  ({
    reordered: "Put the type arguments of the result in the right order.",
    moved: `Move ${shownMembers(differences)} to the right type argument of the result.`,
    added: `Add ${shownMembers(differences)} to ${where}.`,
    replaced: `Declare ${shownMembers(differences)} in ${where}.`
  })[kind]

/** Corrects the result of each data-first overload. A data-last one follows its twin. */
export function* followBody(site: Site, fault: Fault): Inquiry<Fix | undefined> {
  const { dataFirst, dataLast } = site.overloads
  const targets = targetsOf(site)
  const isReported = (overload: Signature) => haveOneForm(overload, fault.overload)
  const corrected = yield* all(targets.map(function*(overload) {
    const siblings = targets.filter((other) => other !== overload)
    const own = isReported(overload) ? { ...fault, overload } : yield* judge(site, overload, siblings)
    return isMismatch(own) && own.side === "result" ? yield* correct(site, own, siblings) : undefined
  }))
  const reported = corrected[targets.findIndex(isReported)]
  if (!reported) return undefined

  const firsts = dataFirst.flatMap((before, index): Array<Revision> =>
    corrected[index] ? [{ style: "dataFirst", before, after: corrected[index].after }] : []
  )
  const lasts = yield* all(dataLast.map((last, index) => {
    const same = targets.findIndex((first) => haveOneForm(first, uncurry(last)))
    const twin = corrected[same >= 0 ? same : Math.min(index, targets.length - 1)]
    return twin ? correctDataLast(site, last, calleeOf(twin.after)) : known([])
  }))
  const revisions = [...firsts, ...lasts.flat()]
  const isSecondedByDataLast = revisions.length === firsts.length &&
    (yield* every(firsts, ({ after }) => some(dataLast, (last) => sayTheSame(site, uncurry(last), after))))
  return {
    description: describe(
      reported.kind,
      fault,
      revisions.length > firsts.length ? "each overload's result" : "the data-first result"
    ),
    revisions,
    risk: isSecondedByDataLast ? undefined : risks.onlyTheBody
  }
}
