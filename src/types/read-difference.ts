import { withoutNoInfer } from "./alignment.ts"
import { channelOf, type Difference, type PrintedDifference, type Step } from "./difference.ts"
import { namesIn } from "./names.ts"
import { meaningOf } from "./policy.ts"
import { parseType } from "./read.ts"
import type { TypeParameter } from "./signature.ts"
import { childAfter, childrenOf, leaf, membersOf, type Type } from "./type.ts"

// Adds to the checker's account of a difference what the signature around it tells.

type Parsed = Omit<Difference, "meaning" | "isGeneric" | "place" | "key">

type Scope = ReadonlyArray<TypeParameter>

const variablesIn = (type: Type, scope: Scope): Array<string> =>
  namesIn(type).filter((name) => scope.some((each) => each.name === name))

/** `S extends Iterable<any>`: a type parameter for the whole of an argument's type, from which others are computed. */
export const isWholeType = ({ constraint }: TypeParameter, scope: Scope): boolean =>
  !!constraint &&
  membersOf(constraint).some((each) => each.kind !== "keyword" && !scope.some(({ name }) => name === each.text))

/** Whether the two might be equal, if the compiler could work them out. */
const mayComeToTheSame = (difference: Parsed, scope: Scope): boolean => {
  const { expected, member, ofExpected, ofMember, othersFit, path, relation } = difference
  const inMember = variablesIn(member, scope)
  const inExpected = variablesIn(expected, scope)
  const variable = scope.find(({ name }) => name === ofMember.variable)
  const channel = channelOf(path.at(-1))
  const hasComputedDefault = ({ declaration, name }: TypeParameter) =>
    [ofMember.variable, ofExpected.variable].includes(name) && childAfter(declaration, "=")?.kind === "conditional"
  if (!channel && scope.some(hasComputedDefault)) return true
  if (relation !== "computed") {
    if (channel || ofExpected.variable) return false
    const isTemplate = relation === "wider" && ofExpected.isTemplate && inExpected.length > 0
    const mayFit = variable?.constraint && membersOf(variable.constraint).some(({ text }) => text === expected.text)
    return isTemplate || !!mayFit || !!variable && isWholeType(variable, scope)
  }
  // `Array<A[K]>` under `A[K]`.
  if (["reference", "array"].includes(member.kind) && childrenOf(member).some(({ text }) => text === expected.text)) {
    return false
  }
  // `R` under `Exclude<R, Scope>`: nothing has provided the scope.
  const isExclusion = (each: Type) => each.kind === "reference" && childrenOf(each)[0]!.text === "Exclude"
  if (channel === "requirement" && variable && membersOf(expected).some(isExclusion)) return false
  if (!channel && !variable && !ofMember.isNullish) return true
  return inMember.length > 0 ? inMember.some((name) => inExpected.includes(name)) : !othersFit
}

const stepKey = (step: Step): string =>
  step.kind === "result" ? "()" : step.kind === "property" ? step.name : `${step.kind} ${step.index}`

export const readDifference = (printed: PrintedDifference, scope: Scope): Difference => {
  const read = (text: string) => withoutNoInfer(parseType(text) ?? leaf("literal", text))
  const given = read(printed.given)
  const expected = read(printed.expected)
  const member = read(printed.member)
  const isPlain = (type: Type) =>
    membersOf(type).every((each) => each.kind === "keyword" || scope.some(({ name }) => name === each.text))
  const relation = printed.relation === "computed" && [expected, member].every(isPlain) ? "unrelated" : printed.relation
  const parsed = { ...printed, given, expected, member, relation }
  const place = printed.path.map((step) => `${stepKey(step)}/`).join("")
  return {
    ...parsed,
    meaning: meaningOf({ ...parsed, mayComeToTheSame: mayComeToTheSame(parsed, scope) }),
    isGeneric: [parsed.member, parsed.expected].some((each) => variablesIn(each, scope).length > 0),
    place,
    key: `${place} ${parsed.member.text}`
  }
}
