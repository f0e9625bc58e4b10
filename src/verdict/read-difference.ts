import { withoutNoInfer } from "../types/alignment.ts"
import { type Difference, mapMeeting, type PrintedDifference, type Step } from "../types/difference.ts"
import { namesIn } from "../types/names.ts"
import { parseShared } from "../types/read.ts"
import type { TypeParameter } from "../types/signature.ts"
import { childAfter, leaf, type Type } from "../types/type.ts"
import { meaningOf } from "./policy.ts"

// Adds to the checker's account of a difference what the signature around it tells. The printed types are read as trees
// for messages and fixes, and for the one fact that no compiler's API has: which type parameters a type is made from.

const stepKey = (step: Step): string =>
  step.kind === "result" ? "()" : step.kind === "property" ? step.name : `${step.kind} ${step.index}`

export const readDifference = (printed: PrintedDifference, scope: ReadonlyArray<TypeParameter>): Difference => {
  const read = (text: string) => withoutNoInfer(parseShared(text) ?? leaf("literal", text))
  const variablesIn = (type: Type) => namesIn(type).filter((name) => scope.some((each) => each.name === name))
  const { expected, given, member } = mapMeeting(printed, read)
  const variables = { member: variablesIn(member), expected: variablesIn(expected) }
  const hasComputedDefault = scope.some(({ declaration, name }) =>
    [printed.ofMember.variable, printed.ofExpected.variable].includes(name) &&
    childAfter(declaration, "=")?.kind === "conditional"
  )
  const place = printed.path.map((step) => `${stepKey(step)}/`).join("")
  return {
    ...printed,
    given,
    expected,
    member,
    around: printed.around.map((each) => mapMeeting(each, read)),
    meaning: meaningOf({ ...printed, variables, hasComputedDefault }),
    isGeneric: variables.member.length + variables.expected.length > 0,
    place,
    key: `${place} ${member.text}`
  }
}
