import * as Arr from "effect/Array"
import type { SiteVerdict } from "../confirm/confirm.ts"
import type { ConfirmedFix, Fixes } from "../fix/fixes.ts"
import type { Examined } from "../project/examine.ts"
import { isExamined, type Job } from "../project/job.ts"
import type { ProjectResult } from "../report/assemble.ts"
import type { FindingReport, Location, SiteReport } from "../report/report.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import { type AuditedSite, heardFindings, type RuleFinding, withExplanation } from "../rules/audit.ts"
import { notCheckedAt } from "../rules/not-checked.ts"
import { type CommentFinding, unusedIgnores } from "../rules/unused-ignore/rule.ts"
import { isIgnored } from "../sites/directives.ts"
import type { Reference, Site } from "../sites/site.ts"
import type { Span } from "../text/edit.ts"
import { remedyFor } from "../workspace/packages.ts"
import { findingReporter } from "./findings.ts"

/** A fix that the run has made. */
export interface MadeFix {
  /** Where the call of its site stood before the run. */
  readonly site: Location
  readonly files: ReadonlyArray<string>
  readonly report: FindingReport
}

/** What the run has to say, now that each rewrite is confirmed or has failed. */
export interface Conclusions {
  readonly verdicts: ReadonlyArray<SiteVerdict>
  readonly final: ReadonlyArray<AuditedSite>
  readonly aboutComments: ReadonlyArray<CommentFinding>
}

export const conclude = (job: Job, examined: Examined, verdicts: ReadonlyArray<SiteVerdict>): Conclusions => {
  const { audited, options: { isOn }, session } = examined
  const final = Arr.zipWith(audited, verdicts, (each, { site, verdict }) => {
    const isAsExplained = verdict.doubt === each.verdict.doubt
    return isAsExplained ? each : { ...each, findings: withExplanation(each.findings, site, verdict, isOn) }
  })
  const modules = [...session.modules.values()].filter(({ source }) => isExamined(job, source.path))
  const isOnLine = (span: Span | undefined) =>
    audited.some(({ site }) => site.span === span && !isIgnored(site) && !site.unresolved)
  const aboutComments = (isOn("unused-ignore") ? unusedIgnores(modules, final, isOn) : [])
    .filter(({ site }) => job.line === undefined || isOnLine(site))
  return { verdicts, final, aboutComments }
}

const rootCause = ({ file }: Site, { from, name }: Reference): SiteReport["unresolved"] => ({
  name: from ?? name,
  remedy: remedyFor(file, from)
})

const noFix = "It has no fix."

/** Why a confirmed fix was not made. */
const reasonToLeave = (job: Job, fix: ConfirmedFix | undefined): string | undefined => {
  if (!fix) return undefined
  if (fix.reason && job.fix === "safe") return `Its fix is unsafe. ${fix.reason}`
  return fix.elsewhere.size > 0
    ? "Its fix changes a file that this run may not change."
    : "The fixes keep bringing out new findings."
}

export const reportSites = (
  job: Job,
  { originals, session }: Examined,
  fixes: Fixes,
  { aboutComments, final, verdicts }: Conclusions,
  fixed: EditsByFile,
  made: ReadonlyArray<MadeFix>
): Pick<ProjectResult, "sites" | "findings" | "fixed" | "sources"> => {
  const reporter = findingReporter(job, originals, fixed)
  const fixOf = new Map(fixes.confirmed.map((fix) => [fix.finding, fix]))
  const whyLeft = (finding: RuleFinding) =>
    job.fix !== "none" && { left: reasonToLeave(job, fixOf.get(finding)) ?? fixes.refused.get(finding) ?? noFix }
  const onComments = (site: Span | undefined, areFixed: boolean) =>
    aboutComments.filter((each) =>
      each.site === site && ((job.fix !== "none" || !!job.addIgnores) && !!each.kept) === areFixed
    )
      .map((each) => ({
        ...reporter.commentFinding(each, session.modules.get(each.at.file)!.source.text),
        ...!areFixed && (job.addIgnores ? { silenced: true } : whyLeft(each))
      }))
  const fixedAt = (here: Location) =>
    made.filter(({ site }) => site.file === here.file && site.line === here.line && site.column === here.column)
      .map(({ report }) => report)

  const notCheckedOf = ({ site, uncheckedDispatch, verdict }: AuditedSite) => {
    const isReported = verdict.status !== "skipped" || verdict.reason !== "unchanged"
    const notChecked = isReported ? notCheckedAt(site, verdict, uncheckedDispatch) : []
    return notChecked.length > 0 && { notChecked }
  }

  const sites = verdicts.map(({ edits, site, style, styleReason, verdict }, index): SiteReport => ({
    ...reporter.location(site.file, site.callee),
    name: site.name,
    status: verdict.status,
    proof: verdict.status === "rewritten" ? verdict.proof : null,
    reason: verdict.status === "skipped" ? verdict.reason : null,
    ...style && { style },
    ...styleReason && { styleReason },
    ...site.unresolved && verdict.doubt?.kind === "unresolved" && { unresolved: rootCause(site, site.unresolved) },
    ...notCheckedOf({ ...final[index]!, verdict }),
    findings: [
      ...heardFindings(final[index]!).map((each) =>
        job.addIgnores
          ? { ...reporter.finding(site, each), silenced: true }
          : { ...reporter.finding(site, each, fixOf.get(each)), ...whyLeft(each) }
      ),
      ...onComments(site.span, false)
    ],
    fixed: [...fixedAt(reporter.location(site.file, site.callee)), ...onComments(site.span, true)],
    edits: edits.map((edit) => reporter.edit(site.file, edit))
  }))
  const findings = onComments(undefined, false)
  const removed = onComments(undefined, true)
  const all = [...findings, ...removed, ...sites.flatMap((site) => [...site.findings, ...site.fixed])]
  const withFindings = new Set(all.flatMap(({ failsAt, file }) => [file, failsAt?.file]))
  const listed = sites.filter((site) => site.reason !== "unchanged" || site.findings.length + site.fixed.length > 0)
  return {
    sites: listed,
    findings,
    fixed: removed,
    sources: [...originals.values()].filter(({ path }) => withFindings.has(job.show(path)))
  }
}
