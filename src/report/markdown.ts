import { harmless } from "../text/printable.ts"
import { textHunks } from "./diff.ts"
import { type Format, plural } from "./format.ts"
import { errorsOf, findingsOf } from "./root-causes.ts"
import { summaryLines } from "./summary.ts"

/** The most that a GitHub comment holds, less room for the headings and the notes on what was cut. */
const budget = 65_536 - 1_000

const fenceFor = (text: string, least: number): string =>
  "`".repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least))

const code = (text: string): string => {
  const fence = fenceFor(text, 1)
  const padding = fence.length > 1 ? " " : ""
  return `${fence}${padding}${harmless(text.replace(/[\r\n]+/g, " "))}${padding}${fence}`
}

/** A run of backticks, some code, and a run of the same length, as in CommonMark. */
const anyCodeSpan = /(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/

/** GitHub links `@name`, `#1` and addresses even when they are escaped, but not in code. */
const linkable = /(\S*(?:@|#\d|:\/\/|www\.|GH-\d)\S*)/i

/** A message's own code spans stay code, and all else is plain text, however its backticks pair up. */
const message = (text: string): string => {
  // Text and code take turns. Two code spans with nothing between them would run their fences together.
  const parts = [""]
  const addCode = (piece: string) =>
    parts.length > 1 && parts.at(-1) === "" ? parts[parts.length - 2] += piece : parts.push(piece, "")
  for (const [index, piece] of text.replace(/\s+/g, " ").split(anyCodeSpan).entries()) {
    if (index % 3 === 2) addCode(piece.replace(/^ (.*\S.*) $/, "$1"))
    if (index % 3 !== 0) continue
    for (const [place, word] of piece.split(linkable).entries()) {
      if (place % 2) addCode(word)
      else parts[parts.length - 1] += word
    }
  }
  const escaped = (plain: string) => harmless(plain).replace(/[\\`*_[\]<>&|~$!#]/g, "\\$&")
  return parts.map((part, index) => index % 2 ? code(part) : escaped(part)).join("")
}

/** As many of the items as fit, whole and in order. */
const fitting = (items: ReadonlyArray<string>, room: number): Array<string> => {
  let used = 0
  return items.filter((item) => (used += item.length) <= room)
}

const folded = (title: string, content: string): string =>
  `\n<details>\n<summary>${title}</summary>\n\n${content}\n</details>\n`

export const markdown: Format = (run, presentation) => {
  const { changes, cwd, report } = run
  const summary = summaryLines(run, presentation).map((line) =>
    `${/^ */.exec(line)![0]}- ${message(line.trim().slice(0, 1_000))}\n`
  ).join("")
  const findings = findingsOf(report, presentation).sort((a, b) => a.severity.localeCompare(b.severity))
  const items = [
    ...errorsOf(report).map((error) => `- **error** ${code(error.file)}: ${message(error.message)}\n`),
    ...findings.map(({ column, file, line, message: text, rule, severity }) =>
      `- **${severity}** ${code(`${file}:${line}:${column}`)} ${rule}: ${message(text)}\n`
    )
  ]
  const diffs = presentation.quiet
    ? []
    : changes.flatMap((change) => textHunks(cwd, change)).map((hunk) => harmless(hunk.replaceAll("\r", ""), "\n\t"))
  const fence = fenceFor(diffs.join(""), 3)

  // Findings matter more, but leave the diff a part of the room.
  const room = budget - summary.length - 2 * fence.length
  const shownItems = fitting(items, room - Math.min(diffs.join("").length, room / 4))
  const shownDiffs = fitting(diffs, room - shownItems.join("").length)
  const unchecked = presentation.quiet ?
    [] :
    report.sites.flatMap(({ file, line, name, notChecked = [] }) =>
      notChecked.map(({ reason }) => `- ${code(`${file}:${line}`)} ${code(name)}: ${message(reason)}\n`)
    )
  const shownUnchecked = fitting(unchecked, room - shownItems.join("").length - shownDiffs.join("").length)
  const cut = (count: number, noun: string, flag: string) =>
    count > 0 ? `\n_${plural(count, `more ${noun}`)} did not fit. Run with \`${flag}\` to see all._\n` : ""
  const list = `\n### Findings\n\n${shownItems.join("")}${cut(items.length - shownItems.length, "finding", "--check")}`
  const diff = `${fence}diff\n${shownDiffs.join("")}${fence}\n${
    cut(diffs.length - shownDiffs.length, "hunk", "--dry-run")
  }`
  const notChecked = shownUnchecked.join("") + cut(unchecked.length - shownUnchecked.length, "line", "--format json")
  return [
    `## dual-codemod\n\n${summary}`,
    items.length > 0 ? list : "",
    unchecked.length > 0 ? folded("Not checked", notChecked) : "",
    diffs.length > 0 ? folded(`Diff of ${plural(changes.length, "file")}`, diff) : ""
  ].join("")
}
