import { lacksAnnotations } from "../../sites/annotations.ts"
import type { Site } from "../../sites/site.ts"
import { codeSpan } from "../../text/code-span.ts"
import type { Excuse } from "../../verdict/policy.ts"
import type { Doubt, Fault } from "../../verdict/verdict.ts"
import { remedyFor } from "../../workspace/packages.ts"
import type { Finding, Rule } from "../rule.ts"
import { faultDetails, faultSentence } from "../wording/faults.ts"
import { dataFirstCall, fitted, quoted, shownCause } from "../wording/phrases.ts"

/** A cast is advised only where it could be true. */
const remedies: Record<Exclude<Excuse, "stale">, string> = {
  refined: "If that is not always so, correct the declaration. If it is, show it with a type guard, or cast.",
  implementation: "Give the body the declared type, and cast if nothing else implements it.",
  computed: "The compiler cannot follow these computed types. Give the body simpler ones that take the same.",
  unexplored: "These types are too large to compare to the end. Check them yourself, and ignore this.",
  narrower:
    "The code would compile with anything there. Handle that and widen the annotation, or narrow each overload.",
  lookup: "That look-up takes anything at run time. Widen its type, or rule the value out first.",
  unclear: "Give the values there precise types, so that the compiler can tell whether it is right.",
  annotation: "The code cannot rule that out. Declare it in each overload, or remove it there."
}

const aboutFault = (site: Site, fault: Fault): Omit<Finding, "severity"> | undefined => {
  const { excuse, overload } = fault
  if (!excuse || excuse === "stale") return undefined
  return {
    message: fitted((most) => `${faultSentence(site, dataFirstCall(site, overload), fault, most)} ${remedies[excuse]}`),
    ...faultDetails(site, fault)
  }
}

const findingFor = (site: Site, doubt: Doubt): Omit<Finding, "severity"> | undefined => {
  const body = `The body of ${codeSpan(site.name)}`
  const orAnnotate = lacksAnnotations(site.body) ? ", or annotate the body" : ""
  switch (doubt.kind) {
    case "fault":
      return aboutFault(site, doubt)
    case "reordered": {
      const names = site.body.code!.literal.parameters.map(({ name }) => name).join(", ")
      const call = dataFirstCall(site, doubt.overload)
      return { message: `${body} takes ${quoted(`(${names})`)}, but is called as ${call}. Make the order agree.` }
    }
    case "undeclared-option": {
      const fault = `${body} reads ${
        quoted(`${doubt.parameter}.${doubt.property}`)
      }, which no overload lets a caller pass.`
      return { message: `${fault} Declare it, or read the option that is declared.` }
    }
    case "any":
      return { message: `${body} is not fully checked, because of \`any\` in ${doubt.where}. Give it a precise type.` }
    case "does-not-compile": {
      if (doubt.isArity) {
        const fault = `${body} cannot be checked, as it takes another number of arguments than the arity`
        return { message: `${fault}, ${site.dispatch.arity}. Make the two agree.` }
      }
      const fault = `${body} compiles only while its types are \`any\`: ${shownCause(doubt.cause, 40)}`
      return { message: `${fault} Correct that${orAnnotate}.`, detail: doubt.cause }
    }
    case "unnameable":
      return {
        message: `${body} cannot be checked, because its types have no name here. Import them${orAnnotate}.`
      }
    case "unresolved": {
      const { from, isDeep, name } = doubt.reference
      const what = `${isDeep ? "a name inside the type of " : ""}\`${name}\`${
        from ? ` from ${from.includes("`") ? codeSpan(from) : `"${from}"`}` : ""
      }`
      const fault = `${body} cannot be checked, because ${what} does not resolve and counts as \`any\`.`
      return { message: `${fault} ${remedyFor(site.file, from)}` }
    }
    case "unchecked":
      return { message: `${body} cannot be checked, because of \`@ts-nocheck\`. Remove that comment.` }
    default:
      return undefined
  }
}

export const implUnproven: Rule<"impl-unproven"> = {
  explain: (site, { doubt }) => {
    const finding = doubt && findingFor(site, doubt)
    return finding && { severity: "warning", ...finding }
  }
}
