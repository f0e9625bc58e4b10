import { channelOf, type Difference, isReversed, type Meaning } from "../types/difference.ts"

// Which evidence gives which verdict. The rest of the code gathers facts, and words the result. Each function follows the
// rows of the table in docs/rules.md, and the first row that applies decides.

/**
 * Why a fault is only a warning.
 * - `refined`, `implementation`, `computed`, `unexplored`: what its differences mean.
 * - `lookup`: it fails in a call such as `has(key)`, which takes anything at run time.
 * - `unclear`: the compiler rejects it, but shows no call that goes wrong.
 * - `annotation`: only the annotation has a member, and the code is too loosely typed to rule it out.
 * - `narrower`: only the annotation keeps a value out, as the code would compile with anything.
 * - `stale`: only the annotation differs, and the code shows the declaration to be right. This one is not reported.
 */
export type Excuse =
  | "refined"
  | "implementation"
  | "computed"
  | "unexplored"
  | "lookup"
  | "unclear"
  | "annotation"
  | "narrower"
  | "stale"

export type Outcome = "error" | Excuse | "nothing"

// One difference.

/** What a difference is made of, without its types. */
export interface DifferenceFacts
  extends Pick<Difference, "path" | "relation" | "kinship" | "othersFit" | "ofMember" | "ofExpected">
{
  /** The signature's type parameters that each of the two types is made from. */
  readonly variables: Readonly<Record<"member" | "expected", ReadonlyArray<string>>>
  /** Whether one of the two is a type parameter whose default is a conditional type. */
  readonly hasComputedDefault: boolean
}

/** Whether the two types might be equal, if the compiler could work them out. */
const mayComeToTheSame = (facts: DifferenceFacts): boolean => {
  const { hasComputedDefault, kinship, ofExpected, ofMember, othersFit, path, relation, variables } = facts
  const channel = channelOf(path.at(-1))
  const isOwnVariable = variables.member.includes(ofMember.variable!)
  // `Out = T extends string ? string : number`, where a call leaves `Out` to its default.
  if (hasComputedDefault && !channel) return true
  if (relation !== "computed") {
    // `E2` under `E`, or `string` under `A`: a plain type parameter is whatever the caller says.
    if (channel || ofExpected.variable) return false
    // `string` under `${A}-${B}`.
    const isTemplate = relation === "wider" && ofExpected.isTemplate && variables.expected.length > 0
    // `T` under `string`, for a `T extends string | number`.
    return isTemplate || isOwnVariable && (kinship === "bounded" || ofMember.isWholeType)
  }
  // `R` under `Exclude<R, Scope>`.
  const isUnprovided = channel === "requirement" && isOwnVariable && kinship === "filtered"
  // `null` under `S extends string ? string : number`.
  const isNullishInNoBranch = ofMember.isNullish && kinship === "in-no-branch"
  // `Array<A[K]>` under `A[K]` is the third that no call can make equal.
  if (kinship === "wrapped" || isUnprovided || isNullishInNoBranch) return false
  // `null` under `O extends true ? V | null : V`.
  if (kinship === "in-branch") return true
  // `Record<string, B>` under `{ [K in keyof S]: B }`.
  if (!channel && !isOwnVariable && !ofMember.isNullish) return true
  // `E` may be an `Exclude<E, Timeout>`, and is no `Exclude<E2, Timeout>`. An `undefined` beside an `S[K]` is one too many.
  return variables.member.length > 0 ? variables.member.some((each) => variables.expected.includes(each)) : !othersFit
}

export const meaningOf = (facts: DifferenceFacts): Meaning => {
  const { ofExpected, ofMember, othersFit, path, relation } = facts
  const step = path.at(-1)
  const isSupertype = relation === "wider" || relation === "implementation"
  // Nobody reads what is declared `void`, and whoever reads an optional property expects `undefined` already.
  const isOptional = step?.kind === "property" && step.isOptional && ofMember.isUndefined
  if (relation === "unexplored") return relation
  if (isOptional || ofExpected.hasVoid) return "refined"
  if (mayComeToTheSame(facts)) return "computed"
  if (step?.kind === "type-argument") {
    // The errors of a command are not what running it can fail with. And `E` may well be an `E2 extends E`.
    if (step.yieldsTheSame && (step.channel || othersFit)) return "refined"
    if (step.channel) return isSupertype && ofMember.variable ? "refined" : step.channel
    // A flag such as `HasDefault` marks a subtype, and no value has it.
    if (step.index > 0 && ofMember.isFlag && ofExpected.isFlag && othersFit) return "implementation"
  }
  // The project's own `Fiber` under its `FiberImpl`.
  if (relation === "implementation") return relation
  // `Array<A>` under a non-empty array.
  if (isSupertype) return "refined"
  return ofMember.isNullish && relation !== "absent" ? "nullish" : "wrong"
}

type Meant = Pick<Difference, "meaning">

/** Whether some value is sure to have the wrong type, so that no cast could be true. */
export const isFatal = ({ meaning }: Meant): boolean =>
  !["refined", "implementation", "computed", "unexplored"].includes(meaning)

