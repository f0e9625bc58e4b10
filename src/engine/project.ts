import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as path from "node:path"
import { changesOf, formatChanges } from "../confirm/changes.ts"
import { confirm } from "../confirm/confirm.ts"
import { all } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import { decide, withInheritedLosses } from "../prove/decide.ts"
import { findRedeclarations } from "../prove/redeclarations.ts"
import { resolveSites } from "../prove/resolve.ts"
import type { ProjectResult } from "../report/assemble.ts"
import { styleOf } from "../rewrite/style.ts"
import type { Call, Site } from "../sites/site.ts"
import { remembering } from "../text/remembering.ts"
import { conventionsFor } from "../workspace/conventions.ts"
import { FileError } from "../workspace/errors.ts"
import { logTime } from "../workspace/log.ts"
import { isMissing, notInstalled, packageOf } from "../workspace/packages.ts"
import { type Project, projectPath } from "../workspace/projects.ts"
import type { Job } from "./job.ts"
import { load } from "./load.ts"
import { announce } from "./progress.ts"
import { audit, siteReporter } from "./site-report.ts"

const resolveAll = Effect.fnUntraced(function*(session: Session, calls: ReadonlyArray<Call>) {
  const inquiry = all([resolveSites(calls), findRedeclarations([...session.modules.values()], calls)])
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
  for (const { callee, file, ignored, unresolved } of sites) {
    if (!unresolved?.from || ignored === "all") continue
    const name = packageOf(unresolved.from)
    if (name && isMissing(path.dirname(file), name)) return yield* notInstalled(projectPath(project), name)
    if (unresolved.position !== callee.namePosition) continue
    const message =
      `\`dual\` from "${unresolved.from}" does not resolve. Install the dependencies, or correct the import.`
    errors.set(file, new FileError({ path: file, message }))
  }
  return [...errors.values()]
})

/** Takes the files of one project from text to confirmed changes and findings. It writes nothing. */
export const migrateProject = Effect.fnUntraced(function*(job: Job, project: Project, files: ReadonlyArray<string>) {
  const label = job.show(projectPath(project)) || "."
  yield* announce(`${label}: reading the files`)
  const { installation, ...opened } = yield* job.open(project)
  const loaded = yield* logTime("reading the sites", load(job, project, opened, files))
  if (loaded.calls.length === 0) return { project: undefined, sites: [], changes: [], errors: loaded.errors }

  yield* announce(`${label}: loading the project in TypeScript ${installation.version}`)
  const { redeclarationsOf, session, sites } = yield* identify(job, project, loaded.session, loaded.calls)
  const blind = yield* blindSpots(project, sites)

  yield* announce(`${label}: examining ${sites.length} sites`)
  const options = { ...job, isObvious: job.shortcuts.isObvious }
  const decisions = all(sites.map((site) => decide(site, { ...options, refused: new Map() })))
  const auditing = all(sites.map((site) => audit(job, site, redeclarationsOf(site))))
  const [chosen, audits] = yield* inquire(session, all([decisions, auditing]))

  yield* announce(`${label}: confirming the rewrites`)
  const styleFor = remembering((file: string) => styleOf(session.texts.get(file)!, conventionsFor(file)))
  const compilerFor = (other: Project) => Effect.map(job.open(other), ({ compiler }) => compiler)
  const verdicts = yield* confirm(
    session,
    { ...options, project, compilerFor, styleOf: styleFor },
    withInheritedLosses(Arr.zip(sites, chosen))
  )
  const plain = changesOf(session, verdicts)
  const { changes, errors } = job.formatter
    ? yield* formatChanges(session, job.formatter, plain)
    : { changes: plain, errors: [] }

  const report = siteReporter(job, session)
  const reports = verdicts.map((verdict, index) => report(verdict, audits[index]!))
  const withFindings = new Set(reports.flatMap(({ findings }) => findings.map(({ file }) => file)))
  return {
    project: sites.length === 0 ? undefined : {
      tsconfig: project.tsconfig ? job.show(project.tsconfig.path) : null,
      typescript: installation.version,
      compiler: installation.origin,
      files: [...new Set(sites.map(({ file }) => job.show(file)))]
    },
    sites: reports,
    sources: Array.from(session.modules.values(), ({ source }) => source).filter(({ path }) =>
      withFindings.has(job.show(path))
    ),
    changes,
    errors: [...loaded.errors, ...blind, ...errors]
  } satisfies ProjectResult
}, Effect.scoped)
