import type { Diagnostic } from "../compiler/diagnostics.ts"
import type { Answers, Query } from "../compiler/queries.ts"
import type { Span } from "../text/edit.ts"

/** An expression, in whose scope code can be compiled. */
export interface Anchor {
  readonly file: string
  readonly span: Span
  readonly isTopLevel: boolean
}

/** Code to be compiled, but never written. */
export interface Probe extends Anchor {
  readonly kind: "probe"
  /** Together, one expression. Its errors are reported for each test; the plain parts only surround the tests. */
  readonly parts: ReadonlyArray<string | { readonly test: string }>
  /** A query about the one test, which is then an expression. Its answer takes the place of the errors. */
  readonly query?: "type" | "differences" | undefined
}

/** The errors of each test, at their positions in it. Nothing if the code around them has errors of its own. */
export type ProbeResult = ReadonlyArray<ReadonlyArray<Diagnostic>> | undefined

export type Question = Query | Probe

/**
 * Reasoning that needs the compiler. It reads as if it asked one question at a time, but `all` advances any number
 * of inquiries in step, so a project takes as many rounds as its longest inquiry has questions in a row.
 */
export type Inquiry<A> = Generator<ReadonlyArray<Question>, A, ReadonlyArray<unknown>>

export function* query<Kind extends keyof Answers>(kind: Kind, file: string, span: Span): Inquiry<Answers[Kind]> {
  const [answer] = yield [{ kind, file, span }]
  return answer as Answers[Kind]
}

const probeAt = ({ file, isTopLevel, span }: Anchor, parts: Probe["parts"]): Probe => ({
  kind: "probe",
  file,
  span,
  isTopLevel,
  parts
})

export function* probe(at: Anchor, parts: Probe["parts"]): Inquiry<ProbeResult> {
  const [answer] = yield [probeAt(at, parts)]
  return answer as ProbeResult
}

/** Asks about an expression that stands between `before` and `after`. */
export function* probeFor<Kind extends "type" | "differences">(
  query: Kind,
  at: Anchor,
  before: string,
  expression: string,
  after = ""
): Inquiry<Answers[Kind]> {
  const [answer] = yield [{ ...probeAt(at, [before, { test: expression }, after]), query }]
  return answer as Answers[Kind]
}

// oxlint-disable-next-line require-yield
export function* known<A>(value: A): Inquiry<A> {
  return value
}

type Conclusions<Inquiries> = { -readonly [K in keyof Inquiries]: Inquiries[K] extends Inquiry<infer A> ? A : never }

function* inStep(inquiries: ReadonlyArray<Inquiry<unknown>>): Inquiry<Array<unknown>> {
  let steps = inquiries.map((inquiry) => inquiry.next())
  while (steps.some((step) => !step.done)) {
    const answers = yield steps.flatMap((step) => step.done ? [] : step.value)
    let used = 0
    steps = steps.map((step, index) =>
      step.done ? step : inquiries[index]!.next(answers.slice(used, used += step.value.length))
    )
  }
  return steps.map((step) => step.value)
}

/** Advances a list or a record of inquiries together, and gives their conclusions in the same shape. */
export function* all<const Inquiries extends ReadonlyArray<Inquiry<unknown>> | Record<string, Inquiry<unknown>>>(
  inquiries: Inquiries
): Inquiry<Conclusions<Inquiries>> {
  const conclusions = yield* inStep(Object.values(inquiries))
  const named = () => Object.fromEntries(Object.keys(inquiries).map((name, index) => [name, conclusions[index]]))
  return (Array.isArray(inquiries) ? conclusions : named()) as Conclusions<Inquiries>
}

/** The items for which the test holds. All are tested together. */
export function* filter<A>(items: ReadonlyArray<A>, test: (item: A) => Inquiry<unknown>): Inquiry<Array<A>> {
  const passes = yield* all(items.map(test))
  return items.filter((_, index) => passes[index])
}
