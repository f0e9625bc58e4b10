import { all, type Inquiry, known } from "../probe/inquiry.ts"
import { calleeOf } from "../probe/probes.ts"
import { judge } from "../prove/judge.ts"
import { type Fault, isMismatch } from "../prove/verdict.ts"
import type { Revision } from "../rewrite/revision.ts"
import type { Site } from "../sites/site.ts"
import { isLost, isReversed } from "../types/difference.ts"
import { fingerprint } from "../types/fingerprint.ts"
import { uncurry } from "../types/styles.ts"
import { shownMembers } from "./difference-wording.ts"
import { faultDetails, faultSentence } from "./fault-wording.ts"
import type { Fix, Rule } from "./rule.ts"
import { widenDataLast, withResultMembers } from "./widen.ts"
import { dataFirstCall, fitted } from "./wording.ts"

const hasOnlyLosses = ({ differences, side }: Fault): boolean =>
  side === "result" && differences.length > 0 && differences.every((each) => isLost(each) || each.meaning === "nullish")

/** Adds to each overload what it has lost. A data-last one follows its data-first twin. */
function* addMembers(site: Site, fault: Fault): Inquiry<Fix> {
  const { dataFirst, dataLast } = site.overloads
  const faults = yield* all(
    dataFirst.map((each) =>
      each === fault.overload ? known(fault) : judge(site, each, dataFirst.filter((other) => other !== each))
    )
  )
  const firsts = dataFirst.map((before, index): Array<Revision> => {
    const own = faults[index]
    const after = isMismatch(own) && hasOnlyLosses(own) ? withResultMembers(before, own.differences) : undefined
    return after ? [{ style: "dataFirst", before, after }] : []
  })
  const lasts = yield* all(dataLast.map((last, index) => {
    const twin = dataFirst.findIndex((first) => fingerprint(first) === fingerprint(uncurry(last)))
    const at = twin >= 0 ? twin : Math.min(index, dataFirst.length - 1)
    const model = firsts[at]?.[0]?.after ?? dataFirst[at] ?? withResultMembers(fault.overload, fault.differences)
    return model ? widenDataLast(site, last, calleeOf(model)) : known([])
  }))
  return {
    description: `Add ${shownMembers(fault.differences)} to each overload's result.`,
    revisions: [...firsts, ...lasts].flat()
  }
}

const remedyFor = (fault: Fault): string => {
  const [first] = fault.differences
  if (hasOnlyLosses(fault)) return "Declare that in each overload, or rule it out in the body."
  return fault.side === "arguments" && fault.at && !(first && isReversed(first.path))
    ? "Handle that in the body, or keep it out of each overload."
    : "Correct the declaration or the body."
}

export const implMismatch: Rule = {
  id: "impl-mismatch",
  explain: (site, { doubt, isRejected }) => {
    if (!isMismatch(doubt)) return undefined
    const call = dataFirstCall(site, doubt.overload)
    const note = isRejected ? " This is why `tsc` rejects the call of `dual`." : ""
    return {
      severity: "error",
      message: fitted((most) => `${faultSentence(site, call, doubt, most)} ${remedyFor(doubt)}${note}`),
      ...faultDetails(site, doubt),
      // Earlier releases reported most of these as unproven.
      alsoIgnoredAs: "impl-unproven",
      fix: hasOnlyLosses(doubt) ? () => addMembers(site, doubt) : undefined
    }
  }
}
