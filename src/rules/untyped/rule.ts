import { codeSpan } from "../../text/code-span.ts"
import type { Rule } from "../rule.ts"

export const untyped: Rule<"untyped"> = {
  explain: ({ declaration, name }, { doubt }) => {
    if (doubt?.kind !== "untyped") return undefined
    const { cause, detail, remedy } = doubt
    // Anywhere but in a const of its own, the name is that of something around the call, which may well have overloads.
    const fault = declaration.annotateAt === undefined
      ? `The call of \`dual\` in ${codeSpan(name)} has no overloads of its own, so its body is not checked`
      : `Any call of ${codeSpan(name)} compiles, as it has no overloads`
    const message = `${fault}. None could be added, because ${cause}. ${remedy}.`
    return { severity: "warning", message, detail }
  }
}
