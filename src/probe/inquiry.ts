import * as Arr from "effect/Array"
import type { Diagnostic } from "../compiler/diagnostics.ts"
import type { Answers, Query } from "../compiler/queries.ts"
import type { Span } from "../text/edit.ts"

/** An expression in a user's file. A probe that is anchored to it sees the same names. */
export interface Anchor {
  readonly file: string
  readonly span: Span
  readonly isTopLevel: boolean
}

type ProbeQuery = "type" | "differences" | "members" | "facts" | "definition"

/** Code to be compiled, but never written. */
export interface Probe extends Anchor {
  readonly kind: "probe"
  /** One expression, such as `["f(", { test: "x" }, ")"]`. Errors are collected for each `test`. */
  readonly parts: ReadonlyArray<string | { readonly test: string }>
  /** A query about the one test, which is then an expression or a name. Its answer takes the place of the errors. */
  readonly query?: ProbeQuery | undefined
}

export const textOf = (part: Probe["parts"][number]): string => typeof part === "string" ? part : part.test

export const codeOf = ({ parts }: Probe): string => parts.map(textOf).join(" ")

/** The errors of each test, at their positions in it. Nothing if the code around them has errors of its own. */
export type ProbeResult = ReadonlyArray<ReadonlyArray<Diagnostic>> | undefined

export type Question = Query | Probe

/**
 * Reasoning that needs the compiler. It yields the questions that it is waiting for, and is resumed with the answers to
 * some of them. `all` runs many inquiries at once, so that their questions can go to the compiler together.
 */
export type Inquiry<A> = Generator<ReadonlyArray<Question>, A, ReadonlyMap<Question, unknown>>

function* ask<A>(question: Question): Inquiry<A> {
  const answers = yield [question]
  return answers.get(question) as A
}

export const query = <Kind extends keyof Answers>(kind: Kind, file: string, span: Span): Inquiry<Answers[Kind]> =>
  ask({ kind, file, span })

export const probe = ({ file, isTopLevel, span }: Anchor, parts: Probe["parts"]): Inquiry<ProbeResult> =>
  ask({ kind: "probe", file, span, isTopLevel, parts })

/** Asks about an expression that stands between `before` and `after`. */
export const probeFor = <Kind extends ProbeQuery>(
  query: Kind,
  { file, isTopLevel, span }: Anchor,
  before: string,
  expression: string,
  after = ""
): Inquiry<Answers[Kind]> =>
  ask({ kind: "probe", file, span, isTopLevel, parts: [before, { test: expression }, after], query })

// oxlint-disable-next-line require-yield
export function* known<A>(value: A): Inquiry<A> {
  return value
}

export type Conclusion<Of> = Of extends Inquiry<infer A> ? A : never

type Conclusions<Inquiries> = { -readonly [K in keyof Inquiries]: Conclusion<Inquiries[K]> }

function* together(inquiries: ReadonlyArray<Inquiry<unknown>>): Inquiry<Array<unknown>> {
  let steps = inquiries.map((inquiry) => inquiry.next())
  while (steps.some((step) => !step.done)) {
    const answers = yield steps.flatMap((step) => step.done ? [] : step.value)
    steps = steps.map((step, index) =>
      !step.done && step.value.some((question) => answers.has(question)) ? inquiries[index]!.next(answers) : step
    )
  }
  return steps.map((step) => step.value)
}

/** Runs a list or a record of inquiries together, and gives their conclusions in the same shape. */
export function* all<const Inquiries extends ReadonlyArray<Inquiry<unknown>> | Record<string, Inquiry<unknown>>>(
  inquiries: Inquiries
): Inquiry<Conclusions<Inquiries>> {
  const conclusions = yield* together(Object.values(inquiries))
  const named = () => Object.fromEntries(Object.keys(inquiries).map((name, index) => [name, conclusions[index]]))
  return (Array.isArray(inquiries) ? conclusions : named()) as Conclusions<Inquiries>
}

/** Lets several inquiries wait for one, which is run only once. */
export const shared = <A>(inquiry: Inquiry<A>): () => Inquiry<A> => {
  let step: ReturnType<typeof inquiry.next> | undefined
  return function*() {
    step ??= inquiry.next()
    while (!step.done) {
      const before: typeof step = step
      const answers = yield step.value
      // The first to get the answers passes them on.
      if (step === before) step = inquiry.next(answers)
    }
    return step.value
  }
}

/** Each item, with the conclusion about it. Like the helpers below, it asks about all items together. */
export function* paired<A, B>(items: ReadonlyArray<A>, inquire: (item: A) => Inquiry<B>): Inquiry<Array<[A, B]>> {
  return Arr.zip(items, yield* all(items.map(inquire)))
}

export function* filter<A>(items: ReadonlyArray<A>, test: (item: A) => Inquiry<unknown>): Inquiry<Array<A>> {
  return (yield* paired(items, test)).filter(([, passes]) => passes).map(([item]) => item)
}

export function* some<A>(items: ReadonlyArray<A>, test: (item: A) => Inquiry<unknown>): Inquiry<boolean> {
  return (yield* filter(items, test)).length > 0
}

export function* every<A>(items: ReadonlyArray<A>, test: (item: A) => Inquiry<unknown>): Inquiry<boolean> {
  return (yield* filter(items, test)).length === items.length
}
