import { all, type Inquiry } from "../probe/inquiry.ts"
import { typeIn } from "../probe/probes.ts"
import { doubtFor } from "../prove/diagnose.ts"
import { findLoss, type Loss } from "../prove/lost-members.ts"
import { isMismatch, type Mismatch } from "../prove/verdict.ts"
import type { Revision } from "../rewrite/revision.ts"
import type { Site } from "../sites/site.ts"
import { fingerprint } from "../types/fingerprint.ts"
import { uncurry } from "../types/styles.ts"
import type { Finding, Fix, Rule } from "./rule.ts"
import { calleeOf, widenDataLast, withResultMembers } from "./widen.ts"
import { dataFirstCall, shown, shownMembers, spelledOut } from "./wording.ts"

/** Adds to each overload what it has lost. A data-last one follows its data-first twin, or else the body. */
function* addMembers(site: Site, loss: Loss): Inquiry<Fix> {
  const { dataFirst, dataLast } = site.overloads
  const firsts = yield* all(dataFirst.map(function*(before): Inquiry<Array<Revision>> {
    const own = dataFirst.length === 1 ? loss : yield* findLoss(site, loss.own, before)
    return own && (own === loss || doubtFor(own)?.kind === "lost")
      ? [{ style: "dataFirst", before, after: withResultMembers(before, own.overload, own.members) }]
      : []
  }))
  const lasts = yield* all(dataLast.map((last, index) => {
    const twin = dataFirst.findIndex((first) => fingerprint(first) === fingerprint(uncurry(last)))
    const at = twin >= 0 ? twin : Math.min(index, dataFirst.length - 1)
    return widenDataLast(site, last, calleeOf(firsts[at]?.[0]?.after ?? dataFirst[at] ?? loss.own))
  }))
  return {
    description: `Add ${shownMembers(loss.members)} to each overload's result.`,
    revisions: [...firsts, ...lasts].flat()
  }
}

const findingFor = (site: Site, mismatch: Mismatch): Omit<Finding, "severity"> => {
  const call = dataFirstCall(site, mismatch.overload)
  const detail = `Declared: ${spelledOut(mismatch.overload)}`
  // The first release reported these two as unproven.
  const alsoIgnoredAs = "impl-unproven"
  switch (mismatch.kind) {
    case "lost": {
      const { declared: overload, members } = mismatch
      const it = members.length > 1 ? "them" : "it"
      const fault = `${call} is typed ${shown(overload.result)}, but the body's result also has ${
        shownMembers(members)
      }`
      return {
        message: `${fault}. Add ${it} to each overload, or rule ${it} out in the body.`,
        detail,
        alsoIgnoredAs,
        fix: () => addMembers(site, mismatch)
      }
    }
    case "refused": {
      const fault = `${call} lets in ${
        shown(mismatch.member)
      } for \`${mismatch.parameter.name}\`, which the body cannot take`
      return { message: `${fault}. Handle it in the body, or take it out of each overload.`, detail, alsoIgnoredAs }
    }
    case "contradiction": {
      const { overload, own, position } = mismatch
      const body = site.typeArguments ? "`Impl`" : "the body"
      const [declared, actual] = [overload, own].map((signature) => shown(typeIn(signature, position)))
      const fault = position === "result"
        ? `is declared to return ${declared}, but ${body} returns ${actual}`
        : `passes ${declared} as \`${overload.parameters[position]!.name}\`, but ${body} takes ${actual}`
      return {
        message: `${call} ${fault}. Correct the declaration or the body.`,
        detail: `${detail}\nBody: ${spelledOut(own)}`
      }
    }
  }
}

export const implMismatch: Rule = {
  id: "impl-mismatch",
  explain: (site, doubt) => isMismatch(doubt) ? { severity: "error", ...findingFor(site, doubt) } : undefined
}
