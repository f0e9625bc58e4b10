import * as Arr from "effect/Array"
import {
  applyEdits,
  type Edit,
  insert,
  overlaps,
  positionsAfter,
  sortEdits,
  type Span,
  touchesAny
} from "../rewrite/edit.ts"
import { type Hollow, outermost } from "../sites/hollows.ts"
import type { Module } from "../sites/module.ts"
import type { Probe } from "./inquiry.ts"

/** A file's text for one round. It is compiled, and never written. */
export interface Stage {
  readonly file: string
  readonly text: string
  /** Where a position of the file's own text is in this one. */
  readonly positionOf: (position: number) => number
  /** For each probe, where each of its parts stands. */
  readonly probes: ReadonlyMap<Probe, ReadonlyArray<Span>>
  /** For each type that is looked up, where its name ends. */
  readonly lookups: ReadonlyMap<string, number>
}

/** The hollows that hold nothing that is wanted, outermost only. An anchor's own expression may go. */
const usableHollows = (
  hollows: ReadonlyArray<Hollow>,
  anchors: ReadonlyArray<Span>,
  needed: ReadonlyArray<Span>
): Array<Edit> => {
  const isAround = (hollow: Span, span: Span) => hollow.start <= span.start && span.end <= hollow.end
  const [isNeeded, isProbed] = [touchesAny(needed), touchesAny(anchors)]
  const holdsAnchor = (hollow: Span) =>
    isProbed(hollow) && anchors.some((anchor) => isAround(hollow, anchor) && !isAround(anchor, hollow))
  return outermost(hollows.filter((hollow) => !isNeeded(hollow) && !holdsAnchor(hollow)))
}

/** The edits, and more that disarm each remaining comment that would hide errors. */
export const unsuppressed = ({ suppressions }: Module, edits: ReadonlyArray<Edit>): Array<Edit> => [
  ...edits,
  ...suppressions.map((at) => ({ start: at, end: at + 1, text: "_" }))
    .filter((edit) => !edits.some((other) => overlaps(other, edit)))
]

const opening = "void ("

const partsOf = ({ parts }: Probe): Array<string> =>
  parts.map((part) => (typeof part === "string" ? part : part.test).replace(/@(?=ts-(?:ignore|expect-error))/g, "_"))

type StageEdit = Edit & { readonly probe?: Probe; readonly lookup?: string }

export const probeEdit = (probe: Probe, at: number, separator: string): StageEdit => ({
  ...insert(at, `${opening}${partsOf(probe).join("")})${separator}\n`),
  probe
})

export const stageOf = (file: string, base: string, unsorted: ReadonlyArray<StageEdit>): Stage => {
  const edits = sortEdits(unsorted)
  const probes = new Map<Probe, ReadonlyArray<Span>>()
  const lookups = new Map<string, number>()
  let shift = 0
  for (const { end, lookup, probe, start, text } of edits) {
    let at = start + shift + opening.length
    if (probe) probes.set(probe, partsOf(probe).map((part) => ({ start: at, end: at += part.length })))
    if (lookup) lookups.set(lookup, start + shift + text.length)
    shift += text.length - (end - start)
  }
  return { file, text: applyEdits(base, edits), positionOf: positionsAfter(edits), probes, lookups }
}

/**
 * The module with its `settled` edits made, without the hollows that hold nothing `queried`, and without the comments
 * that would hide errors. The anchor `e` of each probe turns into `(void probe, e)`.
 */
export const stageModule = (
  module: Module,
  probes: ReadonlyArray<Probe>,
  queried: ReadonlyArray<Span>,
  settled: ReadonlyArray<Edit>
): Stage => {
  const groups = Object.values(Arr.groupBy(probes, ({ span }) => `at ${span.start}`))
  const hollows = usableHollows(module.hollows, groups.map(([first]) => first.span), [...queried, ...settled])
  return stageOf(module.source.path, module.source.text, [
    ...unsuppressed(module, [...settled, ...hollows]),
    ...groups.flatMap((group) => [
      insert(group[0].span.start, "("),
      ...group.map((probe) => probeEdit(probe, probe.span.start, ",")),
      insert(group[0].span.end, ")")
    ])
  ])
}

/** Fails only if the file is checked. */
export const moduleCanary: Probe["parts"] = ["((_: string) => {})(", { test: "0" }, ")"]
