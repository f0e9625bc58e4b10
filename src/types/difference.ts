import { withoutNoInfer } from "./alignment.ts"
import { namesIn } from "./names.ts"
import { parseType } from "./read.ts"
import type { TypeParameter } from "./signature.ts"
import { childAfter, childrenOf, isKeyword, lastNameOf, leaf, membersOf, type Type } from "./type.ts"

// A place where one type does not fit another, and what that means.

/** One step into a type. */
export type Step =
  | {
    readonly kind: "type-argument"
    readonly index: number
    /** `Effect`, and its type parameters `A`, `E` and `R`. */
    readonly owner: string
    readonly parameters: ReadonlyArray<string>
    /** All the type arguments of the target, also those that are left to their defaults. */
    readonly all: ReadonlyArray<string>
    /** Whether the two give the same to `yield*`, whatever their type arguments say. */
    readonly yieldsTheSame: boolean
  }
  | { readonly kind: "element"; readonly index: number | undefined }
  | { readonly kind: "property"; readonly name: string; readonly isOptional: boolean }
  | { readonly kind: "parameter"; readonly index: number; readonly name: string }
  | { readonly kind: "result" }

export interface PrintedDifference {
  readonly path: ReadonlyArray<Step>
  /** The type that arrives at that place, and the one that is expected there. In a parameter, the target's arrives. */
  readonly given: string
  readonly expected: string
  /** The member of `given` that does not fit. */
  readonly member: string
  readonly othersFit: boolean
  /**
   * - `wider`: what is expected is a subtype of the member.
   * - `implementation`: it is, and the project declares both.
   * - `incomplete`: the member is an object literal without some of what is expected.
   * - `computed`: one of the two is computed from a type parameter.
   * - `absent`: it is a parameter, and nothing is passed for it.
   */
  readonly relation: "wider" | "implementation" | "incomplete" | "computed" | "absent" | "unrelated"
  /** The required properties that the member does not have. */
  readonly lacks: ReadonlyArray<string>
}

/**
 * - `error`, `requirement`, `nullish`: a member of that kind has no place in what is expected.
 * - `refined`: a cast could be true, as from `Array<A>` to a non-empty array.
 * - `implementation`: the same, from a type of the project to its subtype.
 * - `computed`: the compiler cannot tell.
 * - `wrong`: anything else.
 */
export type Meaning = "error" | "requirement" | "nullish" | "refined" | "implementation" | "computed" | "wrong"

export interface Difference extends Omit<PrintedDifference, "given" | "expected" | "member"> {
  readonly given: Type
  readonly expected: Type
  readonly member: Type
  readonly meaning: Meaning
  /** Whether the member or what is expected has a type parameter in it. */
  readonly isGeneric: boolean
  /** The path, as a text that begins with those of the places around it. */
  readonly place: string
  /** The place and the member. */
  readonly key: string
}

/** Whether some value is sure to have the wrong type, so that no cast could be true. */
export const isFatal = ({ meaning }: Difference): boolean =>
  !["refined", "implementation", "computed"].includes(meaning)

/** Whether the type is right but for one more member, as `E | TooLate` is under a declared `E`. */
export const isLost = ({ meaning, othersFit }: Difference): boolean =>
  meaning === "error" || meaning === "requirement" || meaning === "nullish" && othersFit

/** For a difference in the arguments of a call: which argument it is in. */
export const argumentIndex = ({ path: [step] }: Difference): number => step?.kind === "element" ? step.index ?? 0 : 0

/** Whether it lies in what a function is passed, where the two types change roles. */
export const isReversed = (path: ReadonlyArray<Step>): boolean =>
  path.filter(({ kind }) => kind === "parameter").length % 2 === 1

const errorName = /^(?:E\d?|OutErr|Err|Error)$/
const requirementName = /^(?:R\d?|RIn|Env|Requirements|Services)$/

/**
 * Effect's types go by these names: `Effect<A, E, R>`, `HttpRouter<E, R>`, `Channel<…, OutErr, …, Env>`. The `E` of a
 * `List<E>` and the `R` of an `Either<R, L>` are something else.
 */
