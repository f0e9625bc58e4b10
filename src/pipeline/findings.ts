import { editReporter } from "../report/edits.ts"
import type { Finding, Location, SiteReport } from "../report/report.ts"
import { locator } from "../rewrite/lines.ts"
import { rules } from "../rules/index.ts"
import type { Problem, Rule } from "../rules/rule.ts"
import type { Redeclaration, Site } from "../sites/site.ts"
import { all, type Inquiry } from "../verify/inquiry.ts"
import type { Session } from "../verify/session.ts"
import type { Verdict } from "../verify/settle.ts"
import type { Job } from "./job.ts"

/** What one of the rules that are on for a site found in its audit. */
interface Audit {
  readonly rule: Rule
  readonly problems: ReadonlyArray<Problem>
}

export const audit = (
  { levels }: Job,
  site: Site,
  redeclarations: ReadonlyArray<Redeclaration>
): Inquiry<Array<Audit>> => {
  const { ignored } = site
  const active = rules.filter(({ id }) => ignored !== "all" && !ignored.includes(id) && levels[id] !== "off")
  return all(active.map(function*(rule) {
    return { rule, problems: rule.audit ? yield* rule.audit(site, redeclarations) : [] }
  }))
}

/** Turns offsets into lines, paths into relative ones, and problems into findings of the configured severity. */
export const siteReporter = ({ levels, show }: Job, { modules }: Session) => {
  const files = new Map(Array.from(modules, ([file, { source }]) => {
    const locate = locator(source.text)
    return [file, { shown: show(file), locate, reportEdit: editReporter(source, locate) }]
  }))
  const locationOf = (file: string, position: number): Location => ({
    file: files.get(file)!.shown,
    ...files.get(file)!.locate(position)
  })

  return ({ edits, outcome, site }: Verdict, audits: ReadonlyArray<Audit>): SiteReport => {
    const location = locationOf(site.file, site.span.start)
    const findings = audits.flatMap(({ problems, rule }) =>
      [...problems, (outcome.doubt && rule.explain?.(site, outcome.doubt)) ?? []].flat().map(
        ({ at, message, severity }): Finding => {
          const level = levels[rule.id]
          return {
            rule: rule.id,
            severity: level && level !== "off" ? level : severity,
            message,
            ...at ? locationOf(at.file, at.position) : location
          }
        }
      )
    )
    return {
      ...location,
      name: site.name,
      status: outcome.status,
      proof: outcome.status === "rewritten" ? outcome.proof : null,
      reason: outcome.status === "skipped" ? outcome.reason : null,
      findings,
      edits: edits.map(files.get(site.file)!.reportEdit)
    }
  }
}
