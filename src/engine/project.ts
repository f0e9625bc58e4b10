import * as Effect from "effect/Effect"
import { isAuditOnly, notesOn } from "../compiler/installation.ts"
import { formatChanges } from "../confirm/changes.ts"
import { confirm, type SiteVerdict } from "../confirm/confirm.ts"
import { compatible, type ConfirmedFix, fixableFindings } from "../fix/fixes.ts"
import type { ProjectResult } from "../report/assemble.ts"
import type { SkipReason } from "../report/report.ts"
import { type EditsByFile, editsOf, thenEdited } from "../rewrite/rewrite.ts"
import { applyEdits } from "../text/edit.ts"
import type { Project } from "../workspace/projects.ts"
import type { Change } from "../workspace/source.ts"
import { linkedGroups } from "../workspace/write.ts"
import type { Earlier } from "./earlier-pass.ts"
import { examine } from "./examine.ts"
import { findingReporter } from "./finding-report.ts"
import { heldBack } from "./held-back.ts"
import { commentEdits } from "./ignores.ts"
import type { Job } from "./job.ts"
import { makeDual, type Outcome, refusals, reportConversions } from "./make-dual.ts"
import type { OpenProject } from "./open-projects.ts"
import { conclude, type MadeFix, reportSites } from "./site-report.ts"

/** One fix can bring out another finding, but not for ever. */
const mostPasses = 10

/**
 * The fixes to make in this pass. They may not edit a file that has sites of another project, which would edit it too.
 */
const chosenFixes = (
  job: Job,
  files: ReadonlyArray<string>,
  fixes: ReadonlyArray<ConfirmedFix>
): Array<ConfirmedFix> => {
  const mayChange = (file: string) =>
    files.includes(file) || !job.staysInFiles && !job.mentioning.has(file) && !job.changed.has(file)
  return compatible(
    fixes.filter((each) =>
      (job.fix === "unsafe" || job.fix === each.safety) && [...editsOf([each]).keys()].every(mayChange)
    )
  )
}

/** Makes fixes and looks again, until there are no more to make. */
const repair = Effect.fnUntraced(
  function*(job: Job, project: Project, opened: OpenProject, files: ReadonlyArray<string>, converted: EditsByFile) {
    let fixed = converted
    const made: Array<MadeFix> = []
    let earlier: Earlier | undefined
    for (let pass = 0;; pass++) {
      const examined = yield* examine(job, project, opened, files, fixed, earlier)
      const chosen = pass < mostPasses ? chosenFixes(job, files, examined.fixes) : []
      if (chosen.length === 0) return { examined, fixed, made }
      const reporter = findingReporter(job, examined.originals, fixed)
      for (const fix of chosen) {
        const index = examined.audited.findIndex(({ site }) => site === fix.site)
        made.push({ index, files: [...editsOf([fix]).keys()], report: reporter.finding(fix.site, fix.finding, fix) })
      }
      fixed = thenEdited(fixed, editsOf(chosen), examined.originals)
      const callers = examined.fixes.filter((each) => !chosen.includes(each)).flatMap((each) => each.callers)
      const broken = [...new Set(callers.map(({ file }) => file))].filter((file) => project.tsconfig?.files.has(file))
      earlier = { session: examined.session, edits: editsOf(chosen), broken }
    }
  }
)

const withoutRewrite = (each: SiteVerdict, reason: SkipReason): SiteVerdict =>
  each.verdict.status === "rewritten"
    ? { ...each, edits: [], verdict: { status: "skipped", reason, doubt: each.verdict.doubt } }
    : each

/** Converts, repairs and confirms. A conversion that leads to a finding is given up, and the work starts again. */
const settle = Effect.fnUntraced(
  function*(job: Job, project: Project, opened: OpenProject, files: ReadonlyArray<string>, reason: SkipReason) {
    let refused: ReadonlyArray<Outcome> = []
    while (true) {
      const { edits = new Map(), outcomes = [] } = job.makeDual
        ? yield* makeDual(job, project, opened, files, refused)
        : {}
      const withSites = files.filter((file) => !job.makeDual || job.mentioning.has(file) || edits.has(file))
      const repaired = yield* repair(job, project, opened, withSites, edits)
      const { audited, options, session } = repaired.examined
      // Also where nothing is to be rewritten, since a rewrite that fails is a finding.
      const confirmed = yield* confirm(session, options, audited)
      const verdicts = job.rewrite ? confirmed : confirmed.map((each) => withoutRewrite(each, reason))
      const conclusions = conclude(job, repaired.examined, verdicts)
      const more = refusals(outcomes, conclusions)
      if (more.length === 0) return { ...repaired, conclusions, outcomes }
      refused = [...outcomes.filter((each) => each.reason), ...more]
    }
  }
)

/** Takes the files of one project from text to confirmed changes and findings. It writes nothing. */
export const migrateProject = Effect.fnUntraced(function*(asked: Job, project: Project, files: ReadonlyArray<string>) {
  const opened = yield* asked.open(project)
  const { installation } = opened
  const job = isAuditOnly(installation) ? { ...asked, rewrite: false, withoutFixes: true, makeDual: false } : asked
  const skipReason = asked.rewrite ? "old-compiler" : "rewrite-off"
  const { conclusions, examined, fixed, made, outcomes } = yield* settle(job, project, opened, files, skipReason)
  const { audited, originals, session } = examined
  const groupOf = linkedGroups(made.map((each) => each.files))
  const rewrites = editsOf(conclusions.verdicts)
  const inComments = commentEdits(job, examined, conclusions.final, conclusions.aboutComments, rewrites)
  const allEdits = thenEdited(thenEdited(fixed, rewrites, originals), inComments, originals)
  const plain = Array.from(allEdits, ([file, edits]): Change => {
    const source = originals.get(file)!
    return { source, text: applyEdits(source.text, edits), edits, group: groupOf(file) }
  })
  const formatted = job.formatter ? yield* formatChanges(session, job.formatter, plain) : { changes: plain, errors: [] }

  const held = heldBack(job, examined.fixes)
  const leavesFixesUntried = asked.withoutFixes && !asked.addIgnores && !isAuditOnly(installation)

  return {
    project: audited.length === 0 ? undefined : {
      tsconfig: project.tsconfig ? job.show(project.tsconfig.path) : null,
      typescript: installation.version,
      compiler: installation.origin,
      files: [...new Set(audited.map(({ site }) => job.show(site.file)))]
    },
    ...reportSites(job, examined, conclusions, fixed, made),
    notes: audited.length > 0 ? [...notesOn(installation), ...held.notes] : [],
    untriedFixes: leavesFixesUntried ? conclusions.final.flatMap(fixableFindings).length : 0,
    conversions: reportConversions(job, outcomes, allEdits),
    retyped: [...new Set(made.flatMap((each) => each.files))],
    changes: formatted.changes,
    errors: [...examined.errors, ...formatted.errors, ...held.errors]
  } satisfies ProjectResult
}, Effect.scoped)
