import * as Arr from "effect/Array"
import type { Module } from "../sites/module.ts"
import { withoutSuppressions } from "../syntax/suppressions.ts"
import { applyEdits, type Edit, insert, overlaps, positionsAfter, sortEdits, type Span } from "../text/edit.ts"
import { type Probe, type Question, textOf } from "./inquiry.ts"

/** A file's text for one round. It is compiled, and never written. */
export interface Draft {
  readonly file: string
  readonly text: string
  /** For a guest, the file in whose scope it is compiled. */
  readonly host?: string
  /** Where each question stands in it. A probe has a span for each of its parts. */
  readonly places: ReadonlyMap<Question, ReadonlyArray<Span>>
  /** A probe that has to fail. If it passes, the compiler is not checking the file. */
  readonly canary: Probe | undefined
  /** Positions in all the statements whose errors matter. Without them, all do. */
  readonly focus?: ReadonlyArray<number>
}

/** The edits, and one more for each `@ts-ignore` or the like, which makes it an ordinary comment. */
export const unsuppressed = ({ suppressions }: Module, edits: ReadonlyArray<Edit>): Array<Edit> => [
  ...edits,
  ...suppressions.map(({ at }) => ({ start: at, end: at + 1, text: "_" }))
    .filter((edit) => !edits.some((other) => overlaps(other, edit)))
]

interface DraftEdit extends Edit {
  /** The probe that it inserts, and where each part of that stands in the edit's own text. */
  readonly inserts?: { readonly probe: Probe; readonly parts: ReadonlyArray<Span> }
}

export const probeEdit = (probe: Probe, at: number, separator: string): DraftEdit => {
  let text = "void ("
  const parts = probe.parts.map((part) => {
    const start = text.length
    text += withoutSuppressions(textOf(part))
    return { start, end: text.length }
  })
  return { ...insert(at, `${text})${separator}\n`), inserts: { probe, parts } }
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
  for (const { end, inserts, start, text } of sortEdits(edits)) {
    const at = start + shift
    if (inserts) {
      places.set(inserts.probe, inserts.parts.map((part) => ({ start: at + part.start, end: at + part.end })))
    }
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
