import { diffArrays } from "diff"
import { applyEdits, type Edit, slice, type Span } from "../text/edit.ts"

const context = 3

const linesOf = (text: string): Array<string> => text.match(/[^\n]*\n|[^\n]+/g) ?? []

const lineCount = (text: string, { end, start }: Span): number => {
  let count = 0
  for (let at = text.indexOf("\n", start); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) count++
  return count
}

/** Where the line of `position` starts, or the line so many `above` it. */
const startOfLine = (text: string, position: number, above: number): number => {
  const start = position === 0 ? 0 : text.lastIndexOf("\n", position - 1) + 1
  return above > 0 && start > 0 ? startOfLine(text, start - 1, above - 1) : start
}

const endOfLine = (text: string, position: number, below: number): number => {
  const end = text.indexOf("\n", position) + 1 || text.length
  return below > 0 ? endOfLine(text, end, below - 1) : end
}

/** The edits, grouped where their lines meet once each has a `margin` of lines around it. */
const runsOf = (text: string, edits: ReadonlyArray<Edit>, margin: number) => {
  const runs: Array<{ start: number; end: number; edits: Array<Edit> }> = []
  for (const edit of edits) {
    const start = startOfLine(text, edit.start, margin)
    const end = endOfLine(text, edit.end, margin)
    const last = runs.at(-1)
    if (last && start <= last.end) Object.assign(last, { end }).edits.push(edit)
    else runs.push({ start, end, edits: [edit] })
  }
  return runs
}

/**
 * Each line of `within`, before and after the edits, behind " ", "-" or "+". Only the lines that edits touch are
 * compared, as a comparison takes time with the square of the number of changes.
 */
const markedLines = (text: string, edits: ReadonlyArray<Edit>, within: Span): Array<string> => {
  const runs = runsOf(text, edits, 0)
  const unchanged = (start: number, end: number) => linesOf(text.slice(start, end)).map((line) => ` ${line}`)
  return [
    ...runs.flatMap((run, index) => [
      ...unchanged(runs[index - 1]?.end ?? within.start, run.start),
      ...diffArrays(linesOf(slice(text, run)), linesOf(applyEdits(text, run.edits, run)))
        .flatMap(({ added, removed, value }) => value.map((line) => `${added ? "+" : removed ? "-" : " "}${line}`))
    ]),
    ...unchanged(runs.at(-1)!.end, within.end)
  ]
}

/** The hunks of a unified diff, for edits in text order. */
export const hunks = (text: string, edits: ReadonlyArray<Edit>): Array<string> => {
  const groups: Array<{ lines: Array<string>; from: number; to: number; before: number; after: number }> = []
  let [position, before, after] = [0, 1, 1]
  for (const passage of runsOf(text, edits, context)) {
    const skipped = lineCount(text, { start: position, end: passage.start })
    before += skipped
    after += skipped
    position = passage.end
    const lines = markedLines(text, passage.edits, passage)
    for (const [index, line] of lines.entries()) {
      if (line[0] !== " ") {
        const lead = Math.min(context, index)
        const last = groups.at(-1)
        const to = index + 1 + context
        if (last?.lines === lines && index - lead <= last.to) last.to = to
        else groups.push({ lines, from: index - lead, to, before: before - lead, after: after - lead })
      }
      if (line[0] !== "+") before++
      if (line[0] !== "-") after++
    }
  }
  return groups.map(({ after, before, from, lines, to }) => {
    const own = lines.slice(from, to)
    const without = (mark: string) => own.filter((line) => line[0] !== mark).length
    const body = own.map((line) => line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`).join("")
    return `@@ -${before},${without("+")} +${after},${without("-")} @@\n${body}`
  })
}
