import { bisect } from "./bisect.ts"

/** A range of text, in UTF-16 code units. */
export interface Span {
  readonly start: number
  readonly end: number
}

export interface Edit extends Span {
  readonly text: string
}

export const insert = (at: number, text: string): Edit => ({ start: at, end: at, text })

export const isSameEdit = (a: Edit, b: Edit): boolean => a.start === b.start && a.end === b.end && a.text === b.text

/** The span of one character. It is enough to point at the name that it is in. */
export const characterAt = (position: number): Span => ({ start: position, end: position + 1 })

export const contains = (span: Span, position: number): boolean => span.start <= position && position < span.end

export const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end

/** Tells whether a span overlaps or borders on any of these. */
export const touchesAny = (spans: ReadonlyArray<Span>): (span: Span) => boolean => {
  const sorted = spans.toSorted((a, b) => a.start - b.start)
  let reach = -1
  const reaches = [reach, ...sorted.map(({ end }) => reach = Math.max(reach, end))]
  return (span) => reaches[bisect(sorted, ({ start }) => start <= span.end)]! >= span.start
}

export const slice = (text: string, span: Span): string => text.slice(span.start, span.end)

/** In text order. Insertions at one position keep their order, and come before a replacement that starts there. */
export const sortEdits = <E extends Edit>(edits: ReadonlyArray<E>): Array<E> =>
  edits.toSorted((a, b) => a.start - b.start || a.end - b.end)

/** The text of `within` (by default, all of it) with the edits spliced in. */
export const applyEdits = (
  text: string,
  edits: ReadonlyArray<Edit>,
  within: Span = { start: 0, end: text.length }
): string => {
  let result = ""
  let at = within.start
  for (const edit of sortEdits(edits)) {
    if (edit.start < at) throw new Error(`Edits overlap at offset ${edit.start}`)
    result += text.slice(at, edit.start) + edit.text
    at = edit.end
  }
  return result + text.slice(at, within.end)
}

const growth = (edit: Edit): number => edit.text.length - (edit.end - edit.start)

/** Gives where the character at a position stands once the edits are made. */
export const positionsAfter = (edits: ReadonlyArray<Edit>): (position: number) => number => {
  const sorted = sortEdits(edits)
  let shift = 0
  const shifts = [0, ...sorted.map((edit) => shift += growth(edit))]
  return (position) => position + shifts[bisect(sorted, ({ end }) => end <= position)]!
}

/** Where `position` of the edited text stood before. New text maps to the start of its edit. */
export const positionBefore = (edits: ReadonlyArray<Edit>, position: number): number => {
  let shift = 0
  for (const edit of sortEdits(edits)) {
    if (position < edit.start + shift) break
    if (position < edit.start + shift + edit.text.length) return edit.start
    shift += growth(edit)
  }
  return position - shift
}

export const spanBefore = <A extends Span>(edits: ReadonlyArray<Edit>, span: A): A => (
  { ...span, start: positionBefore(edits, span.start), end: positionBefore(edits, span.end) }
)

/** The edits of `text` that do what `first` and then `second` do. */
export const composeEdits = (text: string, first: ReadonlyArray<Edit>, second: ReadonlyArray<Edit>): Array<Edit> => {
  if (first.length === 0) return sortEdits(second)
  const middle = applyEdits(text, first)
  let shift = 0
  const placed = sortEdits(first).map((edit) => {
    const start = edit.start + shift
    shift += growth(edit)
    return { start, end: start + edit.text.length, growth: growth(edit), edits: [] as Array<Edit> }
  })
  // Edits of the two steps that touch each other in the middle text become one.
  const runs: typeof placed = []
  const later = second.map((edit) => ({ start: edit.start, end: edit.end, growth: 0, edits: [edit] }))
  for (const next of [...placed, ...later].sort((a, b) => a.start - b.start)) {
    const last = runs.at(-1)
    if (!last || next.start > last.end) runs.push(next)
    else {
      last.end = Math.max(last.end, next.end)
      last.growth += next.growth
      last.edits.push(...next.edits)
    }
  }
  shift = 0
  return runs.map((run) => ({
    start: run.start - shift,
    end: run.end - (shift += run.growth),
    text: applyEdits(middle, run.edits, run)
  }))
}

/** The edit without the text that it would leave as it is, or nothing if that is all of it. */
export const trimEdit = (source: string, edit: Edit): Array<Edit> => {
  const old = slice(source, edit)
  if (old === edit.text) return []
  const most = Math.min(old.length, edit.text.length)
  let head = 0
  while (head < most && old[head] === edit.text[head]) head++
  let tail = 0
  while (tail < most - head && old.at(-1 - tail) === edit.text.at(-1 - tail)) tail++
  // An edit must not begin or end inside a surrogate pair or a CRLF: its text is serialised on its own.
  if (/[\r\ud800-\udbff]/.test(old[head - 1] ?? "")) head--
  if (/[\n\udc00-\udfff]/.test(old[old.length - tail] ?? "")) tail--
  return [{ start: edit.start + head, end: edit.end - tail, text: edit.text.slice(head, edit.text.length - tail) }]
}
