import type { Doubt } from "../prove/verdict.ts"
import type { Site } from "../sites/site.ts"
import { dataFirstCall } from "./calls.ts"
import type { Rule } from "./rule.ts"

const messageFor = (site: Site, doubt: Doubt): string | undefined => {
  const body = `The body of \`${site.name}\``
  switch (doubt.kind) {
    case "unproven":
      return `The compiler cannot prove that the body satisfies ${dataFirstCall(site, doubt.overload)}: ${doubt.cause}`
    case "any":
      return `${body} is not fully checked, because of \`any\` in ${doubt.where}. Give it a precise type.`
    case "does-not-compile":
      return `${body} does not compile against any signature: ${doubt.cause}`
    case "unnameable":
      return `${body} cannot be checked, because its types have no name here. Import them, or annotate the body.`
    case "unresolved": {
      const { from, name } = doubt.reference
      return `${body} cannot be checked, because \`${name}\`${
        from ? ` from "${from}"` : ""
      } does not resolve and counts as \`any\`.`
    }
    case "unchecked":
      return `${body} cannot be checked, because of \`@ts-nocheck\`. Remove that comment.`
    default:
      return undefined
  }
}

export const implUnproven: Rule = {
  id: "impl-unproven",
  explain: (site, doubt) => {
    const message = messageFor(site, doubt)
    return message ? { severity: "warning", message } : undefined
  }
}
