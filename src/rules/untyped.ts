import type { Rule } from "./rule.ts"

export const untyped: Rule = {
  id: "untyped",
  explain: ({ name }, doubt) =>
    doubt.kind === "untyped"
      ? {
        severity: "warning",
        message:
          `\`${name}\` has no declared overloads to check its calls and its body against. None were added, because ${
            doubt.cause.replace(/\.$/, "")
          }.`
      }
      : undefined
}
