import { known } from "../../probe/inquiry.ts"
import type { Revision } from "../../rewrite/revision.ts"
import type { Overloads } from "../../sites/site.ts"
import { codeSpan } from "../../text/code-span.ts"
import { letsWrongKeysPass, withKeysFirst } from "../../types/keys-first.ts"
import { curry, uncurry } from "../../types/styles.ts"
import type { Rule } from "../rule.ts"
import { quoted, spelledOut } from "../wording/phrases.ts"

const addOtherStyle = ({ dataFirst, dataLast, either }: Overloads): Array<Revision> => {
  if (either.length > 0 || dataFirst.length > 0 === dataLast.length > 0) return []
  return [
    ...dataLast.map((last): Revision => ({ style: "dataFirst", before: undefined, after: uncurry(last) })),
    ...dataFirst.filter((first) => !letsWrongKeysPass(first)).flatMap((first) => curry(withKeysFirst(first)) ?? []).map(
      (after): Revision => ({
        style: "dataLast",
        before: undefined,
        after
      })
    )
  ]
}

export const missingOverload: Rule<"missing-overload"> = {
  audit: ({ isDeclared, name, overloads }) => {
    const { dataFirst, dataLast, either } = overloads
    if (!isDeclared || either.length > 0 || dataFirst.length > 0 === dataLast.length > 0) return known([])
    const style = dataLast.length > 0 ? "data-first" : "data-last"
    const revisions = addOtherStyle(overloads)
    const missing = revisions[0] && spelledOut(revisions[0].after)
    const fault = `A ${style} call of ${codeSpan(name)} works at run time, but no overload allows it`
    return known([{
      severity: "warning",
      message: `${fault}. Add ${missing ? quoted(missing, 150) : "one"}, or do without \`dual\`.`,
      detail: missing,
      fix: () => known({ description: `Add the ${style} overload.`, revisions, repeat: addOtherStyle })
    }])
  }
}
