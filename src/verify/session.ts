import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { applyEdits, type Edit, insert, overlaps, positionAfter, sortEdits, type Span } from "../rewrite/edit.ts"
import type { Module } from "../sites/module.ts"
import { FileError } from "../workspace/errors.ts"
import type { Checker, Diagnostic, Examination } from "./checker.ts"
import type { Inquiry, Probe, ProbeResult, Question } from "./inquiry.ts"
import type { Query } from "./queries.ts"

/** One open project, and the files in it that are being worked on. */
export interface Session {
  readonly checker: Checker
  readonly roots: ReadonlyArray<string>
  /** The text of each module, and of each file that the run has changed in another project. */
  readonly texts: Examination["texts"]
  readonly modules: ReadonlyMap<string, Module>
}

export type EditsByFile = ReadonlyMap<string, ReadonlyArray<Edit>>

export const textsWith = (texts: Examination["texts"], edits: EditsByFile): Examination["texts"] =>
  new Map([...texts, ...Array.from(edits, ([file, each]) => [file, applyEdits(texts.get(file)!, each)] as const)])

/** Probes declare much that they do not use. */
const isAboutUnusedCode = ({ code }: Diagnostic): boolean => [6133, 6138, 6196, 6198, 6199, 6205, 7027].includes(code)

/** Must fail. If it does not, the compiler is not looking, and its silence about the other probes means nothing. */
const canary: Probe["parts"] = ["((_: string) => {})(", { test: "0" }, ")"]

interface Placed {
  readonly probe: Probe
  /** The span of each part in the trial text. */
  readonly spans: ReadonlyArray<Span>
}

/** The hollows that no question or settled edit needs, outermost only. */
const usableHollows = (module: Module, anchors: ReadonlyArray<Span>, needed: ReadonlyArray<Span>): Array<Edit> => {
  const usable: Array<Edit> = []
  const touches = (hollow: Span, span: Span) =>
    overlaps(hollow, span) || hollow.start <= span.start && span.end <= hollow.end
  for (const hollow of module.hollows) {
    if (hollow.start < (usable.at(-1)?.end ?? 0) || needed.some((span) => touches(hollow, span))) continue
    const holdsAnchor = anchors.some(({ end, start }) =>
      hollow.start <= start && end <= hollow.end && end - start < hollow.end - hollow.start
    )
    if (!holdsAnchor) usable.push(hollow)
  }
  return usable
}

/** Turns each anchor `e` into `(void probe, void probe, e)`, and lifts the comments that would hide errors. */
const stage = (
  module: Module,
  probes: ReadonlyArray<Probe>,
  queries: ReadonlyArray<Query>,
  settled: ReadonlyArray<Edit>
) => {
  const groups = Object.values(Arr.groupBy(probes, ({ span }) => `at ${span.start}`))
  const anchors = groups.map(([first]) => first.span)
  const hollows = usableHollows(module, anchors, [...queries.map(({ span }) => span), ...settled])
  const lifted = module.suppressions.map((at) => ({ start: at, end: at + 1, text: "_" }))
    .filter((edit) => ![...hollows, ...settled].some((other) => overlaps(other, edit)))
  const inserted = groups.flatMap((group): Array<Edit & Partial<{ probe: Probe; code: Array<string> }>> => [
    insert(group[0].span.start, "("),
    ...group.map((probe) => {
      const code = probe.parts.map((part) =>
        (typeof part === "string" ? part : part.test).replace(/@(?=ts-(?:ignore|expect-error))/g, "_")
      )
      return { ...insert(probe.span.start, `void (${code.join("")}),\n`), probe, code }
    }),
    insert(group[0].span.end, ")")
  ])
  const edits = sortEdits<(typeof inserted)[number]>([...settled, ...hollows, ...lifted, ...inserted])

  const placed: Array<Placed> = []
  let shift = 0
  for (const { code, end, probe, start, text } of edits) {
    let at = start + shift + "void (".length
    if (probe && code) placed.push({ probe, spans: code.map((part) => ({ start: at, end: at += part.length })) })
    shift += text.length - (end - start)
  }
  return { edits, placed }
}

const resultOf = ({ probe, spans }: Placed, diagnostics: ReadonlyArray<Diagnostic>): ProbeResult => {
  const within = (span: Span) => diagnostics.filter(({ position }) => span.start <= position && position < span.end)
  const own = within({ start: spans[0]!.start, end: spans.at(-1)!.end })
  const tests = spans.filter((_, index) => typeof probe.parts[index] !== "string").map((span) =>
    own.length ? within(span) : []
  )
  return tests.flat().length === own.length ? tests : undefined
}

/** Answers all the questions with one look from the compiler. */
const round = Effect.fnUntraced(function*(session: Session, settled: EditsByFile, questions: ReadonlyArray<Question>) {
  const [probes, queries] = [
    questions.filter((each) => each.kind === "probe"),
    questions.filter((each) => each.kind !== "probe")
  ]
  const queriesByFile = Arr.groupBy(queries, ({ file }) => file)
  const stages = Object.entries(Arr.groupBy(probes, ({ file }) => file)).map(([file, own]) => {
    const sentinel: Probe = { ...own[0], parts: canary }
    const staged = stage(
      session.modules.get(file)!,
      [sentinel, ...own],
      queriesByFile[file] ?? [],
      settled.get(file) ?? []
    )
    return { file, sentinel, ...staged }
  })
  const edits = new Map([...settled, ...stages.map(({ edits, file }) => [file, edits] as const)])

  // Many sites ask about the same name.
  const keyOf = ({ file, kind, span }: Query) => `${kind} ${span.start} ${span.end} ${file}`
  const distinct = [...new Map(queries.map((each) => [keyOf(each), each])).values()]
  const typed = stages.flatMap(({ placed }) => placed.filter(({ probe }) => probe.wantsType))
  const { answers, diagnostics } = yield* session.checker.examine({
    roots: session.roots,
    texts: textsWith(session.texts, edits),
    check: stages.map(({ file }) => file),
    queries: [
      ...distinct.map(({ file, kind, span }) => {
        const moved = (position: number) => positionAfter(edits.get(file) ?? [], position)
        return { kind, file, span: { start: moved(span.start), end: moved(span.end - 1) + 1 } }
      }),
      ...typed.map(({ probe, spans }) => ({ kind: "type", file: probe.file, span: spans[1]! } as const))
    ]
  })

  const byKey = new Map(distinct.map((each, index) => [keyOf(each), answers[index]]))
  const errors = Arr.groupBy(diagnostics.filter((each) => !isAboutUnusedCode(each)), ({ file }) => file)
  const results = new Map<Probe, ProbeResult>()
  const types = new Map(typed.map(({ probe }, index) => [probe, answers[distinct.length + index]]))
  for (const { file, placed, sentinel } of stages) {
    for (const each of placed) results.set(each.probe, resultOf(each, errors[file] ?? []))
    if (!results.get(sentinel)?.[0]?.length) {
      return yield* new FileError({
        path: file,
        message: "is not type-checked by the compiler, so nothing in it can be confirmed"
      })
    }
  }
  return questions.map((each) => each.kind === "probe" ? types.get(each) ?? results.get(each) : byKey.get(keyOf(each)))
})

/** Runs an inquiry to its end, on the project as it is with the `settled` edits made. */
export const inquire = Effect.fnUntraced(function*<A>(session: Session, settled: EditsByFile, inquiry: Inquiry<A>) {
  let step = inquiry.next()
  while (!step.done) step = inquiry.next(yield* round(session, settled, step.value))
  return step.value
})
