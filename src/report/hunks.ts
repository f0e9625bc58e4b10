import { diffArrays } from "diff"
import { applyEdits, type Edit } from "../rewrite/edit.ts"

const context = 3

const linesOf = (text: string): Array<string> => text.match(/[^\n]*\n|[^\n]+/g) ?? []

/**
 * Each line of both texts, behind " ", "-" or "+". Only the lines around each run of edits are compared, as comparing
 * whole files takes time with the square of the number of changes.
 */
const markedLines = (text: string, edits: ReadonlyArray<Edit>): Array<string> => {
  const runs: Array<{ start: number; end: number; edits: Array<Edit> }> = []
  for (const edit of edits) {
    const start = edit.start === 0 ? 0 : text.lastIndexOf("\n", edit.start - 1) + 1
    const end = text.indexOf("\n", edit.end) + 1 || text.length
    const last = runs.at(-1)
    if (last && start <= last.end) Object.assign(last, { end }).edits.push(edit)
    else runs.push({ start, end, edits: [edit] })
  }
  const unchanged = (start: number, end: number) => linesOf(text.slice(start, end)).map((line) => ` ${line}`)
  return [
    ...runs.flatMap((run, index) => [
      ...unchanged(runs[index - 1]?.end ?? 0, run.start),
      ...diffArrays(linesOf(text.slice(run.start, run.end)), linesOf(applyEdits(text, run.edits, run)))
        .flatMap(({ added, removed, value }) => value.map((line) => `${added ? "+" : removed ? "-" : " "}${line}`))
    ]),
    ...unchanged(runs.at(-1)?.end ?? 0, text.length)
  ]
}

/** The hunks of a unified diff, for edits in text order. */
export const hunks = (text: string, edits: ReadonlyArray<Edit>): Array<string> => {
  const lines = markedLines(text, edits)
  const groups: Array<{ from: number; to: number; before: number; after: number }> = []
  let [before, after] = [1, 1]
  for (const [index, line] of lines.entries()) {
    if (line[0] !== " ") {
      const lead = Math.min(context, index)
      const last = groups.at(-1)
      if (last && index - lead <= last.to) last.to = index + 1 + context
      else groups.push({ from: index - lead, to: index + 1 + context, before: before - lead, after: after - lead })
    }
    if (line[0] !== "+") before++
    if (line[0] !== "-") after++
  }
  return groups.map(({ after, before, from, to }) => {
    const own = lines.slice(from, to)
    const without = (mark: string) => own.filter((line) => line[0] !== mark).length
    const body = own.map((line) => line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`).join("")
    return `@@ -${before},${without("+")} +${after},${without("-")} @@\n${body}`
  })
}
