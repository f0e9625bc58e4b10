import { typeIn } from "../probe/probes.ts"
import { isMismatch, type Mismatch } from "../prove/verdict.ts"
import type { Site } from "../sites/site.ts"
import type { Finding, Rule } from "./rule.ts"
import { dataFirstCall, shown, shownMembers, spelledOut } from "./wording.ts"

const findingFor = (site: Site, mismatch: Mismatch): Omit<Finding, "severity"> => {
  const call = dataFirstCall(site, mismatch.overload)
  const detail = `Declared: ${spelledOut(mismatch.overload)}`
  // The first release reported these two as unproven.
  const alsoIgnoredAs = "impl-unproven"
  switch (mismatch.kind) {
    case "lost": {
      const { members, overload } = mismatch
      const it = members.length > 1 ? "them" : "it"
      const fault = `${call} is typed ${shown(overload.result)}, but the body's result also has ${
        shownMembers(members)
      }`
      return { message: `${fault}. Add ${it} to each overload, or handle ${it} in the body.`, detail, alsoIgnoredAs }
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
