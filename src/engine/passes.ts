// The work on one project goes in passes. Each reads the files with the edits so far, and either gets to the end, or
// learns something with which the next has to begin.
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import { isDeepStrictEqual } from "node:util"
import { furtherRelatives } from "../affected/relatives.ts"
import { confirm, type SiteVerdict } from "../confirm/confirm.ts"
import { moveOverloads } from "../confirm/moves.ts"
import { type ConversionOutcome, conversionsToUndo, convertAll, type Groundwork } from "../convert/make-dual.ts"
import { compatible, type ConfirmedFix, confirmFixes, type Fixes, noFixes } from "../fix/fixes.ts"
import { examine, type Examined, type Examining } from "../project/examine.ts"
import { isExamined, type Job, labelOfProject, mayChange } from "../project/job.ts"
import type { OpenProject } from "../project/open.ts"
import { announce } from "../project/progress.ts"
import type { SkipReason } from "../report/report.ts"
import { findingReporter } from "../results/findings.ts"
import { conclude, type MadeFix } from "../results/sites.ts"
import { editsOf, thenEdited } from "../rewrite/rewrite.ts"
import type { Call } from "../sites/site.ts"
import { logTime } from "../workspace/log.ts"
import type { Project } from "../workspace/project.ts"

/** What the passes so far have come to. */
export interface Sofar extends Examining {
  readonly made: ReadonlyArray<MadeFix>
  /** How many more passes may make fixes, beyond one for each overload of a fixed site. */
  readonly sparePasses: number
  /** For `--make-dual`, the steps that are done. */
  readonly groundwork?: Groundwork
  readonly conversions?: Pick<Converted, "outcomes" | "links">
  readonly refused: ReadonlyArray<ConversionOutcome>
}

type Converted = Effect.Success<ReturnType<typeof convertAll>>

export const beginning: Sofar = {
  fixed: new Map(),
  made: [],
  sparePasses: 10,
  earlier: undefined,
  relatives: new Set(),
  refused: []
}

const chosenFixes = (job: Job, files: ReadonlyArray<string>, { confirmed }: Fixes): Array<ConfirmedFix> =>
  compatible(
    confirmed.filter((each) =>
      (job.fix === "unsafe" || job.fix === each.safety) && [...editsOf([each]).keys()].every(mayChange(job, files))
    )
  )

/** With the `chosen` fixes made. */
const withFixes = (
  job: Job,
  examined: Examined,
  chosen: ReadonlyArray<ConfirmedFix>,
  sofar: Sofar
): Sofar => {
  const { originals, session } = examined
  const reporter = findingReporter(job, originals, sofar.fixed)
  const made = [...sofar.made]
  let sparePasses = sofar.sparePasses - 1
  for (const fix of chosen) {
    const site = reporter.location(fix.site.file, fix.site.callee)
    // A fix can bring out a finding in the next overload, or the next site of a chain, so each of those earns a pass.
    // Only sites that feed each other's types without end need more.
    if (!made.some((each) => isDeepStrictEqual(each.site, site))) sparePasses += fix.site.overloads.written.length
    made.push({ site, files: [...editsOf([fix]).keys()], report: reporter.finding(fix.site, fix.finding, fix) })
  }
  return {
    ...sofar,
    made,
    sparePasses,
    fixed: thenEdited(sofar.fixed, editsOf(chosen), originals),
    earlier: { session, edits: editsOf(chosen) }
  }
}

const withoutRewrite = (each: SiteVerdict, reason: SkipReason): SiteVerdict =>
  each.verdict.status === "rewritten"
    ? { ...each, edits: [], verdict: { status: "skipped", reason, doubt: each.verdict.doubt } }
    : each

const mayGainType = ({ declaration }: Call): boolean => declaration.reach !== "site"

