import { type Anchor, type Inquiry, query } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { classify } from "../sites/overloads.ts"
import type { Call, WrittenType } from "../sites/site.ts"
import { shapeOf } from "../types/fingerprint.ts"
import type { Signature } from "../types/signature.ts"
import { lastNameOf, membersOf, type Type } from "../types/type.ts"
import { withMeanings } from "./meanings.ts"

const mayNameFunction = (type: Type): boolean =>
  !!lastNameOf(type) || ["indexed", "conditional", "intersection", "query"].includes(type.kind)

/** Whether a result may be an alias of a function, as `Predicate<A>` is, which would make its overload data-last. */
const mayHideDataLast = (signatures: ReadonlyArray<Signature>, call: Call): boolean => {
  const { dataFirst, dataLast } = classify(signatures, call)
  const [longest] = dataFirst.toSorted((a, b) => b.parameters.length - a.parameters.length)
  const beginningOf = (each: Signature) => each.parameters[0] && shapeOf(each.parameters[0].type, each)
  const mayLackData = (each: Signature) =>
    each.parameters.length < longest!.parameters.length || beginningOf(each) !== beginningOf(longest!)
  return dataFirst.some((each) =>
    !each.curried && membersOf(each.result).some(mayNameFunction) && (dataLast.length === 0 || mayLackData(each))
  )
}

/** The signatures as they are written in the file. If they are not, as the checker prints them. A copy is `at` a place of its own. */
export function* readWritten(call: Call, type: WrittenType, at: Anchor = call): Inquiry<{
  readonly signatures: ReadonlyArray<Signature>
  readonly isNullable: boolean
}> {
  const written = type.signatures && (yield* withMeanings(at, type.signatures))
  if (written && !mayHideDataLast(written, call)) return { signatures: written, isNullable: false }
  const printed = yield* query("type", at.file, type)
  const signatures = printedSignatures(printed)
  const gainsCurried = type.signatures?.some((each, index) => !each.curried && signatures[index]?.curried)
  if (written && !gainsCurried) return { signatures: written, isNullable: printed.isNullable }
  const whole = type.signatures?.map((each, index) => ({
    ...each,
    curried: each.curried ?? signatures[index]?.curried
  }))
  return { signatures: yield* withMeanings(at, whole ?? signatures), isNullable: printed.isNullable }
}
