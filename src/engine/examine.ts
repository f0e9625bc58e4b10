import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as path from "node:path"
import { confirmFixes } from "../fix/fixes.ts"
import { all, type Inquiry, known } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import { decide, withInheritedFaults } from "../prove/decide.ts"
import { findRedeclarations } from "../prove/redeclarations.ts"
import { resolveSites } from "../prove/resolve.ts"
import type { Verdict } from "../prove/verdict.ts"
import type { RuleId } from "../report/rule-ids.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import { styleOf } from "../rewrite/style.ts"
import { audit, type AuditedSite, withExplanation } from "../rules/audit.ts"
import { isIgnored } from "../sites/directives.ts"
import type { Call, Site } from "../sites/site.ts"
import { remembering } from "../text/remembering.ts"
import { conventionsFor } from "../workspace/conventions.ts"
import { FileError } from "../workspace/errors.ts"
import { isSourceFile } from "../workspace/files.ts"
import { logTime } from "../workspace/log.ts"
import { hiddenPackages, isMissing, notInstalled, packageOf } from "../workspace/packages.ts"
import { workspaceRoot } from "../workspace/paths.ts"
import { type Project, projectPath } from "../workspace/projects.ts"
import { walk } from "../workspace/walk.ts"
import { type Earlier, reuseAnswers } from "./earlier-pass.ts"
import type { Job } from "./job.ts"
import { load } from "./load.ts"
import type { OpenProject } from "./open-projects.ts"
import { announce } from "./progress.ts"

const resolveAll = Effect.fnUntraced(function*(session: Session, calls: ReadonlyArray<Call>) {
  const inquiry = all([
    resolveSites(calls),
    findRedeclarations([...session.modules.values()], calls),
    session.drafter.prepare()
  ])
  const [sites, redeclarationsOf] = yield* inquire(session, inquiry)
  return { session, sites, redeclarationsOf }
})

/** What seems unresolved may be a global from a corner of the project that was left out, so that gets a second look. */
const identify = Effect.fnUntraced(function*(job: Job, project: Project, session: Session, calls: ReadonlyArray<Call>) {
  const found = yield* resolveAll(session, calls)
  if (!found.sites.some(({ unresolved }) => unresolved)) return found
  const roots = [...new Set([...session.roots, ...project.tsconfig?.files ?? []])].filter((file) =>
    !job.unusable.has(file)
  )
  return roots.length > session.roots.length ? yield* resolveAll({ ...session, roots }, calls) : found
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
  styleOf: remembering((file: string) => styleOf(session.texts.get(file)!, conventionsFor(file))),
  compilerFor: (other: Project) => Effect.map(job.open(other), ({ compiler }) => compiler)
})

/** Reads the files as they are with the `fixed` edits made, decides each site, audits it, and works out its fixes. */
export const examine = Effect.fnUntraced(
  function*(
    job: Job,
    project: Project,
    opened: OpenProject,
    files: ReadonlyArray<string>,
    fixed: EditsByFile,
    earlier?: Earlier
  ) {
    const label = job.show(projectPath(project)) || "."
    yield* announce(`${label}: reading the files`)
    const loaded = yield* logTime("reading the sites", load(job, project, opened, files, fixed))
    if (earlier && job.shortcuts.keepsAnswers) reuseAnswers(project, earlier, loaded.session)
    yield* announce(`${label}: loading the project`)
    const { redeclarationsOf, session, sites: identified } = yield* identify(job, project, loaded.session, loaded.calls)
    const sites = identified.filter((site) =>
      [site, ...redeclarationsOf(site)].some(({ file }) => job.selected.has(file))
    )
    const errors = [...loaded.errors, ...yield* blindSpots(project, sites)]

    yield* announce(`${label}: examining ${sites.length} sites`)
    const options = projectOptions(job, project, session)
    const { isOn } = options
    const decisions = all(sites.map((site): Inquiry<Verdict> =>
      job.selected.has(site.file)
        ? decide(site, { ...options, refused: new Map() })
        : known({ status: "skipped", reason: "unchanged" })
    ))
    const [verdicts, found] = yield* inquire(
      session,
      all([decisions, all(sites.map((site) => audit(site, redeclarationsOf(site), isOn)))])
    )
    const audited = withInheritedFaults(Arr.zip(sites, verdicts)).map(([site, verdict], index): AuditedSite => ({
      site,
      verdict,
      redeclarations: redeclarationsOf(site),
      findings: withExplanation(found[index]!, site, verdict, isOn)
        .filter(({ redeclaration }) => [site, redeclaration].some((each) => each && job.selected.has(each.file)))
    }))

    const isFixable = !job.withoutFixes && audited.some(({ findings }) => findings.some(({ fix }) => fix))
    yield* announce(`${label}: confirming${isFixable ? " fixes" : ""}`)
    const fixes = isFixable
      ? yield* logTime(
        "fixes",
        confirmFixes(
          session,
          { ...options, isPreview: job.fix === "none" && !isSmall(project), brokenBefore: earlier?.broken ?? [] },
          audited
        )
      )
      : []
    return { session, options, audited, fixes, errors, originals: loaded.originals }
  }
)

export type Examined = Effect.Success<ReturnType<typeof examine>>

/** Up to this many files, to compile all the callers of a fix takes too little time to be worth a guess. */
const fewFiles = 200

const isSmall = ({ folder, tsconfig }: Project): boolean =>
  (tsconfig?.files.size ?? 0) <= fewFiles && walk(workspaceRoot(folder), isSourceFile).files.length <= fewFiles
