import * as Effect from "effect/Effect"
import { isAuditOnly, notesOn } from "../compiler/installation.ts"
import { reportConversions } from "../convert/make-dual.ts"
import { fixableFindings } from "../fix/fixes.ts"
import { formatChanges } from "../formatters/changes.ts"
import { isExamined, type Job } from "../project/job.ts"
import type { OpenProject } from "../project/open.ts"
import type { ProjectResult } from "../report/assemble.ts"
import { heldBack } from "../results/held-back.ts"
import { commentEdits } from "../results/ignore-comments.ts"
import { reportSites } from "../results/sites.ts"
import { editsOf, thenEdited } from "../rewrite/rewrite.ts"
import { applyEdits } from "../text/edit.ts"
import type { Project } from "../workspace/project.ts"
import type { Change } from "../workspace/source.ts"
import { linkedGroups } from "../workspace/write.ts"
import { beginning, pass, type Settled } from "./passes.ts"

/** The changes and the report of a project. */
const resultOf = Effect.fnUntraced(function*(job: Job, { installation }: OpenProject, settled: Settled) {
  const { conclusions, examined, fixed, fixes, links, made, outcomes } = settled
  const { audited, options: { project }, originals, session } = examined
  const groupOf = linkedGroups([...made.map((each) => each.files), ...links])
  const rewrites = editsOf(conclusions.verdicts)
  const inComments = commentEdits(job, examined, conclusions.final, conclusions.aboutComments, rewrites)
  const allEdits = thenEdited(thenEdited(fixed, rewrites, originals), inComments, originals)
  const plain = Array.from(allEdits, ([file, edits]): Change => {
    const source = originals.get(file)!
    return { source, text: applyEdits(source.text, edits), edits, group: groupOf(file) }
  })
  const formatted = job.formatter ? yield* formatChanges(session, job.formatter, plain) : { changes: plain, errors: [] }
  const held = heldBack(job, fixes.confirmed)
  const leavesFixesUntried = job.withoutFixes && !job.addIgnores && !isAuditOnly(installation)
  return {
    project: audited.length === 0 ? undefined : {
      tsconfig: project.tsconfig ? job.show(project.tsconfig.path) : null,
      typescript: installation.version,
      compiler: installation.origin,
      files: [...new Set(audited.map(({ site }) => job.show(site.file)))]
    },
    ...reportSites(job, examined, fixes, conclusions, fixed, made),
    notes: audited.length > 0 ? [...notesOn(installation), ...held.notes] : [],
    untriedFixes: leavesFixesUntried ? conclusions.final.flatMap(fixableFindings).length : 0,
    copiesAlone: audited.filter(({ site }) => !isExamined(job, site.file))
      .flatMap(({ redeclarations }) => redeclarations.filter(({ file }) => isExamined(job, file))).length,
    conversions: reportConversions(job, outcomes, allEdits),
    changes: formatted.changes,
    errors: [...examined.errors, ...formatted.errors, ...held.errors]
  } satisfies ProjectResult
})

/** Takes the files of one project from text to confirmed changes and findings. It writes nothing. */
export const migrateProject = Effect.fnUntraced(function*(asked: Job, project: Project, files: ReadonlyArray<string>) {
  const opened = yield* asked.open(project)
  const job = isAuditOnly(opened.installation)
    ? { ...asked, rewrite: false, withoutFixes: true, makeDual: false }
    : asked
  const skipReason = asked.rewrite ? "old-compiler" : "rewrite-off"
  let step = yield* pass(job, project, opened, files, skipReason, beginning)
  while ("next" in step) step = yield* pass(job, project, opened, files, skipReason, step.next)
  return yield* resultOf(job, opened, step)
}, Effect.scoped)
