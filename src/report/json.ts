import type { Format } from "./format.ts"

export const json: Format = ({ report }, { quiet }) => {
  const sites = report.sites.map((site) => ({
    ...site,
    findings: site.findings.filter(({ severity }) => !quiet || severity === "error")
  }))
  return `${JSON.stringify({ ...report, sites }, null, 2)}\n`
}
