import { flatten } from "../sites/type-text.ts"
import { dataFirstCall } from "./calls.ts"
import type { Rule } from "./rule.ts"

export const implMismatch: Rule = {
  id: "impl-mismatch",
  explain: (site, doubt) => {
    if (doubt.kind !== "contradiction") return undefined
    const { overload, own, slot } = doubt
    const body = site.typeArguments ? "`Impl`" : "the body"
    const code = (type: string | undefined) => type ? `\`${flatten(type)}\`` : "something else"
    const parameter = slot === "result" ? undefined : overload.parameters[slot]!
    const fault = parameter
      ? `passes ${code(parameter.type)} as \`${parameter.name}\`, but ${body} takes ${
        code(own?.parameters[slot as number]?.type)
      }`
      : `is declared to return ${code(overload.result)}, but ${body} returns ${code(own?.result)}`
    return {
      severity: "error",
      message: `${dataFirstCall(site, overload)} ${fault}. Correct the declaration or the body.`
    }
  }
}
