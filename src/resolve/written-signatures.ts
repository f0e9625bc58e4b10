import { type Inquiry, query } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { classify } from "../sites/overloads.ts"
import type { Call, WrittenType } from "../sites/site.ts"
import { shapeOf } from "../types/fingerprint.ts"
import type { Signature } from "../types/signature.ts"
import { lastNameOf, membersOf, type Type } from "../types/type.ts"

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

/** The signatures as they are written in the file. If they are not, as the checker prints them. A copy has its own `file`. */
export function* readWritten(call: Call, type: WrittenType, file = call.file): Inquiry<{
  readonly signatures: ReadonlyArray<Signature>
  readonly isNullable: boolean
}> {
  if (type.signatures && !mayHideDataLast(type.signatures, call)) {
    return { signatures: type.signatures, isNullable: false }
  }
  const printed = yield* query("type", file, type)
  const signatures = printedSignatures(printed)
  return {
    signatures:
      type.signatures?.map((each, index) => ({ ...each, curried: each.curried ?? signatures[index]?.curried })) ??
        signatures,
    isNullable: printed.isNullable
  }
}
