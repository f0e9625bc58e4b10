import { withoutControls } from "../text/printable.ts"
import { type Format, pendingFinding, pendingSites } from "./format.ts"
import { repositoryPath } from "./repository.ts"
import { errorsOf, findingsOf } from "./root-causes.ts"
import { summaryLines } from "./summary.ts"

const data = (text: string): string => withoutControls(text, "\r\n").replace(/[%\r\n]/g, encodeURIComponent)

const property = (text: string): string => withoutControls(text, "\r\n").replace(/[%\r\n:,]/g, encodeURIComponent)

const annotation = (level: string, properties: Record<string, string | number>, message: string): string => {
  const list = Object.entries(properties).map(([key, value]) => `${key}=${property(String(value))}`)
  return `::${level} ${list.join(",")}::${data(message)}\n`
}

/** Workflow commands. GitHub shows only the first few of each level, so findings come before pending rewrites. */
export const github: Format = (run, presentation) => {
  const { cwd, report } = run
  const pathOf = repositoryPath(cwd)
  const findings = [
    ...findingsOf(report, presentation).toSorted((a, b) => a.severity.localeCompare(b.severity)),
    ...pendingSites(report, presentation).map((site) => pendingFinding(site, presentation))
  ]
  return [
    ...errorsOf(report).map(({ file, message }) =>
      annotation("error", { file: pathOf(file), title: "dual-codemod" }, message)
    ),
    ...findings.map(({ column, file, line, message, rule, severity }) =>
      annotation(severity, { file: pathOf(file), line, col: column, title: rule }, message)
    ),
    presentation.quiet
      ? ""
      : annotation("notice", { title: "dual-codemod" }, summaryLines(run, presentation).join("\n"))
  ].join("")
}
