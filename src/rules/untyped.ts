import type { Rule } from "./rule.ts"

export const untyped: Rule<"untyped"> = {
  explain: ({ name }, { doubt }) => {
    if (doubt?.kind !== "untyped") return undefined
    const { cause, detail, remedy } = doubt
    const message =
      `Any call of \`${name}\` compiles, as it has no overloads. None could be added, because ${cause}. ${remedy}.`
    return { severity: "warning", message, detail }
  }
}
