import type { Type } from "./type.ts"

// A place where one type does not fit another, and what that means.

export type Channel = "error" | "requirement"

/** One step into a type. */
export type Step =
  | {
    readonly kind: "type-argument"
    readonly index: number
    /** `Effect`, and its type parameters `A`, `E` and `R`, for messages. */
    readonly owner: string
    readonly parameters: ReadonlyArray<string>
    readonly channel: Channel | undefined
    /** Whether it is the services that a layer or a context provides. */
    readonly isProvided: boolean
    /** All the type arguments of the target, also those that are left to their defaults. */
    readonly all: ReadonlyArray<string>
    /** Whether the two are effects that give the same to `yield*`, whatever their type arguments say. */
    readonly yieldsTheSame: boolean
  }
  | {
    readonly kind: "element"
    readonly index: number | undefined
    /** Whether an array is given for a tuple, so that its type does not tell what stands at this index. */
    readonly isGuessed?: boolean
  }
  | { readonly kind: "property"; readonly name: string; readonly isOptional: boolean }
  | { readonly kind: "parameter"; readonly index: number; readonly name: string }
  | { readonly kind: "result" }

/** What the checker knows of a type. */
export interface Facts {
  /** The type parameter that it is. The name is that of the one in scope, so it tells them apart. */
  readonly variable: string | undefined
  /** `S extends Iterable<any>`: a type parameter for the whole of an argument's type, from which others are computed. */
  readonly isWholeType: boolean
  readonly isAny: boolean
  readonly isUnknown: boolean
  readonly isNever: boolean
  /** Whether it is `undefined`, `null` or `void`. */
  readonly isNullish: boolean
  readonly isUndefined: boolean
  readonly hasVoid: boolean
  /** Whether it is `true` or `false`. */
  readonly isFlag: boolean
  readonly isTemplate: boolean
  /** Whether it is a tuple that spreads a type parameter, as `[H, ...T]` does. */
  readonly isVariadic: boolean
}

/** The two types at the end of a path. */
export interface Meeting<Of = Type> {
  readonly path: ReadonlyArray<Step>
  /** The type that arrives at that place, and the one that is expected there. In a parameter, the target's arrives. */
  readonly given: Of
  readonly expected: Of
  /** The member of `given` that does not fit. */
  readonly member: Of
  readonly othersFit: boolean
}

export const mapMeeting = <A, B>(meeting: Meeting<A>, change: (type: A) => B): Meeting<B> => {
  const { expected, given, member, othersFit, path } = meeting
  return { path, othersFit, given: change(given), expected: change(expected), member: change(member) }
}

export interface PrintedDifference extends Meeting<string> {
  /** The types on the way to it whose property or type argument differs, the outermost first. A message may stop at one. */
  readonly around: ReadonlyArray<Meeting<string>>
  readonly ofMember: Facts
  readonly ofExpected: Facts
  /**
   * - `wider`: what is expected is a subtype of the member.
   * - `implementation`: it is, and the project declares both.
   * - `incomplete`: the member is an object literal without some of what is expected.
   * - `computed`: one of the two is computed from a type parameter.
   * - `absent`: it is a parameter, and nothing is passed for it.
   * - `unexplored`: the comparison has been given up there.
   */
  readonly relation: "wider" | "implementation" | "incomplete" | "computed" | "absent" | "unexplored" | "unrelated"
  /**
   * How the member is related to what is expected, where the checker can tell.
   * - `wrapped`: `Array<A[K]>` under `A[K]`.
   * - `filtered`: `R` under `Exclude<R, Scope>`.
   * - `bounded`: `T` under `string`, where `T extends string | number`.
   * - `in-branch`: `null` under `O extends true ? V | null : V`.
   * - `in-no-branch`: `null` under `S extends string ? string : number`.
   */
  readonly kinship: "wrapped" | "filtered" | "bounded" | "in-branch" | "in-no-branch" | undefined
  /** The required properties that the member does not have. */
  readonly lacks: ReadonlyArray<string>
}

/**
 * - `error`, `requirement`, `nullish`: a member of that kind has no place in what is expected.
 * - `refined`: a cast could be true, as from `Array<A>` to a non-empty array.
 * - `implementation`: the same, from a type of the project to its subtype.
 * - `computed`: the compiler cannot tell.
 * - `unexplored`: the types are too large to follow.
 * - `wrong`: anything else.
 */
export type Meaning = Channel | "nullish" | "refined" | "implementation" | "computed" | "unexplored" | "wrong"

export interface Difference extends Meeting, Omit<PrintedDifference, keyof Meeting | "around"> {
  readonly around: ReadonlyArray<Meeting>
  readonly meaning: Meaning
  /** Whether the member or what is expected has a type parameter in it. */
  readonly isGeneric: boolean
  /** The path, as a text that begins with those of the places around it. */
  readonly place: string
  /** The place and the member. */
  readonly key: string
}

/** For a difference in the arguments of a call: which argument it is in. */
export const argumentIndex = ({ path: [step] }: Difference): number => step?.kind === "element" ? step.index ?? 0 : 0

/** Whether it lies in what a function is passed, where the two types change roles. */
export const isReversed = (path: ReadonlyArray<Step>): boolean =>
  path.filter(({ kind }) => kind === "parameter").length % 2 === 1

export const channelOf = (step: Step | undefined): Channel | undefined =>
  step?.kind === "type-argument" ? step.channel : undefined

/** Whether the two types may be right after all. */
export const isMild = ({ relation }: PrintedDifference): boolean => relation === "wider" || relation === "computed"
