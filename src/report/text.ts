import { harmless, printable } from "../text/printable.ts"
import { type Format, pendingFinding, pendingRule, pendingSites, plural, type Presentation } from "./format.ts"
import type { FindingReport, Location, Report, Severity } from "./report.ts"
import { errorsOf, findingsOf } from "./root-causes.ts"
import { summaryLines } from "./summary.ts"

// `util.styleText` arrived only in Node.js 20.12.
const codes = { bold: 1, dim: 2, red: 31, yellow: 33 }

const colours = { error: "red", warning: "yellow" } as const

const painter = ({ colour }: Presentation) => (style: keyof typeof codes, text: string): string =>
  colour ? `\x1b[${codes[style]}m${text}\x1b[0m` : text

const findingLine = (
  { column, file, line, message, rule, severity }: FindingReport,
  presentation: Presentation
): string => {
  const paint = painter(presentation)
  const place = paint("bold", `${printable(file)}:${line}:${column}`)
  return `${place}: ${paint(colours[severity], severity)} ${paint("dim", `${rule}:`)} ${harmless(message)}`
}

/** A line of code, with a mark under the place, and a line on either side. */
const frame = (
  text: string,
  { column, endColumn, endLine, line }: Location,
  severity: Severity,
  presentation: Presentation
): string => {
  const paint = painter(presentation)
  const lines = text.split(/\r\n?|\n/, line + 1)
  const visible = (code: string) => harmless(code.replaceAll("\t", "  "))
  const gutter = (label: number | "") => paint("dim", `${String(label).padStart(String(line + 1).length + 2)} | `)
  const row = (number: number) =>
    lines[number - 1]?.trim() ? [gutter(number) + visible(lines[number - 1]!).slice(0, 160)] : []
  const widthTo = (end: number) => visible(lines[line - 1]!.slice(0, end)).length
  const before = widthTo(column - 1)
  const through = widthTo(endLine === line ? endColumn - 1 : Infinity)
  const mark = paint(colours[severity], "^".repeat(Math.max(1, through - before)))
  return [
    "",
    ...row(line - 1),
    ...row(line),
    ...before < 160 ? [gutter("") + " ".repeat(before) + mark] : [],
    ...row(line + 1),
    ""
  ].join("\n")
}

const joined = (lines: ReadonlyArray<string>): string => lines.map((line) => `${line}\n`).join("")

/** What could not be processed. It goes to stderr in every format. */
export const errorLines = (report: Report, presentation: Presentation): string => {
  const label = painter(presentation)("red", "error")
  // Another program's report may have several lines. The margin keeps them from passing for ours.
  const quoted = (message: string) => message.split(/\r?\n/).map((line) => harmless(line)).join("\n  | ")
  return joined(errorsOf(report).map(({ file, message }) => `${printable(file)}: ${label}: ${quoted(message)}`))
}

/** For a run that has written some of a `total` of files. Nothing, if it has written none. */
export const interruptionLines = (written: ReadonlyArray<string>, total: number): string => {
  if (written.length === 0) return ""
  const rest = written.length < total ? ["The others are as they were. Run again to finish."] : []
  const heading = `Interrupted after writing ${written.length.toLocaleString("en-US")} of ${plural(total, "file")}:`
  return joined([heading, ...written.map((file) => `  ${printable(file)}`), ...rest])
}

export const text: Format = (run, presentation) => {
  const { report, texts } = run
  const pending = presentation.check
    ? pendingSites(report, presentation).map((site) => pendingFinding(site, presentation))
    : []
  const findings = findingsOf(report, presentation)
  // What is most urgent comes last, where the terminal leaves it in view.
  const bySeverity = findings.toSorted((a, b) => b.severity.localeCompare(a.severity))
  const entries = [...pending, ...bySeverity].map((finding) => {
    const place = finding.failsAt ?? finding
    const code = presentation.frames && finding.rule !== pendingRule.id && texts.get(place.file)
    const file = place.file === finding.file ? "" : `\n  ${printable(place.file)}`
    return findingLine(finding, presentation) + (code ? file + frame(code, place, finding.severity, presentation) : "")
  })
  if (presentation.quiet) return joined(entries)

  const skips = (report.conversions ?? []).flatMap(({ column, file, line, name, reason }) =>
    reason ? printable(`${file}:${line}:${column}: \`${name}\` was not made dual: ${reason}`) : []
  )
  const made = (presentation.wrote ? [report, ...report.sites] : []).flatMap(({ fixed }) => fixed)
    .map(({ column, file, fix, line, rule }) =>
      printable(`${file}:${line}:${column}: fixed ${rule}: ${fix!.description}`)
    )
  const lines = [...skips, ...made, ...entries]
  const gap = lines.length > 0 && !lines.at(-1)!.endsWith("\n") ? [""] : []
  const [headline, ...details] = summaryLines(run, presentation).map(printable)
  return joined([...lines, ...gap, painter(presentation)("bold", headline!), ...details])
}
