import { dualLimits } from "../../dispatch/run-time.ts"
import type { Site } from "../../sites/site.ts"
import { haveOneForm } from "../../types/fingerprint.ts"
import { uncurry } from "../../types/styles.ts"
import { type Fault, isMismatch } from "../../verdict/verdict.ts"
import type { Finding, Rule } from "../rule.ts"
import { dataLastTwin, followDataLast } from "../shared-fixes/data-first.ts"
import { faultDetails, faultSentence } from "../wording/faults.ts"
import { dataFirstCall, dataLastCall, fitted } from "../wording/phrases.ts"
import { followBody } from "./fix.ts"
import { remedyFor } from "./remedy.ts"

const fixFor = (site: Site, fault: Fault): Finding["fix"] => {
  if (fault.isInExample) return undefined
  if (fault.side === "result") return fault.differences.length > 0 ? () => followBody(site, fault) : undefined
  const twin = dataLastTwin(site, fault.overload)
  const differs = twin && !haveOneForm(uncurry(twin), fault.overload)
  return differs ? () => followDataLast(site, fault.overload, twin) : undefined
}

export const implMismatch: Rule<"impl-mismatch"> = {
  *audit(site) {
    const { body: { code }, dispatch: { arity }, overloads: { dataFirst, dataLast } } = site
    const limits = code?.usesThis ? yield* dualLimits(site) : undefined
    const isCut = !!limits?.cutsAt.includes(arity!)
    const call = dataFirst[0] && isCut
      ? dataFirstCall(site, dataFirst[0])
      : dataLast[0] && dataLastCall(site, dataLast[0])
    if (!limits?.dropsThis || !call) return []
    const message =
      `In ${call}, the body uses \`this\`, but \`dual\` calls it without one. Pass that value as an argument.`
    return [{ severity: "error", message, failsAt: { file: site.file, span: site.body } }]
  },
  explain: (site, { doubt, isRejected }) => {
    if (!isMismatch(doubt)) return undefined
    const call = dataFirstCall(site, doubt.overload)
    const note = isRejected ? " This is why `tsc` rejects the call of `dual`." : ""
    return {
      severity: "error",
      message: fitted((most) => `${faultSentence(site, call, doubt, most)} ${remedyFor(site, doubt)}${note}`),
      ...faultDetails(site, doubt),
      // An ignore comment that was written for the first release has this name for such a finding.
      alsoIgnoredAs: "impl-unproven",
      fix: fixFor(site, doubt)
    }
  }
}
