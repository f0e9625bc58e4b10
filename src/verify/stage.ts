import * as Arr from "effect/Array"
import { applyEdits, type Edit, insert, overlaps, sortEdits, type Span } from "../rewrite/edit.ts"
import type { Module } from "../sites/module.ts"
import type { Probe } from "./inquiry.ts"

/** What a round wants of one file. */
export interface Wants {
  readonly probes: ReadonlyArray<Probe>
  /** The text that queries point at. */
  readonly queried: ReadonlyArray<Span>
  /** Types to be named at the end of the file, for queries to point at. */
  readonly appendix: ReadonlyArray<string>
  readonly settled: ReadonlyArray<Edit>
}

/** A file's text for one round. It is compiled, and never written. */
export interface Stage {
  readonly text: string
  readonly edits: ReadonlyArray<Edit>
  /** For each probe, where each of its parts stands. */
  readonly probes: ReadonlyMap<Probe, ReadonlyArray<Span>>
  /** For each type in the appendix, where it ends. */
  readonly appendix: ReadonlyMap<string, number>
}

/** The hollows that hold nothing that is wanted, outermost only. An anchor's own expression may go. */
const usableHollows = (
  hollows: ReadonlyArray<Edit>,
  anchors: ReadonlyArray<Span>,
  needed: ReadonlyArray<Span>
): Array<Edit> => {
  const isAround = (hollow: Span, span: Span) => hollow.start <= span.start && span.end <= hollow.end
  const usable: Array<Edit> = []
  for (const hollow of hollows) {
    if (hollow.start < (usable.at(-1)?.end ?? 0)) continue
    if (needed.some((span) => overlaps(hollow, span) || isAround(hollow, span))) continue
    if (!anchors.some((anchor) => isAround(hollow, anchor) && !isAround(anchor, hollow))) usable.push(hollow)
  }
  return usable
}

const opening = "void ("

const partsOf = ({ parts }: Probe): Array<string> =>
  parts.map((part) => (typeof part === "string" ? part : part.test).replace(/@(?=ts-(?:ignore|expect-error))/g, "_"))

/** The last text of each module that had no settled edits. Its leftover probes change no type. */
const lastTexts = new WeakMap<Module, string>()

/**
 * A probe from the top level becomes a statement at the end of the file. For any other, its anchor `e` turns into
 * `(void probe, e)`. The comments that would hide errors are lifted.
 */
export const stage = (module: Module, { appendix, probes, queried, settled }: Wants): Stage => {
  const groups = Object.values(
    Arr.groupBy(probes.filter(({ isTopLevel }) => !isTopLevel), ({ span }) => `at ${span.start}`)
  )
  const hollows = usableHollows(module.hollows, groups.map(([first]) => first.span), [...queried, ...settled])
  const lifted = module.suppressions.map((at) => ({ start: at, end: at + 1, text: "_" }))
    .filter((edit) => ![...hollows, ...settled].some((other) => overlaps(other, edit)))
  const code = (probe: Probe, at: number, after: string) => ({
    ...insert(at, `${opening}${partsOf(probe).join("")})${after}\n`),
    probe
  })
  const { length } = module.source.text
  const edits = sortEdits<Edit & { readonly probe?: Probe }>([
    ...settled,
    ...hollows,
    ...lifted,
    ...groups.flatMap((group) => [
      insert(group[0].span.start, "("),
      ...group.map((probe) => code(probe, probe.span.start, ",")),
      insert(group[0].span.end, ")")
    ]),
    insert(length, "\n;"),
    ...probes.filter(({ isTopLevel }) => isTopLevel).map((probe) => code(probe, length, ";"))
  ])

  const placed = new Map<Probe, ReadonlyArray<Span>>()
  let shift = 0
  for (const { end, probe, start, text } of edits) {
    let at = start + shift + opening.length
    if (probe) placed.set(probe, partsOf(probe).map((part) => ({ start: at, end: at += part.length })))
    shift += text.length - (end - start)
  }

  let text = applyEdits(module.source.text, edits)
  const ends = new Map(appendix.map((type) => [type, (text += `\n;0 as ${type}`).length]))
  if (settled.length === 0) lastTexts.set(module, text)
  return { text, edits, probes: placed, appendix: ends }
}

/** A text with the module's types, for a round that wants nothing else of it. The compiler has parsed it already. */
export const backdrop = (module: Module): string =>
  lastTexts.get(module) ?? stage(module, { appendix: [], probes: [], queried: [], settled: [] }).text
