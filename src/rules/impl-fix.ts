import { all, type Inquiry, known, some } from "../probe/inquiry.ts"
import { calleeOf } from "../probe/probes.ts"
import { judge } from "../prove/judge.ts"
import { ownSignature, targetsOf } from "../prove/own-signature.ts"
import { type Fault, isMismatch } from "../prove/verdict.ts"
import type { Revision } from "../rewrite/revision.ts"
import { annotatedSignature } from "../sites/annotations.ts"
import type { Site } from "../sites/site.ts"
import { type Difference, isLost } from "../types/difference.ts"
import { fingerprint } from "../types/fingerprint.ts"
import type { Mending } from "../types/mending.ts"
import type { Signature } from "../types/signature.ts"
import { uncurry } from "../types/styles.ts"
import { isKeyword } from "../types/type.ts"
import { shownMembers } from "./difference-wording.ts"
import { bestMending, callDifferences, mendDataLast, withResult } from "./result-fix.ts"
import type { Fix } from "./rule.ts"

// Changes the declared result to what the body gives, unless it is likely that the body is what is wrong.

/** The other signatures that the author has written for the calls of an overload. */
function* writtenElsewhere(site: Site, overload: Signature): Inquiry<Array<Signature>> {
  const { dataFirst, dataLast } = site.overloads
  const literal = site.body.code?.literal
  const twin = dataFirst.length === dataLast.length ? dataLast[dataFirst.indexOf(overload)] : undefined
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

/** Whether a mending is likely to be what the author meant, although no other signature of theirs says so. */
const isLikely = ({ kind }: Mending, differences: ReadonlyArray<Difference>): boolean =>
  kind === "reordered"
    // With `Exit<number, string>`, the body may have swapped the two. It cannot make up a `V` or an `R`.
    ? differences.every((each) => isChannel(each) || each.isGeneric)
    // `void` is a missing `return`, and `unknown` would swallow the other members.
    : differences.every((each) => isLost(each) && !isKeyword(each.member, "void", "unknown"))

function* mend(site: Site, fault: Fault, siblings: ReadonlyArray<Signature>) {
  const { differences, overload } = fault
  const { isSaid, mending } = yield* all({
    isSaid: isSaidElsewhere(site, fault),
    mending: bestMending(overload, differences, function*(mended) {
      return !isMismatch(yield* judge(site, mended, siblings))
    })
  })
  if (!mending || !isSaid && !isLikely(mending, differences)) return undefined
  const isSure = isSaid || differences.every(isChannel)
  return { kind: mending.kind, after: withResult(overload, mending.result), isSure }
}

const describe = (kind: Mending["kind"], { differences }: Fault): string =>
  ({
    reordered: "Put the type arguments of the result in the right order.",
    moved: `Move ${shownMembers(differences)} to the right type argument of the result.`,
    added: `Add ${shownMembers(differences)} to each overload's result.`,
    replaced: `Declare ${shownMembers(differences)} in each overload's result.`
  })[kind]

/** Mends the result of each data-first overload. A data-last one follows its twin. */
export function* followBody(site: Site, fault: Fault): Inquiry<Fix | undefined> {
  const { dataFirst, dataLast } = site.overloads
  const targets = targetsOf(site)
  const isReported = (overload: Signature) => fingerprint(overload) === fingerprint(fault.overload)
  const mended = yield* all(targets.map(function*(overload) {
    const siblings = targets.filter((other) => other !== overload)
    const own = isReported(overload) ? { ...fault, overload } : yield* judge(site, overload, siblings)
    return isMismatch(own) && own.side === "result" ? yield* mend(site, own, siblings) : undefined
  }))
  const reported = mended[targets.findIndex(isReported)]
  if (!reported) return undefined

  const firsts = dataFirst.flatMap((before, index): Array<Revision> =>
    mended[index] ? [{ style: "dataFirst", before, after: mended[index].after }] : []
  )
  const lasts = yield* all(dataLast.map((last, index) => {
    const same = targets.findIndex((first) => fingerprint(first) === fingerprint(uncurry(last)))
    const twin = mended[same >= 0 ? same : Math.min(index, targets.length - 1)]
    return twin ? mendDataLast(site, last, calleeOf(twin.after)) : known([])
  }))
  return {
    description: describe(reported.kind, fault),
    revisions: [...firsts, ...lasts.flat()],
    isGuess: mended.some((each) => each && !each.isSure)
  }
}
