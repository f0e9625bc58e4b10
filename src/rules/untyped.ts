import type { Rule } from "./rule.ts"

export const untyped: Rule = {
  id: "untyped",
  explain: ({ name }, doubt) =>
    doubt.kind === "untyped"
      ? {
        severity: "warning",
        message: `\`${name}\` declares no overloads, so it accepts any call. They were not added, because ${
          doubt.cause.replace(/\.$/, "")
        }.`
      }
      : undefined
}
