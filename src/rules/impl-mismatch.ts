import { typeIn } from "../probe/probes.ts"
import { flatten } from "../types/flatten.ts"
import { dataFirstCall } from "./calls.ts"
import type { Rule } from "./rule.ts"

export const implMismatch: Rule = {
  id: "impl-mismatch",
  explain: (site, doubt) => {
    if (doubt.kind !== "contradiction") return undefined
    const { isTotal, overload, own, slot } = doubt
    const body = site.typeArguments ? "`Impl`" : "the body"
    const [declared, actual] = [overload, own].map((signature) => `\`${flatten(typeIn(signature, slot)).text}\``)
    const fault = slot === "result"
      ? `is declared to return ${declared}, but ${body} returns ${actual}`
      : `passes ${declared} as \`${overload.parameters[slot]!.name}\`, but ${body} takes ${actual}`
    // A body that is typed for just one of its overloads often serves the others all the same.
    const severity = isTotal ? "error" : "warning"
    return { severity, message: `${dataFirstCall(site, overload)} ${fault}. Correct the declaration or the body.` }
  }
}
