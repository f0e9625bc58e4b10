import { type Format, shownFindings } from "./format.ts"

export const json: Format = ({ report }, presentation) => {
  const sites = report.sites.map((site) => ({ ...site, findings: shownFindings(site, presentation) }))
  return `${JSON.stringify({ ...report, sites, findings: shownFindings(report, presentation) }, null, 2)}\n`
}
