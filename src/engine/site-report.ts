import type { SiteVerdict } from "../confirm/confirm.ts"
import type { ProjectResult } from "../report/assemble.ts"
import type { FindingReport, SiteReport } from "../report/report.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import { type AuditedSite, heardFindings, silencersOf, withExplanation } from "../rules/audit.ts"
import { type CommentFinding, unusedIgnores } from "../rules/unused-ignore.ts"
import { isIgnored } from "../sites/directives.ts"
import type { Reference, Site } from "../sites/site.ts"
import type { Span } from "../text/edit.ts"
import { remedyFor } from "../workspace/packages.ts"
import type { Examined } from "./examine.ts"
import { findingReporter } from "./finding-report.ts"
import type { Job } from "./job.ts"

/** A fix that the run has made. */
export interface MadeFix {
  /** Of its site, among those of the project. */
  readonly index: number
  readonly files: ReadonlyArray<string>
  readonly report: FindingReport
}

const commentFindings = (job: Job, { options: { isOn }, session }: Examined, sites: ReadonlyArray<AuditedSite>) => {
  const examined = new Set(
    sites.filter(({ site }) => !isIgnored(site) && !site.unresolved).flatMap((
      { redeclarations, site }
    ) => [site.span, ...redeclarations.map(({ nameSpan }) => nameSpan)])
  )
  const silenced = sites.flatMap(({ findings, site }) => findings.flatMap((finding) => silencersOf(site, finding)))
  return Array.from(session.modules.values())
    .filter(({ source }) => isOn("unused-ignore") && job.selected.has(source.path))
    .flatMap((module) => unusedIgnores(module, examined, silenced, isOn))
    .filter(({ site }) => job.line === undefined || site && examined.has(site))
}

/** What the run has to say, now that each rewrite is confirmed or has failed. */
export interface Conclusions {
  readonly verdicts: ReadonlyArray<SiteVerdict>
  readonly final: ReadonlyArray<AuditedSite>
  readonly aboutComments: ReadonlyArray<CommentFinding>
}

export const conclude = (job: Job, examined: Examined, verdicts: ReadonlyArray<SiteVerdict>): Conclusions => {
  const final = examined.audited.map((each, index) => {
    const { site, verdict } = verdicts[index]!
    return verdict.doubt === each.verdict.doubt
      ? each
      : { ...each, findings: withExplanation(each.findings, site, verdict, examined.options.isOn) }
  })
  return { verdicts, final, aboutComments: commentFindings(job, examined, final) }
}

const rootCause = ({ file }: Site, { from, name }: Reference): SiteReport["unresolved"] => ({
  name: from ?? name,
  remedy: remedyFor(file, from)
})

export const reportSites = (
  job: Job,
  { fixes, originals, session }: Examined,
  { aboutComments, final, verdicts }: Conclusions,
  fixed: EditsByFile,
  made: ReadonlyArray<MadeFix>
): Pick<ProjectResult, "sites" | "findings" | "fixed" | "sources"> => {
  const reporter = findingReporter(job, originals, fixed)
  const onComments = (site: Span | undefined, areFixed: boolean) =>
    aboutComments.filter((each) => each.site === site && (job.fix !== "none" && !!each.kept) === areFixed)
      .map((each) => reporter.commentFinding(each, session.modules.get(each.at.file)!.source.text))
  const fixOf = new Map(fixes.map((fix) => [fix.finding, fix]))

  const sites = verdicts.map(({ edits, site, verdict }, index): SiteReport => ({
    ...reporter.location(site.file, site.callee),
    name: site.name,
    status: verdict.status,
    proof: verdict.status === "rewritten" ? verdict.proof : null,
    reason: verdict.status === "skipped" ? verdict.reason : null,
    ...site.unresolved && verdict.doubt?.kind === "unresolved" && { unresolved: rootCause(site, site.unresolved) },
    findings: [
      ...heardFindings(final[index]!).map((each) =>
        job.addIgnores
          ? { ...reporter.finding(site, each), silenced: true }
          : reporter.finding(site, each, fixOf.get(each))
      ),
      ...onComments(site.span, false)
    ],
    fixed: [...made.filter((each) => each.index === index).map(({ report }) => report), ...onComments(site.span, true)],
    edits: edits.map((edit) => reporter.edit(site.file, edit))
  }))
  const [findings, removed] = [onComments(undefined, false), onComments(undefined, true)]
  const withFindings = new Set(
    [...findings, ...removed, ...sites.flatMap((site) => [...site.findings, ...site.fixed])].flatMap((
      { failsAt, file }
    ) => [file, failsAt?.file])
  )
  const listed = sites.filter((site) => site.reason !== "unchanged" || site.findings.length + site.fixed.length > 0)
  return {
    sites: listed,
    findings,
    fixed: removed,
    sources: [...originals.values()].filter(({ path }) => withFindings.has(job.show(path)))
  }
}
