import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { contains, type Edit, type Span } from "../rewrite/edit.ts"
import type { Module } from "../sites/module.ts"
import { FileError } from "../workspace/errors.ts"
import { annexCanary, stageAnnex } from "./annex.ts"
import { type Diagnostic, isAboutUnusedCode } from "./checker.ts"
import { type Inquiry, nameAt, type Probe, type ProbeResult, type Question } from "./inquiry.ts"
import type { Query } from "./queries.ts"
import { backdrops, type EditsByFile, type Session } from "./session.ts"
import { moduleCanary, type Stage, stageModule } from "./stage.ts"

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

/** Sets the stages for the questions about one module. The first probe on each is a canary. */
const stagesFor = (module: Module, questions: ReadonlyArray<Question>, settled: ReadonlyArray<Edit>) => {
  const { topLevel } = module
  const probes = questions.filter((each) => each.kind === "probe")
  const withCanary = (parts: Probe["parts"], inAnnex: boolean) => {
    const own = probes.filter(({ isTopLevel }) => inAnnex === (isTopLevel && !!topLevel))
    return [...own.slice(0, 1).map((first) => ({ ...first, parts, wantsType: false })), ...own]
  }
  const [inModule, inAnnex] = [withCanary(moduleCanary, false), withCanary(annexCanary, true)]
  const queried = questions.flatMap((each) =>
    each.kind === "probe" || each.kind === "lookup" && topLevel ? [] : each.span
  )
  const lookups = questions.flatMap((each) => each.kind === "lookup" ? each.type : [])
  return {
    canaries: [...inModule.slice(0, 1), ...inAnnex.slice(0, 1)],
    module: inModule.length + queried.length + settled.length > 0
      ? stageModule(module, inModule, queried, settled)
      : undefined,
    annex: topLevel && inAnnex.length + lookups.length > 0 ? stageAnnex(module, topLevel, inAnnex, lookups) : undefined
  }
}

type Stages = ReturnType<typeof stagesFor>

const stageWith = (probe: Probe, { annex, module }: Stages): Stage => annex?.probes.has(probe) ? annex : module!

/** The query that answers a question. There is none for a probe that is answered by its errors. */
const queryFor = (question: Question, stages: Stages): Query | undefined => {
  const { annex, module } = stages
  if (question.kind === "lookup" && annex) {
    return { kind: "isResolved", file: annex.file, span: nameAt(annex.lookups.get(question.type)! - 1) }
  }
  if (question.kind === "probe") {
    const { file, probes } = stageWith(question, stages)
    return question.wantsType ? { kind: "type", file, span: probes.get(question)![1]! } : undefined
  }
  const { end, start } = question.span
  return {
    kind: question.kind === "lookup" ? "isResolved" : question.kind,
    file: question.file,
    span: { start: module!.positionOf(start), end: module!.positionOf(end - 1) + 1 }
  }
}

const textsFor = (session: Session, settled: EditsByFile, stages: ReadonlyMap<string, Stages>): Session["texts"] => {
  const { staged } = session
  for (const [file, { annex, module }] of stages) {
    if (module && !settled.has(file)) staged.set(file, module.text)
    if (annex) staged.set(annex.file, annex.text)
  }
  const texts = new Map([...backdrops(session), ...staged])
  for (const [file, { annex, module }] of stages) {
    texts.set(file, (module?.text ?? texts.get(file)!) + (annex?.exports ?? ""))
  }
  return texts
}

/** Answers all the questions with one look from the compiler. */
const round = Effect.fnUntraced(function*(session: Session, settled: EditsByFile, questions: ReadonlyArray<Question>) {
  const keys = questions.map(keyOf)
  const distinct = new Map(questions.map((question, index) => [keys[index]!, question]))
  const byFile = Arr.groupBy([...distinct.values()], ({ file }) => file)
  const stages = new Map(
    [...new Set([...Object.keys(byFile), ...settled.keys()])].map((
      file
    ) => [file, stagesFor(session.modules.get(file)!, byFile[file] ?? [], settled.get(file) ?? [])])
  )
  const probed = new Map(
    [...stages.values()].flatMap(({ annex, module }) => [annex, module]).flatMap((each) =>
      each?.probes.size ? [[each.file, each] as const] : []
    )
  )
  const queries = Array.from(distinct).flatMap(([key, question]) => {
    const query = queryFor(question, stages.get(question.file)!)
    return query ? { key, query } : []
  })
  const { answers, diagnostics } = yield* session.checker.examine({
    roots: session.roots,
    texts: textsFor(session, settled, stages),
    check: [...probed.keys()],
    focus: (file) =>
      session.isThorough ? undefined : Array.from(probed.get(file)!.probes.values(), ([first]) => first!.start),
    queries: queries.map(({ query }) => query)
  })

  // Probes declare much that they do not use.
  const errors = Arr.groupBy(diagnostics.filter((each) => !isAboutUnusedCode(each)), ({ file }) => file)
  const read = (probe: Probe) => {
    const { file, probes } = stageWith(probe, stages.get(probe.file)!)
    return resultOf(probe, probes.get(probe)!, errors[file] ?? [])
  }
  // Where a canary does not fail, the compiler is not looking, and its silence about the other probes means nothing.
  const deaf = [...stages.values()].flatMap(({ canaries }) => canaries).find((canary) => !read(canary)?.[0]?.length)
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
