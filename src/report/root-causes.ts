import * as Arr from "effect/Array"
import { listedFindings, plural, type Presentation, shownFindings } from "./format.ts"
import type { FindingReport, Report, SiteReport } from "./report.ts"

// One missing package can stop hundreds of sites. People are told of it once.

/** The finding that says why a site could not be checked. */
const obstacleOf = ({ findings, unresolved }: SiteReport): FindingReport | undefined =>
  unresolved && findings.find(({ rule }) => rule === "impl-unproven")

/** What `--fix` does about a finding. */
const markOf = ({ fixed, left }: FindingReport): string => fixed ? " [would be fixed]" : left ? ` [left: ${left}]` : ""

/** The findings to list. Where one unresolved name stops many sites, only the first is listed, with a count. */
export const findingsOf = (report: Report, presentation: Presentation): Array<FindingReport> => {
  const byCause = Arr.groupBy(
    report.sites.filter(obstacleOf),
    ({ unresolved }) => `${unresolved!.remedy} ${unresolved!.name}`
  )
  const standIns = new Map<FindingReport, Array<FindingReport>>()
  for (const [first, ...others] of Object.values(byCause).filter((sites) => sites.length > 1)) {
    const finding = obstacleOf(first)!
    const { name, remedy } = first.unresolved!
    const count = plural(others.length + 1, "dual call")
    const message =
      `${count} cannot be checked, because types from "${name}" do not resolve and count as \`any\`. ${remedy}`
    standIns.set(finding, [{ ...finding, message }])
    for (const other of others) standIns.set(obstacleOf(other)!, [])
  }
  return [...shownFindings(report, presentation), ...report.sites.flatMap((site) => listedFindings(site, presentation))]
    .flatMap((finding) => standIns.get(finding) ?? finding)
    .map((finding) => ({ ...finding, message: finding.message + markOf(finding) }))
}

/** What could not be processed, each cause under the first file that it has stopped. */
export const errorsOf = ({ errors }: Report): Report["errors"] =>
  Object.values(Arr.groupBy(errors, ({ message }) => message)).map(([first, ...others]) => ({
    file: first.file,
    message: others.length === 0
      ? first.message
      : `${first.message} (Also ${others.length} more: ${others.map(({ file }) => file).join(", ")})`
  }))