export const channelOf = (step: Step | undefined): "error" | "requirement" | undefined => {
  if (step?.kind !== "type-argument") return undefined
  const { index, parameters } = step
  const has = (pattern: RegExp) => parameters.some((each) => pattern.test(each))
  if (errorName.test(parameters[index]!)) return index > 0 || has(requirementName) ? "error" : undefined
  return requirementName.test(parameters[index]!) && (index > 1 || has(errorName)) ? "requirement" : undefined
}

const isNullish = (type: Type): boolean => isKeyword(type, "undefined", "null", "void")

type Parsed = Pick<Difference, "path" | "relation" | "othersFit" | "member" | "expected">

type Scope = ReadonlyArray<TypeParameter>

const variablesIn = (type: Type, scope: Scope): Array<string> =>
  namesIn(type).filter((name) => scope.some((each) => each.name === name))

/** `S extends Iterable<any>`: a type parameter for the whole of an argument's type, from which others are computed. */
export const isWholeType = ({ constraint }: TypeParameter, scope: Scope): boolean =>
  !!constraint &&
  membersOf(constraint).some((each) => each.kind !== "keyword" && !scope.some(({ name }) => name === each.text))

/** Whether the two might be equal, if the compiler could work them out. */
const mayComeToTheSame = ({ expected, member, othersFit, path, relation }: Parsed, scope: Scope): boolean => {
  const ofMember = variablesIn(member, scope)
  const ofExpected = variablesIn(expected, scope)
  const variable = scope.find(({ name }) => name === member.text)
  const channel = channelOf(path.at(-1))
  const hasComputedDefault = ({ declaration, name }: TypeParameter) =>
    [member.text, expected.text].includes(name) && childAfter(declaration, "=")?.kind === "conditional"
  if (!channel && scope.some(hasComputedDefault)) return true
  if (relation !== "computed") {
    if (channel || scope.some(({ name }) => name === expected.text)) return false
    const isTemplate = relation === "wider" && expected.text.startsWith("`") && ofExpected.length > 0
    const mayFit = variable?.constraint && membersOf(variable.constraint).some(({ text }) => text === expected.text)
    return isTemplate || !!mayFit || !!variable && isWholeType(variable, scope)
  }
  // `R` under `Exclude<R, Scope>`: nothing has provided the scope.
  if (channel === "requirement" && variable && membersOf(expected).some((each) => lastNameOf(each) === "Exclude")) {
    return false
  }
  // `Array<A[K]>` under `A[K]`.
  if (["reference", "array"].includes(member.kind) && childrenOf(member).some(({ text }) => text === expected.text)) {
    return false
  }
  if (!channel && !variable && !isNullish(member)) return true
  return ofMember.length > 0 ? ofMember.some((name) => ofExpected.includes(name)) : !othersFit
}

const meaningOf = (difference: Parsed, scope: Scope): Meaning => {
  const { expected, member, path, relation } = difference
  const step = path.at(-1)
  // Nobody reads what is declared `void`, and whoever reads an optional property expects `undefined` already.
  const isOptional = step?.kind === "property" && step.isOptional && isKeyword(member, "undefined")
  if (isOptional || membersOf(expected).some((each) => isKeyword(each, "void"))) return "refined"
  if (mayComeToTheSame(difference, scope)) return "computed"

  const isSupertype = relation === "wider" || relation === "implementation"
  if (step?.kind === "type-argument") {
    const channel = channelOf(step)
    // The errors of a command are not what running it can fail with. And `E` may well be an `E2 extends E`.
    if (channel) {
      return step.yieldsTheSame || isSupertype && scope.some(({ name }) => name === member.text) ? "refined" : channel
    }
    // A flag such as `HasDefault` marks a subtype, and no value has it.
    const isFlag = step.index > 0 && [member, expected].every(({ text }) => text === "true" || text === "false")
    if (isFlag && difference.othersFit) return "implementation"
  }
  if (relation === "implementation") return relation
  if (isSupertype) return "refined"
  return isNullish(member) && relation !== "absent" ? "nullish" : "wrong"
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
    meaning: meaningOf(parsed, scope),
    isGeneric: [parsed.member, parsed.expected].some((each) => variablesIn(each, scope).length > 0),
    place,
    key: `${place} ${parsed.member.text}`
  }
}
