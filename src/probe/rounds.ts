import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { type Diagnostic, isAboutRunning, isAboutUnusedCode } from "../compiler/diagnostics.ts"
import type { Query } from "../compiler/queries.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import { contains, type Span } from "../text/edit.ts"
import { oncePer } from "../text/remembering.ts"
import { FileError } from "../workspace/errors.ts"
import { logTime } from "../workspace/log.ts"
import type { Inquiry, Probe, ProbeResult, Question } from "./inquiry.ts"
import type { Session } from "./session.ts"
import type { Batch } from "./shortcuts.ts"

/** Equal for questions that have the same answer. At the top level of a file, all probes are in one scope. */
const questionKey = oncePer((question: Question): string => {
  const { file, kind, span } = question
  if (kind !== "probe") return `${kind} ${file} ${span.start} ${span.end}`
  const scope = question.isTopLevel ? "top" : span.start
  return `${kind} ${file} ${scope} ${question.query} ${JSON.stringify(question.parts)}`
})

/** The query that answers a question. There is none for a probe that is answered by its errors. */
const queryFor = (question: Question, file: string, spans: ReadonlyArray<Span>): Query | undefined => {
  if (question.kind !== "probe") return { kind: question.kind, file, span: spans[0]! }
  const test = question.parts.findIndex((part) => typeof part !== "string")
  return question.query && { kind: question.query, file, span: spans[test]! }
}

const resultOf = (probe: Probe, spans: ReadonlyArray<Span>, diagnostics: ReadonlyArray<Diagnostic>): ProbeResult => {
  const whole = { start: spans[0]!.start, end: spans.at(-1)!.end }
  const own = diagnostics.filter(({ position }) => contains(whole, position))
  const errorsIn = (span: Span) =>
    own.filter(({ position }) => contains(span, position))
      .map((each) => ({ ...each, position: each.position - span.start }))
  const tests = spans.filter((_, index) => typeof probe.parts[index] !== "string").map(errorsIn)
  return tests.flat().length === own.length ? tests : undefined
}

const answer = Effect.fnUntraced(function*({ compiler, roots }: Session, { drafts, ...batch }: Batch) {
  const probed = drafts.filter(({ canary }) => canary)
  const queries = new Map(drafts.flatMap(({ file, places }) =>
    Array.from(places).flatMap(([question, spans]) => {
      const query = queryFor(question, file, spans)
      return query ? [[question, query] as const] : []
    })
  ))
  const results = yield* compiler.compile({
    ...batch,
    roots,
    guests: new Map(drafts.flatMap(({ file, host, text }) => host ? [[file, { host, text }]] : [])),
    check: probed.map(({ file }) => file),
    focus: new Map(probed.map(({ file, focus }) => [file, focus])),
    queries: [...queries.values()]
  })

  const answers = new Map(Array.from(queries.keys(), (question, index) => [question, results.answers[index]]))
  // Probes declare much that they do not use, and are never run.
  const telling = results.diagnostics.filter((each) => !isAboutUnusedCode(each) && !isAboutRunning(each))
  const errors = Arr.groupBy(telling, ({ file }) => file)
  for (const { canary, file, places } of probed) {
    for (const [question, spans] of places) {
      if (question.kind === "probe" && !question.query) {
        answers.set(question, resultOf(question, spans, errors[file] ?? []))
      }
    }
    // If the canary passes, the compiler is not checking the file, and the other probes have proved nothing.
    if (!(answers.get(canary!) as ProbeResult)?.[0]?.length) {
      const message = "is not type-checked by the compiler, so nothing in it can be confirmed"
      return yield* new FileError({ path: canary!.file, message })
    }
  }
  return answers
})

/** Answers all the questions together. */
const round = Effect.fnUntraced(function*(session: Session, edits: EditsByFile, questions: ReadonlyArray<Question>) {
  const byFile = Arr.groupBy(questions, ({ file }) => file)
  const files = [...new Set([...Object.keys(byFile), ...edits.keys()])]
  const batches = session.drafter.forQuestions(
    new Map(files.map((file) => [session.modules.get(file)!, byFile[file] ?? []])),
    edits
  )
  return new Map((yield* Effect.forEach(batches, (batch) => answer(session, batch))).flatMap((each) => [...each]))
})

type Known = Map<string, { readonly question: Question; readonly answer: unknown }>

/** The answers about a session's files as they are, by `questionKey`. */
const settledIn = oncePer<Session, Known>(() => new Map())

/** Gives a later session of the same project those answers that still hold. */
export const passOnAnswers = (from: Session, to: Session, stillHolds: (question: Question) => boolean): void => {
  for (const [key, entry] of settledIn(from)) if (stillHolds(entry.question)) settledIn(to).set(key, entry)
}

/** Runs an inquiry to its end, on the project as it is with the `edits` made. */
export const inquire = Effect.fnUntraced(
  function*<A>(session: Session, inquiry: Inquiry<A>, edits: EditsByFile = new Map()) {
    const known: Known = edits.size === 0 ? settledIn(session) : new Map()
    let step = inquiry.next()
    while (!step.done) {
      if (!session.asksSparingly) known.clear()
      // Whatever can go on with known answers does so first, so that its next questions join the same round.
      let answered = step.value.filter((question) => known.has(questionKey(question)))
      if (answered.length === 0) {
        answered = [...step.value]
        const open = new Map(answered.map((question) => [questionKey(question), question]))
        const answers = yield* logTime(`round of ${open.size} questions`, round(session, edits, [...open.values()]))
        for (const [key, question] of open) known.set(key, { question, answer: answers.get(question) })
      }
      step = inquiry.next(new Map(answered.map((question) => [question, known.get(questionKey(question))!.answer])))
    }
    return step.value
  }
)
