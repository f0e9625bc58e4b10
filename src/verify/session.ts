import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { contains, type Edit, positionAfter, type Span } from "../rewrite/edit.ts"
import type { Module } from "../sites/module.ts"
import { FileError } from "../workspace/errors.ts"
import type { Checker, Diagnostic, Examination } from "./checker.ts"
import { type Inquiry, nameAt, type Probe, type ProbeResult, type Question } from "./inquiry.ts"
import type { Query } from "./queries.ts"
import { backdrop, type Stage, stage } from "./stage.ts"

/** One open project, and the files in it that are being worked on. */
export interface Session {
  readonly checker: Checker
  readonly roots: ReadonlyArray<string>
  /** The text of each module, and of each file that the run has changed in another project. */
  readonly texts: Examination["texts"]
  readonly modules: ReadonlyMap<string, Module>
  /** Whether to do without the shortcuts that only save time. The results must be the same. */
  readonly isThorough: boolean
}

export type EditsByFile = ReadonlyMap<string, ReadonlyArray<Edit>>

export const backdrops = ({ isThorough, modules, texts }: Session): Session["texts"] =>
  isThorough
    ? texts
    : new Map([...texts, ...Array.from(modules, ([file, module]) => [file, backdrop(module)] as const)])

/** Probes declare much that they do not use. */
const isAboutUnusedCode = ({ code }: Diagnostic): boolean => [6133, 6138, 6196, 6198, 6199, 6205, 7027].includes(code)

/** Must fail. If it does not, the compiler is not looking, and its silence about the other probes means nothing. */
const canary: Probe["parts"] = ["((_: string) => {})(", { test: "0" }, ")"]

/** Equal for questions that have the same answer. At the top level of a file, all probes are in one scope. */
const keyOf = (question: Question): string => {
  const place = question.kind === "lookup" ? question.type : question.kind === "probe"
    ? `${question.isTopLevel || question.span.start} ${question.wantsType} ${JSON.stringify(question.parts)}`
    : `${question.span.start} ${question.span.end}`
  return `${question.kind} ${question.file} ${place}`
}

const resultOf = (probe: Probe, spans: ReadonlyArray<Span>, diagnostics: ReadonlyArray<Diagnostic>): ProbeResult => {
  const whole = { start: spans[0]!.start, end: spans.at(-1)!.end }
  const own = diagnostics.filter(({ position }) => contains(whole, position))
  const tests = spans.filter((_, index) => typeof probe.parts[index] !== "string")
    .map((span) => own.filter(({ position }) => contains(span, position)))
  return tests.flat().length === own.length ? tests : undefined
}

/** The query, in a staged text, that answers a question. There is none for a probe that is answered by its errors. */
const queryFor = (question: Question, { appendix, edits, probes }: Stage): Query | undefined => {
  const { file } = question
  if (question.kind === "lookup") return { kind: "isResolved", file, span: nameAt(appendix.get(question.type)! - 1) }
  if (question.kind === "probe") {
    return question.wantsType ? { kind: "type", file, span: probes.get(question)![1]! } : undefined
  }
  const { end, start } = question.span
  return { ...question, span: { start: positionAfter(edits, start), end: positionAfter(edits, end - 1) + 1 } }
}

/** Answers all the questions with one look from the compiler. */
const round = Effect.fnUntraced(function*(session: Session, settled: EditsByFile, questions: ReadonlyArray<Question>) {
  const keys = questions.map(keyOf)
  const distinct = new Map(questions.map((question, index) => [keys[index]!, question]))
  const byFile = Arr.groupBy([...distinct.values()], ({ file }) => file)
  const canaries: Array<Probe> = []
  const stages = new Map([...new Set([...Object.keys(byFile), ...settled.keys()])].map((file) => {
    const own: ReadonlyArray<Question> = byFile[file] ?? []
    const probes = own.filter((each) => each.kind === "probe")
    const sentinel = probes.slice(0, 1).map((first) => ({ ...first, parts: canary, wantsType: false }))
    canaries.push(...sentinel)
    const wants = {
      probes: [...sentinel, ...probes],
      queried: own.flatMap((each) => each.kind === "probe" || each.kind === "lookup" ? [] : each.span),
      appendix: own.flatMap((each) => each.kind === "lookup" ? each.type : []),
      settled: settled.get(file) ?? []
    }
    return [file, stage(session.modules.get(file)!, wants)]
  }))

  const queries = Array.from(distinct).flatMap(([key, question]) => {
    const query = queryFor(question, stages.get(question.file)!)
    return query ? { key, query } : []
  })
  const { answers, diagnostics } = yield* session.checker.examine({
    roots: session.roots,
    texts: new Map([...backdrops(session), ...Array.from(stages, ([file, { text }]) => [file, text] as const)]),
    check: canaries.map(({ file }) => file),
    focus: (file) =>
      session.isThorough ? undefined : Array.from(stages.get(file)!.probes.values(), ([first]) => first!.start),
    queries: queries.map(({ query }) => query)
  })

  const errors = Arr.groupBy(diagnostics.filter((each) => !isAboutUnusedCode(each)), ({ file }) => file)
  const read = (probe: Probe) => resultOf(probe, stages.get(probe.file)!.probes.get(probe)!, errors[probe.file] ?? [])
  const deaf = canaries.find((sentinel) => !read(sentinel)?.[0]?.length)
  if (deaf) {
    return yield* new FileError({
      path: deaf.file,
      message: "is not type-checked by the compiler, so nothing in it can be confirmed"
    })
  }
  const byKey = new Map(queries.map(({ key }, index) => [key, answers[index]]))
  return keys.map((key) => byKey.has(key) ? byKey.get(key) : read(distinct.get(key) as Probe))
})

/** Runs an inquiry to its end, on the project as it is with the `settled` edits made. */
export const inquire = Effect.fnUntraced(function*<A>(session: Session, settled: EditsByFile, inquiry: Inquiry<A>) {
  let step = inquiry.next()
  while (!step.done) step = inquiry.next(yield* round(session, settled, step.value))
  return step.value
})
