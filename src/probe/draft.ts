import * as Arr from "effect/Array"
import type { Module } from "../sites/module.ts"
import { applyEdits, type Edit, insert, overlaps, positionsAfter, sortEdits, type Span } from "../text/edit.ts"
import type { Probe, Question } from "./inquiry.ts"

/** A file's text for one round. It is compiled, and never written. */
export interface Draft {
  readonly file: string
  readonly text: string
  /** For a guest, the file in whose scope it is compiled. */
  readonly host?: string
  /** Where each question stands in it. A probe has a span for each of its parts. */
  readonly places: ReadonlyMap<Question, ReadonlyArray<Span>>
  /** In a draft with probes, one more that fails if the compiler checks the file at all. */
  readonly canary: Probe | undefined
  /** Positions in all the statements whose errors matter. Without them, all do. */
  readonly focus?: ReadonlyArray<number>
}

/** The edits, and more that disarm each remaining comment that would hide errors. */
export const unsuppressed = ({ suppressions }: Module, edits: ReadonlyArray<Edit>): Array<Edit> => [
  ...edits,
  ...suppressions.map((at) => ({ start: at, end: at + 1, text: "_" }))
    .filter((edit) => !edits.some((other) => overlaps(other, edit)))
]

/** An edit, with the places of a question in its own text. */
export interface DraftEdit extends Edit {
  readonly holds?: readonly [Question, ReadonlyArray<Span>]
}

export const probeEdit = (probe: Probe, at: number, separator: string): DraftEdit => {
  let text = "void ("
  const spans = probe.parts.map((part) => ({
    start: text.length,
    end: (text += (typeof part === "string" ? part : part.test).replace(/@(?=ts-(?:ignore|expect-error))/g, "_")).length
  }))
  return { ...insert(at, `${text})${separator}\n`), holds: [probe, spans] }
}

/** The probes, after a canary with these parts. */
export const withCanary = (
  probes: ReadonlyArray<Probe>,
  parts: Probe["parts"] = ["((_: string) => {})(", { test: "0" }, ")"]
): Array<Probe> => probes[0] ? [{ ...probes[0], parts, query: undefined }, ...probes] : []

/** `queries` are about `base` as it is before the edits. */
export const draftOf = (
  file: string,
  base: string,
  edits: ReadonlyArray<DraftEdit>,
  canary: Probe | undefined,
  queries: ReadonlyArray<Question> = []
): Draft => {
  const positionOf = positionsAfter(edits)
  const places = new Map<Question, ReadonlyArray<Span>>(
    queries.map((each) => [each, [{ start: positionOf(each.span.start), end: positionOf(each.span.end - 1) + 1 }]])
  )
  let shift = 0
  for (const { end, holds, start, text } of sortEdits(edits)) {
    const at = start + shift
    if (holds) places.set(holds[0], holds[1].map((span) => ({ start: at + span.start, end: at + span.end })))
    shift += text.length - (end - start)
  }
  return { file, text: applyEdits(base, edits), places, canary }
}

/**
 * The module with the `edits` made, and without the comments that would hide errors. The expression `e` that a probe
 * is anchored to turns into `(void probe, e)`.
 */
export const draftModule = (module: Module, questions: ReadonlyArray<Question>, edits: ReadonlyArray<Edit>): Draft => {
  const probes = withCanary(questions.filter((each) => each.kind === "probe"))
  const wrapped = Object.values(Arr.groupBy(probes, ({ span }) => `at ${span.start}`)).flatMap((group) => [
    insert(group[0].span.start, "("),
    ...group.map((probe) => probeEdit(probe, probe.span.start, ",")),
    insert(group[0].span.end, ")")
  ])
  const { path, text } = module.source
  const queries = questions.filter((each) => each.kind !== "probe")
  return draftOf(path, text, [...unsuppressed(module, edits), ...wrapped], probes[0], queries)
}
