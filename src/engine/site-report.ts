import type { SiteVerdict } from "../confirm/confirm.ts"
import { all, type Inquiry } from "../probe/inquiry.ts"
import type { Session } from "../probe/session.ts"
import { editReporter } from "../report/edits.ts"
import type { FindingReport, Location, SiteReport } from "../report/report.ts"
import { rules } from "../rules/index.ts"
import type { Finding, Rule } from "../rules/rule.ts"
import type { Redeclaration, Site } from "../sites/site.ts"
import type { Span } from "../text/edit.ts"
import { locator } from "../text/lines.ts"
import type { Job } from "./job.ts"

/** What one of the rules that are on for a site found in its audit. */
interface Audit {
  readonly rule: Rule
  readonly findings: ReadonlyArray<Finding>
}

export const audit = (
  { levels }: Job,
  site: Site,
  redeclarations: ReadonlyArray<Redeclaration>
): Inquiry<Array<Audit>> => {
  const { ignored } = site
  const active = rules.filter(({ id }) => ignored !== "all" && !ignored.includes(id) && levels[id] !== "off")
  return all(active.map(function*(rule) {
    return { rule, findings: rule.audit ? yield* rule.audit(site, redeclarations) : [] }
  }))
}

/** Turns offsets into lines, and paths into relative ones, and gives each finding its configured severity. */
export const siteReporter = ({ levels, show }: Job, { modules }: Session) => {
  const files = new Map(Array.from(modules, ([file, { source }]) => {
    const locate = locator(source.text)
    return [file, { shown: show(file), locate, reportEdit: editReporter(source, locate) }]
  }))
  const locationOf = (file: string, { end, start }: Span): Location => {
    const { locate, shown } = files.get(file)!
    const { column: endColumn, line: endLine } = locate(end)
    return { file: shown, ...locate(start), endLine, endColumn }
  }

  return ({ edits, site, verdict }: SiteVerdict, audits: ReadonlyArray<Audit>): SiteReport => {
    const location = locationOf(site.file, site.callee)
    const findings = audits.flatMap(({ findings, rule }) =>
      [...findings, (verdict.doubt && rule.explain?.(site, verdict.doubt)) ?? []].flat()
        .filter(({ alsoIgnoredAs }) => !alsoIgnoredAs || !site.ignored.includes(alsoIgnoredAs)).map(
          ({ at, detail, message, severity }): FindingReport => {
            const level = levels[rule.id]
            return {
              rule: rule.id,
              severity: level && level !== "off" ? level : severity,
              message,
              ...detail && { detail },
              ...at ? locationOf(at.file, at.span) : location
            }
          }
        )
    )
    return {
      ...location,
      name: site.name,
      status: verdict.status,
      proof: verdict.status === "rewritten" ? verdict.proof : null,
      reason: verdict.status === "skipped" ? verdict.reason : null,
      findings,
      edits: edits.map(files.get(site.file)!.reportEdit)
    }
  }
}
