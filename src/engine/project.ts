import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { isAuditOnly, notesOn } from "../compiler/installation.ts"
import { confirm, type SiteVerdict } from "../confirm/confirm.ts"
import { moveOverloads } from "../confirm/moves.ts"
import { conversionsToUndo, type Groundwork, makeDual, type Outcome, reportConversions } from "../convert/make-dual.ts"
import { fixableFindings } from "../fix/fixes.ts"
import { formatChanges } from "../formatters/changes.ts"
import type { Project } from "../modules/owners.ts"
import type { Job } from "../project/job.ts"
import type { OpenProject } from "../project/open.ts"
import type { ProjectResult } from "../report/assemble.ts"
import type { SkipReason } from "../report/report.ts"
import { heldBack } from "../results/held-back.ts"
import { commentEdits } from "../results/ignore-comments.ts"
import { conclude, reportSites } from "../results/sites.ts"
import { editsOf, thenEdited } from "../rewrite/rewrite.ts"
import type { Call } from "../sites/site.ts"
import { applyEdits } from "../text/edit.ts"
import type { FileError } from "../workspace/errors.ts"
import type { Change } from "../workspace/source.ts"
import { linkedGroups } from "../workspace/write.ts"
import { repair } from "./repair.ts"

const withoutRewrite = (each: SiteVerdict, reason: SkipReason): SiteVerdict =>
  each.verdict.status === "rewritten"
    ? { ...each, edits: [], verdict: { status: "skipped", reason, doubt: each.verdict.doubt } }
    : each

const mayGainType = ({ declaration }: Call): boolean => declaration.reach !== "site"

const nothingYet: Groundwork = { fixed: new Map(), made: [], retyped: new Map() }

/** Fixes and types the sites that are there already, for the functions that call them. */
const prepare = Effect.fnUntraced(
  function*(
    job: Job,
    project: Project,
    opened: OpenProject,
    files: ReadonlyArray<string>
  ): Effect.fn.Return<Groundwork, FileError> {
    const withSites = files.filter((file) => job.mentioning.has(file))
    const modules = Arr.getSuccesses(
      Arr.getSuccesses(withSites.map(job.read)).map((each) => opened.readModule(each, job.names))
    )
    const calls = modules.flatMap((module) => module.calls)
    if (!calls.some((call) => job.fix !== "none" || job.rewrite && mayGainType(call))) return nothingYet
    const settings = job.fix === "none" ? { ...job, withoutFixes: true } : job
    const { examined: { audited, options, session }, fixed, made } = yield* repair(
      settings,
      project,
      opened,
      withSites,
      nothingYet
    )
    const retyping = job.rewrite ? audited.filter(({ site }) => mayGainType(site)) : []
    return { fixed, made, retyped: editsOf(yield* confirm(session, options, retyping)) }
  }
)

/** Converts, repairs and confirms. A conversion that leads to a finding is given up, and the work starts again. */
const settle = Effect.fnUntraced(
  function*(job: Job, project: Project, opened: OpenProject, files: ReadonlyArray<string>, reason: SkipReason) {
    const groundwork = job.makeDual ? yield* prepare(job, project, opened, files) : nothingYet
    let refused: ReadonlyArray<Outcome> = []
    while (true) {
      const { edits = new Map(), links = [], outcomes = [] } = job.makeDual
        ? yield* makeDual(job, project, opened, files, groundwork, refused)
        : {}
      const withSites = files.filter((file) => !job.makeDual || job.mentioning.has(file) || edits.has(file))
      const repaired = yield* repair(job, project, opened, withSites, { fixed: edits, made: groundwork.made })
      const { audited, options, session } = repaired.examined
      // Also where nothing is to be rewritten, since a rewrite that fails is a finding.
      const confirmed = yield* confirm(session, options, audited)
      const styled = job.rewrite && job.style === "signatures"
        ? yield* moveOverloads(session, options, confirmed)
        : confirmed
      const verdicts = job.rewrite ? styled : confirmed.map((each) => withoutRewrite(each, reason))
      const conclusions = conclude(job, repaired.examined, verdicts)
      const more = conversionsToUndo(outcomes, conclusions)
      if (more.length === 0) return { ...repaired, conclusions, outcomes, links }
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
  const { conclusions, examined, fixed, links, made, outcomes } = yield* settle(job, project, opened, files, skipReason)
  const { audited, originals, session } = examined
  const groupOf = linkedGroups([...made.map((each) => each.files), ...links])
  const rewrites = editsOf(conclusions.verdicts)
  const inComments = commentEdits(job, examined, conclusions.final, conclusions.aboutComments, rewrites)
  const allEdits = thenEdited(thenEdited(fixed, rewrites, originals), inComments, originals)
  const plain = Array.from(allEdits, ([file, edits]): Change => {
    const source = originals.get(file)!
    return { source, text: applyEdits(source.text, edits), edits, group: groupOf(file) }
  })
  const formatted = job.formatter ? yield* formatChanges(session, job.formatter, plain) : { changes: plain, errors: [] }

  const held = heldBack(job, examined.fixes.confirmed)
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
    copiesAlone: audited.filter(({ site }) => !examined.isSelected(site))
      .flatMap(({ redeclarations }) => redeclarations.filter(examined.isSelected)).length,
    conversions: reportConversions(job, outcomes, allEdits),
    retyped: [...new Set([...made.flatMap((each) => each.files), ...links.flat()])],
    changes: formatted.changes,
    errors: [...examined.errors, ...formatted.errors, ...held.errors]
  } satisfies ProjectResult
}, Effect.scoped)