/** Whether a cast could be true. */
const isCastable = ({ meaning }: Meant): boolean => meaning === "refined" || meaning === "implementation"

/** Whether the type is right but for one more member, as `E | TooLate` is under a declared `E`. */
export const isLost = ({ meaning, othersFit }: Pick<Difference, "meaning" | "othersFit">): boolean =>
  meaning === "error" || meaning === "requirement" || meaning === "nullish" && othersFit

const allAre = <A>(items: ReadonlyArray<A>, test: (item: A) => boolean): boolean =>
  items.length > 0 && items.every(test)

const hasUnexplored = (differences: ReadonlyArray<Meant>): boolean =>
  differences.some(({ meaning }) => meaning === "unexplored")

export interface ExampleFacts {
  /** Whether the member is one that the result takes out of a type parameter, as `Exclude<E, Timeout>` does. */
  readonly wasExcluded: boolean
  /** Whether the result is a conditional type, of which the example shows only one branch. */
  readonly hasBranches: boolean
}

/**
 * Whether a difference in an example call shows the declaration to be wrong. Beside members that fit, one more may only be
 * what the body cannot tell the compiler, as `B` in `filter((a) => !isB(a))`. But no test rules out a requirement.
 */
export const countsInExample = (difference: Difference, { hasBranches, wasExcluded }: ExampleFacts): boolean => {
  const { meaning, ofExpected, ofMember, othersFit, path } = difference
  const channel = channelOf(path.at(-1))
  // A body says `any` or `unknown` where it cannot say the computed type.
  if (!isFatal(difference) || ofMember.isAny || ofMember.isUnknown) return false
  // As with `Extract<A, { _tag: K }>` for a tag that `A` lacks, the example is not a call that the author meant.
  if (ofExpected.isNever && !channel) return false
  // `self.slice(1)` of a `[H, T]` is typed as an array of both.
  if (path.some((step) => step.kind === "element" && step.isGuessed)) return false
  // `Partial<T>[K]` under `T[K]`.
  if (meaning === "nullish" && path.length === 0 && !hasBranches) return true
  return channel === "requirement" || !othersFit || channel === "error" && !wasExcluded
}

// The code fails on what it is given.

/** What the compiler objects to at one place in the code. */
export interface Objection {
  /** The key of `has`, `get` or the like, of the standard library. */
  readonly isLookup: boolean
  /** A comparison or a cast that it finds pointless. No value goes wrong by that. */
  readonly isPointless: boolean
  /** `table[key]`, where the table's type says nothing about such a key. */
  readonly isUntypedIndex: boolean
  /** It goes away if the type parameters that other types are computed from are `any`. */
  readonly isAboutComputedType: boolean
  /** It is about a callback with several results, from only one of which the compiler infers. */
  readonly isInChoice: boolean
}

export interface ArgumentFacts {
  readonly objections: ReadonlyArray<Objection>
  /** Where the overload's arguments do not fit the body's annotations. */
  readonly differences: ReadonlyArray<Difference>
  readonly hasSiblings: boolean
  /** Whether the overload has types that are computed from a type parameter. */
  readonly hasComputedTypes: boolean
  /** Whether each difference is between two type parameters that the result has side by side, as `V | V1`. */
  readonly areAddedToResult: boolean
}

/** Callers can pass whatever is declared, so this is an error by default. */
export const outcomeOfArguments = (facts: ArgumentFacts): Outcome => {
  const { areAddedToResult, differences, hasComputedTypes, hasSiblings, objections } = facts
  // `f: (e: EB) => …` beside `f: (e: E) => …`: an overload may refine what the body passes to a callback.
  const refines = (each: Difference) => !isFatal(each) && (each.meaning !== "refined" || isReversed(each.path))
  // `Object.keys` gives strings, where the callback is promised a `K`.
  const isKey = (each: Difference) => isReversed(each.path) && each.meaning === "refined" && !!each.ofExpected.variable

  // Two types with thousands of properties.
  if (hasUnexplored(differences) && !differences.some(isFatal)) return "unexplored"
  // `typeof x === "string"`, under the one overload that takes only a number.
  if (hasSiblings && (allAre(differences, refines) || allAre(objections, (each) => each.isPointless))) return "nothing"
  // `names.has(key)` on a `Set<string>`, for a `key: string | number`.
  if (allAre(objections, (each) => each.isLookup)) return "lookup"
  // `string | undefined` for a `string`, or a callback that is called without its index.
  if (differences.some(({ meaning, relation }) => relation === "absent" || meaning === "nullish")) return "error"
  // `FiberImpl` under `Fiber`, or `string` under `keyof S`.
  if (allAre(differences, ({ meaning }) => meaning === "implementation" || meaning === "computed")) {
    return differences[0]!.meaning as Excuse
  }
  if (allAre(differences, isKey)) return "refined"
  // `f(self[key])`, where `f` takes an `Infer<S>`.
  if (hasComputedTypes && allAre(objections, (each) => each.isAboutComputedType || each.isPointless)) return "computed"
  // `table[key]`, or a comparison that is always false.
  if (allAre(objections, (each) => each.isPointless || each.isUntypedIndex)) return "unclear"
  const isUnclear = differences.length > 0
    ? areAddedToResult
    : objections.every((each) => each.isPointless || each.isInChoice)
  return isUnclear ? "unclear" : "error"
}

