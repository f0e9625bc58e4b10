import { known } from "../probe/inquiry.ts"
import { curry, uncurry } from "../types/styles.ts"
import type { Rule } from "./rule.ts"
import { quoted, spelledOut } from "./wording.ts"

export const missingOverload: Rule = {
  id: "missing-overload",
  audit: ({ isDeclared, name, overloads: { dataFirst, dataLast: [last], either } }) => {
    const first = dataFirst.toSorted((a, b) => a.parameters.length - b.parameters.length).at(-1)
    if (!isDeclared || either.length > 0 || !first === !last) return known([])
    const [style, missing] = last ? ["data-first", uncurry(last)] : ["data-last", curry(first!)]
    const message = `A ${style} call of \`${name}\` works at run time, but no overload allows it.`
    return known([{
      severity: "warning",
      message: `${message} Add ${missing ? quoted(spelledOut(missing), 150) : "one"}, or do without \`dual\`.`,
      detail: missing && spelledOut(missing)
    }])
  }
}
