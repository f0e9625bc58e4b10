import type { Diagnostic } from "../compiler/diagnostics.ts"
import type { Answers, PrintedType, Query } from "../compiler/queries.ts"
import type { Span } from "../text/edit.ts"

/** An expression, in whose scope code can be compiled. */
export interface Anchor {
  readonly file: string
  readonly span: Span
  readonly isTopLevel: boolean
  /** Statements that each probe here begins with. */
  readonly prelude?: string
}

/** Code to be compiled, but never written. */
export interface Probe extends Omit<Anchor, "prelude"> {
  readonly kind: "probe"
  /** Together, one expression. Its errors are reported for each test; the plain parts only surround the tests. */
  readonly parts: ReadonlyArray<string | { readonly test: string }>
  /** Whether the answer is the type of the one test, which is then an expression, and not its errors. */
  readonly wantsType?: boolean
}

/** The errors of each test, or nothing if the code around them has errors and so the tests mean nothing. */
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

const probeAt = ({ file, isTopLevel, prelude, span }: Anchor, parts: Probe["parts"]): Probe => ({
  kind: "probe",
  file,
  span,
  isTopLevel,
  parts: prelude ? [`() => { ${prelude}; return `, ...parts, " }"] : parts
})

export function* probe(at: Anchor, parts: Probe["parts"]): Inquiry<ProbeResult> {
  const [answer] = yield [probeAt(at, parts)]
  return answer as ProbeResult
}

export function* probeType(at: Anchor, before: string, expression: string): Inquiry<PrintedType> {
  const [answer] = yield [{ ...probeAt(at, [before, { test: expression }]), wantsType: true }]
  return answer as PrintedType
}

// oxlint-disable-next-line require-yield
export function* known<A>(value: A): Inquiry<A> {
  return value
}

type Conclusions<Inquiries> = { -readonly [K in keyof Inquiries]: Inquiries[K] extends Inquiry<infer A> ? A : never }

export function* all<const Inquiries extends ReadonlyArray<Inquiry<unknown>>>(
  inquiries: Inquiries
): Inquiry<Conclusions<Inquiries>> {
  let steps = inquiries.map((inquiry) => inquiry.next())
  while (steps.some((step) => !step.done)) {
    const answers = yield steps.flatMap((step) => step.done ? [] : step.value)
    let used = 0
    steps = steps.map((step, index) =>
      step.done ? step : inquiries[index]!.next(answers.slice(used, used += step.value.length))
    )
  }
  return steps.map((step) => step.value) as Conclusions<Inquiries>
}
