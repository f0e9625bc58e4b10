import * as Effect from "effect/Effect"
import { compatible, type ConfirmedFix } from "../fix/fixes.ts"
import type { Project } from "../modules/owners.ts"
import type { Earlier } from "../project/earlier-pass.ts"
import { examine } from "../project/examine.ts"
import type { Job } from "../project/job.ts"
import type { OpenProject } from "../project/open.ts"
import { findingReporter } from "../results/findings.ts"
import type { MadeFix } from "../results/sites.ts"
import { type EditsByFile, editsOf, thenEdited } from "../rewrite/rewrite.ts"

/** What a run has changed so far, apart from its rewrites. */
export interface Repairs {
  readonly fixed: EditsByFile
  readonly made: ReadonlyArray<MadeFix>
}

/** Whether a project may edit a file. One with sites of another project would be edited by that too. */
export const mayChange = (job: Job, files: ReadonlyArray<string>) => (file: string): boolean =>
  files.includes(file) || !job.staysInFiles && !job.mentioning.has(file) && !job.changed.has(file)

const chosenFixes = (job: Job, files: ReadonlyArray<string>, fixes: ReadonlyArray<ConfirmedFix>): Array<ConfirmedFix> =>
  compatible(
    fixes.filter((each) =>
      (job.fix === "unsafe" || job.fix === each.safety) && [...editsOf([each]).keys()].every(mayChange(job, files))
    )
  )

/** Makes fixes and looks again, until there are no more to make. */
export const repair = Effect.fnUntraced(
  function*(job: Job, project: Project, opened: OpenProject, files: ReadonlyArray<string>, sofar: Repairs) {
    let { fixed } = sofar
    const made = [...sofar.made]
    let earlier: Earlier | undefined
    // A fix can bring out a finding in the next overload, or the next site of a chain, so each of those earns a pass.
    // Only sites that feed each other's types without end need more.
    const overloadsAt = new Map<string, number>()
    const mostPasses = () => [...overloadsAt.values()].reduce((sum, count) => sum + count, 10)
    for (let pass = 0;; pass++) {
      const examined = yield* examine(job, project, opened, files, fixed, earlier)
      const { confirmed } = examined.fixes
      const chosen = pass < mostPasses() ? chosenFixes(job, files, confirmed) : []
      if (chosen.length === 0) return { examined, fixed, made }
      const reporter = findingReporter(job, examined.originals, fixed)
      for (const fix of chosen) {
        const site = reporter.location(fix.site.file, fix.site.callee)
        made.push({ site, files: [...editsOf([fix]).keys()], report: reporter.finding(fix.site, fix.finding, fix) })
        overloadsAt.set(JSON.stringify(site), fix.site.overloads.written.length)
      }
      fixed = thenEdited(fixed, editsOf(chosen), examined.originals)
      const callers = confirmed.filter((each) => !chosen.includes(each)).flatMap((each) => each.callers)
      const broken = [...new Set(callers.map(({ file }) => file))].filter((file) => project.tsconfig?.files.has(file))
      earlier = { session: examined.session, edits: editsOf(chosen), broken }
    }
  }
)
