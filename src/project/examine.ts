import * as Effect from "effect/Effect"
import * as path from "node:path"
import type { Installation } from "../compiler/installation.ts"
import { conventionsFor } from "../formatters/conventions.ts"
import { all, known } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import { decide } from "../prove/decide.ts"
import type { RuleId } from "../report/rule-ids.ts"
import { findRedeclarations } from "../resolve/copies.ts"
import { withPublicType } from "../resolve/public-type.ts"
import { resolveSites } from "../resolve/resolve.ts"
import { layoutOf } from "../rewrite/layout.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import { audit, type AuditedSite, withExplanation } from "../rules/audit.ts"
import { whyDispatchIsUnchecked } from "../rules/not-checked.ts"
import { withOneCause } from "../rules/one-cause.ts"
import { isIgnored } from "../sites/directives.ts"
import type { Redeclaration, Site } from "../sites/site.ts"
import { remembering } from "../text/remembering.ts"
import { withInheritedFaults } from "../verdict/inherited-faults.ts"
import type { Verdict } from "../verdict/verdict.ts"
import { FileError } from "../workspace/errors.ts"
import { logTime } from "../workspace/log.ts"
import { hiddenPackages, isMissing, notInstalled, packageOf } from "../workspace/packages.ts"
import { type Project, projectPath } from "../workspace/project.ts"
import { peek } from "../workspace/source.ts"
import { type Earlier, reuseAnswers } from "./earlier-pass.ts"
import { isExamined, type Job, labelOfProject } from "./job.ts"
import { load, type Loaded } from "./load.ts"
import type { OpenProject } from "./open.ts"
import { announce } from "./progress.ts"

const unchanged: Verdict = { status: "skipped", reason: "unchanged" }

/** Turns the calls into sites. */
const identify = Effect.fnUntraced(function*(job: Job, project: Project, { calls, copies, session }: Loaded) {
  const { redeclarationsOf, sites } = yield* inquire(
    session,
    all({
      sites: resolveSites(calls, session.graph),
      redeclarationsOf: findRedeclarations([...session.modules.values()], calls, copies),
      prepared: session.drafter.prepare()
    })
  )
  const doubtful = new Set(sites.filter(({ unresolved }) => unresolved).map(({ span }) => span))
  const roots = [...new Set([...session.roots, ...project.tsconfig?.files ?? []])]
    .filter((file) => !job.unusable.has(file))
  if (doubtful.size === 0 || roots.length <= session.roots.length) return { session, sites, redeclarationsOf }

  // What does not resolve may be a global from a file that was left out. So those calls get the whole project.
  const whole = { ...session, roots }
  const again = yield* inquire(whole, resolveSites(calls.filter(({ span }) => doubtful.has(span)), session.graph))
  const latest = (site: Site) => doubtful.has(site.span) ? again.filter(({ span }) => span === site.span) : site
  return { session: whole, sites: sites.flatMap(latest), redeclarationsOf }
})

/** A package that is not installed stops the project. A `dual` that resolves to nothing stops its file. */
const blindSpots = Effect.fnUntraced(function*(project: Project, sites: ReadonlyArray<Site>) {
  const errors = new Map<string, FileError>()
  for (const site of sites) {
    const { callee, file, unresolved } = site
    if (!unresolved?.from || isIgnored(site)) continue
    const name = packageOf(unresolved.from)
    if (name && isMissing(path.dirname(file), name)) return yield* notInstalled(projectPath(project), name)
    if (unresolved.position !== callee.namePosition) continue
    const message = hiddenPackages(file) ??
      `\`dual\` from "${unresolved.from}" does not resolve. Install the dependencies, or correct the import.`
    errors.set(file, new FileError({ path: file, message }))
  }
  return [...errors.values()]
})

/** What the steps need to know of the job, for one session. */
export const projectOptions = (job: Job, project: Project, session: Session) => ({
  ...job,
  project,
  isOn: (rule: RuleId) => job.levels[rule] !== "off",
  isObvious: job.shortcuts.isObvious,
  layoutOf: remembering((file: string) => layoutOf(session.texts.get(file) ?? peek(file), conventionsFor(file))),
  compilerFor: (other: Project, installation?: Installation) =>
    Effect.map(job.open(other, installation), ({ compiler }) => compiler)
})

