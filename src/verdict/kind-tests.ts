import { type Inquiry, query, some } from "../probe/inquiry.ts"
import type { KindTest, Site } from "../sites/site.ts"
import { characterAt } from "../text/edit.ts"
import { shapeOf } from "../types/fingerprint.ts"
import { casesOf } from "../types/form.ts"
import { parseSignature } from "../types/read.ts"
import type { Signature } from "../types/signature.ts"
import { isKeyword } from "../types/type.ts"

// Whether a body tells signatures apart by testing its arguments. A call is a test only if its callee is a type guard.

function* isRealTest({ file }: Site, { callee }: KindTest): Inquiry<boolean> {
  if (callee === undefined) return true
  const { signatures } = yield* query("callee", file, characterAt(callee))
  return signatures.some((each) => parseSignature(each)?.result.kind === "predicate")
}

const differAt = (signatures: ReadonlyArray<Signature>, index: number): boolean =>
  new Set(signatures.map((each) => {
    const parameter = each.parameters[index]
    return parameter && `${parameter.optional} ${shapeOf(parameter.type, each)}`
  })).size > 1

/** Whether `if (x)` could be true for one signature's argument, and false for another's. */
const mayBeAbsentAt = (signatures: ReadonlyArray<Signature>, index: number): boolean =>
  signatures.some(({ parameters: { [index]: parameter } }) =>
    !parameter || parameter.optional ||
    casesOf(parameter.type).some((each) => each.kind === "literal" || isKeyword(each, "undefined", "null", "void"))
  )

/** Whether the body tests the kind of an argument in which the signatures differ, or of what it has got from one. */
export const branchesBetween = (
  site: Site,
  signatures: ReadonlyArray<Signature>,
  isWanted: (test: KindTest) => boolean = () => true
) => {
  const tests = (site.body.code?.kindTests ?? []).filter((test) =>
    isWanted(test) &&
    [...test.parameters].some((index) =>
      differAt(signatures, index) && (!test.isOfPresence || !test.isDirect || mayBeAbsentAt(signatures, index))
    )
  )
  return some(tests, (test) => isRealTest(site, test))
}