// The code fails on its result.

export interface ResultFacts {
  /** Without those that another overload accounts for, and with those of an example call. */
  readonly differences: ReadonlyArray<Meant>
  /** Whether there was any difference before that. */
  readonly hasAnyDifference: boolean
  readonly hasSiblings: boolean
  readonly failsOnArguments: boolean
}

export const outcomeOfResult = (
  { differences, failsOnArguments, hasAnyDifference, hasSiblings }: ResultFacts
): Outcome => {
  if (differences.some(isFatal)) return "error"
  if (hasUnexplored(differences)) return "unexplored"
  // No body could prove several overloads that each refine its result, or a computed result.
  if (hasSiblings) return "nothing"
  // `number` under a brand wants a cast. `Record<string, B>` under a mapped type wants nothing.
  if (hasAnyDifference) return differences.some(isCastable) ? "refined" : "nothing"
  return failsOnArguments ? "nothing" : "unclear"
}

// The code compiles, and an annotation does not.

/** `string` under `number`. An `Impl` can lag behind a later edit, but an annotation cannot be this far out of date. */
export const hasNothingInCommon = ({ isGeneric, meaning, othersFit, relation }: Difference): boolean =>
  meaning === "wrong" && relation === "unrelated" && !othersFit && !isGeneric

/** For a place in an argument that only the annotation says anything about, as the code would compile with `unknown`. */
export const outcomeOfUnchecked = (
  { meaning, othersFit, relation }: Difference,
  { isHiddenByCast, isImpl }: { readonly isHiddenByCast: boolean; readonly isImpl: boolean }
): Outcome => {
  // A `string` for a body that says `"a" | "b"`.
  if (!isFatal({ meaning })) return meaning === "refined" && !isHiddenByCast ? "narrower" : "nothing"
  // An error or a requirement that the code passes on would show in its result.
  if (!isHiddenByCast && (meaning === "error" || meaning === "requirement")) return "nothing"
  // `number` for a body that says `string`, as against `string | Secret`.
  const areApart = relation === "unrelated" && !othersFit
  return isHiddenByCast || areApart && !isImpl ? "error" : "narrower"
}

/** Whether the annotation of a result has a member on top of the declared ones. */
export const isExtraMember = (difference: Difference): boolean =>
  isLost(difference) || difference.meaning === "wrong" && difference.othersFit

export interface ExtraMemberFacts {
  readonly extra: ReadonlyArray<Difference>
  /** Whether a cast or an `any` lets the code compile with too much. */
  readonly isHiddenByCast: boolean
  /** Whether each result is a literal, a parameter or the like. */
  readonly returnsPlainly: boolean
}

export const outcomeOfExtraMembers = ({ extra, isHiddenByCast, returnsPlainly }: ExtraMemberFacts): Outcome => {
  // `Effect<A, E>` annotated, `Effect<A>` declared: no cast in the code can make the caller's own `E` go away.
  if (isHiddenByCast && extra.some(({ ofMember }) => ofMember.variable)) return "error"
  // `self[n]` hides an `undefined` as well as any cast.
  const mayBeNullish = extra.some(({ meaning, path }) => meaning === "nullish" && (path.length > 0 || !returnsPlainly))
  return isHiddenByCast || mayBeNullish ? "annotation" : "stale"
}

// Two declarations disagree.

/** Whether a data-last overload that promises more than its twin may only know more. */
export const onlyRefinesTwin = (differences: ReadonlyArray<Meant>): boolean => allAre(differences, isCastable)

export interface DisagreementFacts {
  /** Whether the arguments reach the body in another order, or not all of them. */
  readonly movesArguments: boolean
  readonly bodyFails: boolean
  /** Whether the data-first twin contradicts it, while a cast or an `any` keeps the body from telling. */
  readonly twinContradicts: boolean
  /** Whether it promises more than the data-first overloads, and has no twin among them, as a refinement may. */
  readonly standsAlone: boolean
}

export const outcomeOfDisagreement = (facts: DisagreementFacts): "error" | "warning" | "nothing" => {
  if (facts.movesArguments || facts.bodyFails || facts.twinContradicts) return "error"
  return facts.standsAlone ? "nothing" : "warning"
}

/** For a copy whose result the site does not give. Without a difference to show, the compiler's refusal stands. */
export const severityOfCopyResult = (differences: ReadonlyArray<Meant>): "error" | "warning" =>
  differences.length === 0 || differences.some(isFatal) ? "error" : "warning"

/** For a copy that takes more than its site. A body may take that too, but what it passes to a callback is the site's type. */
export const severityOfCopyArguments = (
  differences: ReadonlyArray<Difference>,
  bodyFails: boolean
): "error" | "warning" =>
  bodyFails || differences.some((each) => isFatal(each) && isReversed(each.path)) ? "error" : "warning"
