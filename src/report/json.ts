import { withoutControls } from "../text/printable.ts"
import { type Format, shownFindings } from "./format.ts"

/** The control characters that JSON allows are escaped too, and so is what GitHub's log would take for a command. */
export const printJson = (value: unknown): string =>
  `${withoutControls(JSON.stringify(value, null, 2), "\n").replaceAll("##[", "##\\u005b")}\n`

export const json: Format = ({ report }, presentation) => {
  const sites = report.sites.map((site) => ({ ...site, findings: shownFindings(site, presentation) }))
  return printJson({ ...report, sites, findings: shownFindings(report, presentation) })
}
