import { type Format, pendingFinding, pendingRule, pendingSites, type Presentation } from "./format.ts"
import type { FindingReport, Location, Report, Severity } from "./report.ts"
import { errorsOf, findingsOf } from "./root-causes.ts"
import { summaryLines } from "./summary.ts"

// `util.styleText` arrived only in Node.js 20.12.
const codes = { bold: 1, dim: 2, red: 31, yellow: 33 }

const painter = ({ colour }: Presentation) => (style: keyof typeof codes, text: string): string =>
  colour ? `\x1b[${codes[style]}m${text}\x1b[0m` : text

/** A path or a type from the user's code must not start a new line, or steer the terminal. */
const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (character) => JSON.stringify(character).slice(1, -1))

const findingLine = (
  { column, file, line, message, rule, severity }: FindingReport,
  presentation: Presentation
): string => {
  const paint = painter(presentation)
  return `${paint("bold", `${printable(file)}:${line}:${column}`)}: ${
    paint(severity === "error" ? "red" : "yellow", severity)
  } ${paint("dim", `${rule}:`)} ${printable(message)}`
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
  const visible = (code: string) => printable(code.replaceAll("\t", "  "))
  const gutter = (label: number | "") => paint("dim", `${String(label).padStart(String(line + 1).length + 2)} | `)
  const row = (number: number) =>
    lines[number - 1]?.trim() ? [gutter(number) + visible(lines[number - 1]!).slice(0, 160)] : []
  const [before, through] = [column - 1, endLine === line ? endColumn - 1 : Infinity].map((end) =>
    visible(lines[line - 1]!.slice(0, end)).length
  )
  const mark = paint(severity === "error" ? "red" : "yellow", "^".repeat(Math.max(1, through! - before!)))
  return [
    "",
    ...row(line - 1),
    ...row(line),
    ...before! < 160 ? [gutter("") + " ".repeat(before!) + mark] : [],
    ...row(line + 1),
    ""
  ].join("\n")
}

/** What could not be processed. It goes to stderr in every format. */
export const errorLines = (report: Report, presentation: Presentation): string =>
  errorsOf(report).map(({ file, message }) =>
    `${printable(file)}: ${painter(presentation)("red", "error")}: ${printable(message)}\n`
  ).join("")

export const text: Format = (run, presentation) => {
  const { report, texts } = run
  const pending = presentation.check
    ? pendingSites(report, presentation).map((site) => pendingFinding(site, presentation))
    : []
  const findings = findingsOf(report, presentation)
  // What is most urgent comes last, where the terminal leaves it in view.
  const lines = [
    ...pending,
    ...findings.filter(({ severity }) => severity === "warning"),
    ...findings.filter(({ severity }) => severity === "error")
  ]
    .map((finding) => {
      const place = finding.failsAt ?? finding
      const code = presentation.frames && finding.rule !== pendingRule.id && texts.get(place.file)
      const file = place.file === finding.file ? "" : `\n  ${printable(place.file)}`
      return findingLine(finding, presentation) +
        (code ? file + frame(code, place, finding.severity, presentation) : "")
    })
  const skips = (presentation.quiet ? [] : report.conversions ?? []).flatMap(({ column, file, line, name, reason }) =>
    reason ? printable(`${file}:${line}:${column}: \`${name}\` was not made dual: ${reason}`) : []
  )
  lines.unshift(...skips)
  const [headline, ...details] = presentation.quiet ? [] : summaryLines(run, presentation)
  const summary = headline
    ? [
      ...lines.length > 0 && !lines.at(-1)!.endsWith("\n") ? [""] : [],
      painter(presentation)("bold", headline),
      ...details
    ]
    : []
  return [...lines, ...summary].map((line) => `${line}\n`).join("")
}
