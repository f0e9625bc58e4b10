import type { Signature } from "../sites/signature.ts"
import { flatten } from "../sites/type-text.ts"
import { dataFirstCall } from "./calls.ts"
import type { Rule } from "./rule.ts"

export const implMismatch: Rule = {
  id: "impl-mismatch",
  explain: (site, doubt) => {
    if (doubt.kind !== "contradiction") return undefined
    const { isTotal, overload, own, slot } = doubt
    const body = site.typeArguments ? "`Impl`" : "the body"
    const typeIn = ({ parameters, result }: Signature) =>
      `\`${flatten(slot === "result" ? result : parameters[slot]!.type)}\``
    const fault = slot === "result"
      ? `is declared to return ${typeIn(overload)}, but ${body} returns ${typeIn(own)}`
      : `passes ${typeIn(overload)} as \`${overload.parameters[slot]!.name}\`, but ${body} takes ${typeIn(own)}`
    // A body that is typed for just one of its overloads often serves the others all the same.
    const severity = isTotal ? "error" : "warning"
    return { severity, message: `${dataFirstCall(site, overload)} ${fault}. Correct the declaration or the body.` }
  }
}
