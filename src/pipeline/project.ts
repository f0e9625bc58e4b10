import * as Effect from "effect/Effect"
import * as path from "node:path"
import type { ProjectReport, SiteReport } from "../report/report.ts"
import { styleOf } from "../rewrite/style.ts"
import type { Call, Site } from "../sites/site.ts"
import { Checkers } from "../verify/checker.ts"
import { notInstalled } from "../verify/compiler.ts"
import { decide } from "../verify/decide.ts"
import { all } from "../verify/inquiry.ts"
import { resolveSite } from "../verify/resolve.ts"
import { inquire } from "../verify/rounds.ts"
import type { Session } from "../verify/session.ts"
import { settle } from "../verify/settle.ts"
import { conventionsIn } from "../workspace/conventions.ts"
import { FileError } from "../workspace/errors.ts"
import { isMissing, packageOf } from "../workspace/packages.ts"
import { type Project, projectPath } from "../workspace/projects.ts"
import { remembering } from "../workspace/remembering.ts"
import { type Change, changesOf, formatChanges } from "./changes.ts"
import { audit, siteReporter } from "./findings.ts"
import type { Job } from "./job.ts"
import { load } from "./load.ts"
import { announce } from "./progress.ts"
import { findRedeclarations } from "./redeclarations.ts"

export interface ProjectResult {
  readonly project: ProjectReport | undefined
  readonly sites: ReadonlyArray<SiteReport>
  readonly changes: ReadonlyArray<Change>
  readonly errors: ReadonlyArray<FileError>
}

const none = new Map()

const resolveAll = Effect.fnUntraced(function*(session: Session, calls: ReadonlyArray<Call>) {
  const inquiry = all([all(calls.map(resolveSite)), findRedeclarations([...session.modules.values()], calls)])
  const [sites, redeclarationsOf] = yield* inquire(session, none, inquiry)
  return { session, sites: sites.filter((site) => site !== undefined), redeclarationsOf }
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
    if (name && isMissing(path.dirname(file), name)) return yield* notInstalled(project, name)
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
  const compiler = yield* Effect.fromResult(job.compilerOf(project))
  const checker = yield* (yield* Checkers).open(project, compiler)
  const loaded = yield* load(job, project, checker, files)
  if (loaded.calls.length === 0) return { project: undefined, sites: [], changes: [], errors: loaded.errors }

  yield* announce(`${label}: loading the project in TypeScript ${compiler.version}`)
  const { redeclarationsOf, session, sites } = yield* identify(job, project, loaded.session, loaded.calls)
  const blind = yield* blindSpots(project, sites)

  yield* announce(`${label}: examining ${sites.length} sites`)
  const decisions = all(sites.map((site) => decide(site, { ...job, refused: none })))
  const auditing = all(sites.map((site) => audit(job, site, redeclarationsOf(site))))
  const [outcomes, audits] = yield* inquire(session, none, all([decisions, auditing]))

  yield* announce(`${label}: confirming the rewrites`)
  const conventions = remembering(conventionsIn)
  const styleFor = remembering((file: string) => styleOf(session.texts.get(file)!, conventions(path.dirname(file))))
  const verdicts = yield* settle(
    session,
    { ...job, project, styleOf: styleFor },
    sites.map((site, index) => [site, outcomes[index]!])
  )
  const plain = changesOf(session, verdicts)
  const { changes, errors } = job.formatter
    ? yield* formatChanges(session, job.formatter, plain)
    : { changes: plain, errors: [] }

  const report = siteReporter(job, session)
  return {
    project: sites.length === 0 ? undefined : {
      tsconfig: project.tsconfig ? job.show(project.tsconfig.path) : null,
      typescript: compiler.version,
      compiler: compiler.origin,
      files: [...new Set(sites.map(({ file }) => job.show(file)))]
    },
    sites: verdicts.map((verdict, index) => report(verdict, audits[index]!)),
    changes,
    errors: [...loaded.errors, ...blind, ...errors]
  } satisfies ProjectResult
}, Effect.scoped)