/** Whether the sites that are there already have to be fixed or typed, before any function that calls them is converted. */
const needsGroundwork = (job: Job, opened: OpenProject, files: ReadonlyArray<string>): boolean =>
  Arr.getSuccesses(
    files.map((file) =>
      Result.flatMap(job.read(file), (source) => opened.readModule(source, job.names, job.repository.index))
    )
  )
    .some(({ calls }) => calls.some((call) => job.fix !== "none" || job.rewrite && mayGainType(call)))

/** The order of a run, for the `files` of one project. `skipReason` is for the sites of a job that rewrites nothing. */
export const pass = Effect.fnUntraced(
  function*(
    job: Job,
    project: Project,
    opened: OpenProject,
    files: ReadonlyArray<string>,
    skipReason: SkipReason,
    sofar: Sofar
  ) {
    const again = (next: Sofar) => ({ next })
    const { conversions, fixed, groundwork, made, refused, relatives } = sofar
    const isWanted = (file: string) => isExamined(job, file) || job.originals.includes(file) || relatives.has(file)
    const withSites = files.filter((file) =>
      isWanted(file) && (!job.makeDual || job.mentioning.has(file) || !!conversions && fixed.has(file))
    )

    // 1. Make plain functions dual, once the sites that are there already have been through steps 2 and 3.
    const isPreparing = !!job.makeDual && !groundwork
    if (isPreparing && made.length === 0 && !needsGroundwork(job, opened, withSites)) {
      return again({ ...sofar, groundwork: { fixed, made, retyped: new Map() } })
    }
    if (groundwork && !conversions) {
      const converted = yield* convertAll(job, project, opened, files, groundwork, refused)
      return again({
        ...beginning,
        groundwork,
        refused,
        conversions: converted,
        fixed: converted.edits,
        made: groundwork.made
      })
    }

    // 2. Judge and audit each site.
    const examined = yield* examine(job, project, opened, withSites, sofar)
    const { audited, options, session } = examined
    const further = yield* furtherRelatives(job, files, examined, relatives)
    if (further.length > 0) return again({ ...sofar, relatives: new Set([...relatives, ...further]) })

    // 3. Confirm the fixes, and make those that are asked for.
    const wantsFixes = !job.withoutFixes && !(isPreparing && job.fix === "none")
    const isFixable = wantsFixes && audited.some(({ findings }) => findings.some(({ fix }) => fix))
    yield* announce(`${labelOfProject(job, project)}: confirming${isFixable ? " fixes" : ""}`)
    const fixes = isFixable ? yield* logTime("fixes", confirmFixes(session, options, audited)) : noFixes
    const chosen = sofar.sparePasses > 0 ? chosenFixes(job, files, fixes) : []
    if (chosen.length > 0) return again(withFixes(job, examined, chosen, sofar))
    if (isPreparing) {
      const retyping = job.rewrite ? audited.filter(({ site }) => mayGainType(site)) : []
      return again({
        ...sofar,
        groundwork: { fixed, made, retyped: editsOf(yield* confirm(session, options, retyping)) }
      })
    }

    // 4. Confirm the rewrites. Also where none is to be written, since a rewrite that fails is a finding.
    const confirmed = yield* confirm(session, options, audited)
    const styled = job.rewrite && job.style !== "default"
      ? yield* moveOverloads(session, options, confirmed)
      : confirmed
    const conclusions = conclude(
      job,
      examined,
      job.rewrite ? styled : confirmed.map((each) => withoutRewrite(each, skipReason))
    )

    // 5. Give up each conversion that has led to a finding.
    const { links = [], outcomes = [] } = conversions ?? {}
    const undone = conversionsToUndo(outcomes, conclusions)
    if (groundwork && undone.length > 0) {
      return again({ ...beginning, groundwork, refused: [...outcomes.filter(({ reason }) => reason), ...undone] })
    }
    return { examined, fixes, conclusions, fixed, made, outcomes, links }
  }
)

/** What the last pass gives. */
export type Settled = Exclude<Effect.Success<ReturnType<typeof pass>>, { readonly next: Sofar }>