/** Audits a site and its copies, and gives the site its verdict if that is wanted. */
function* judgeSite(
  site: Site,
  copies: ReadonlyArray<Redeclaration>,
  options: ReturnType<typeof projectOptions>,
  needsVerdict: boolean
) {
  const auditing = audit(site, copies, options.isOn)
  if (!needsVerdict) return { site, found: yield* auditing, verdict: unchanged }
  const mayBorrowType = !site.isDeclared && site.declaration.annotateAt !== undefined && copies.length > 0
  if (!mayBorrowType) return yield* all({ site: known(site), verdict: decide(site, options), found: auditing })
  // To borrow the type of a copy that has a finding would hide that finding.
  const found = yield* auditing
  const typed = found.some(({ redeclaration }) => redeclaration) ? site : yield* withPublicType(site, copies)
  return { site: typed, found, verdict: yield* decide(typed, options) }
}

export interface Examining {
  /** The edits that the files are read with. */
  readonly fixed: EditsByFile
  readonly earlier: Earlier | undefined
  /** Files whose sites are judged too, but reported only if they inherit a fault. */
  readonly relatives: ReadonlySet<string>
}

/** Reads the files, decides each site, and audits it. */
export const examine = Effect.fnUntraced(
  function*(
    job: Job,
    project: Project,
    opened: OpenProject,
    files: ReadonlyArray<string>,
    { earlier, fixed, relatives }: Examining
  ) {
    const label = labelOfProject(job, project)
    yield* announce(`${label}: reading the files`)
    const loaded = yield* logTime("reading the sites", load(job, project, opened, files, fixed))
    if (earlier && job.shortcuts.keepsAnswers) yield* reuseAnswers(earlier, loaded.session)
    yield* announce(`${label}: loading the project`)
    const { redeclarationsOf, session, sites: identified } = yield* identify(job, project, loaded)
    const isSelected = ({ file }: { readonly file: string }) => isExamined(job, file)
    const isJudged = (site: Site) => isSelected(site) || relatives.has(site.file)
    const sites = identified.filter((site) => isJudged(site) || redeclarationsOf(site).some(isSelected))
      .map((site) => job.shortcuts.trustsFingerprints ? site : { ...site, distrustsFingerprints: true })
    const errors = [...loaded.errors, ...yield* blindSpots(project, sites)]

    yield* announce(`${label}: examining ${sites.length} sites`)
    const options = projectOptions(job, project, session)
    const { aboutDispatches, own } = yield* inquire(
      session,
      all({
        own: all(sites.map((site) => judgeSite(site, redeclarationsOf(site), options, isJudged(site)))),
        aboutDispatches: all(sites.map((site) => isJudged(site) ? whyDispatchIsUnchecked(site) : known(undefined)))
      })
    )
    const decided = yield* inquire(session, withInheritedFaults(own, redeclarationsOf))
    const audited = decided.map((entry, index): AuditedSite => {
      const { found, site } = entry
      const hasInherited = entry !== own[index]
      const isReported = isSelected(site) || hasInherited
      const verdict = isReported ? entry.verdict : unchanged
      const apart = withExplanation(found, site, verdict, options.isOn)
      const findings = isReported
        ? withOneCause({ site, verdict, findings: apart }, (rule) => job.levels[rule] !== undefined)
        : apart.filter(({ redeclaration }) => redeclaration && isSelected(redeclaration))
      const hasFault = found.some(({ rule, severity }) => rule === "predicate-mismatch" && severity === "error")
      const uncheckedDispatch = hasFault ? undefined : aboutDispatches[index]
      return { site, verdict, redeclarations: redeclarationsOf(site), findings, uncheckedDispatch }
    })
    return { session, options, decided, audited, errors, originals: loaded.originals }
  }
)

export type Examined = Effect.Success<ReturnType<typeof examine>>
