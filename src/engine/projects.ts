import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Result from "effect/Result"
import { installationOf, namedInstallation } from "../compiler/installation.ts"
import { compilersLayer } from "../compiler/layer.ts"
import type { Objectors } from "../confirm/users.ts"
import { withoutOwners } from "../modules/names.ts"
import { type Assignment, assignProjects } from "../modules/owners.ts"
import type { Repository } from "../modules/repository.ts"
import { noShortcuts } from "../probe/shortcuts.ts"
import { isExamined, type Job, type RunRequest } from "../project/job.ts"
import { openProjects } from "../project/open.ts"
import { withCount } from "../project/progress.ts"
import type { ProjectResult } from "../report/assemble.ts"
import type { WorkspaceSettings } from "../settings/options.ts"
import { shortcuts } from "../shortcuts/index.ts"
import { remembering } from "../text/remembering.ts"
import * as disk from "../workspace/disk.ts"
import { type FileError, UsageError } from "../workspace/errors.ts"
import { logTime } from "../workspace/log.ts"
import { type Project, projectPath } from "../workspace/project.ts"
import { readSource } from "../workspace/source.ts"
import { findObjectors } from "./objectors.ts"
import { migrateProject } from "./project.ts"

const failed = (...errors: Array<FileError>): ProjectResult => ({ project: undefined, sites: [], changes: [], errors })

/** A project that cannot be checked is an error only if it has work for us. `dual` may be just a word in a comment. */
const mayCallDual = ({ makeDual, names }: RunRequest, { index }: Repository, file: string): boolean =>
  !!makeDual ||
  index.outlineOf(file).statements.some(({ calls }) => calls.some(({ callee }) => names.has(withoutOwners(callee))))

/** What an attempt at a run has learnt, with which the next one begins. */
interface Lessons extends Pick<Job, "objectors"> {
  /** Why the compiler has given up on some files, which are then left out. */
  readonly failures: ReadonlyArray<FileError>
}

type Plan = Omit<Job, "read" | "changed" | "objectors">

/**
 * Migrates each project, which sees the changes of those before it. Almost always, the first attempt is the last: the
 * compiler gives up on no file, and no other project objects to a fix or a conversion.
 */
const attempt = Effect.fnUntraced(
  function*(plan: Plan, projects: Assignment["projects"], lessons: Lessons, betweenProjects?: () => void) {
    const unusable = new Set([...plan.unusable, ...lessons.failures.map(({ path }) => path)])
    const unsaved = new Map(Array.from(plan.repository.index.overlay, ([file, text]) => [file, text!]))
    const job = { ...plan, unusable, objectors: lessons.objectors, changed: new Map(unsaved) }
    const results = [failed(...lessons.failures)]
    const failures: Array<FileError> = []
    const retyped = new Map<Project, ReadonlyArray<string>>()
    for (const [index, { files, project }] of projects.entries()) {
      if (index > 0) betweenProjects?.()
      const read = remembering((file: string) => readSource(file, job.buffers))
      const work = migrateProject({ ...job, read }, project, files.filter((file) => !unusable.has(file)))
      const result = yield* logTime(`project with ${files.length} files`, Effect.result(work)).pipe(
        Effect.annotateLogs({ project: job.show(projectPath(project)) }),
        withCount(index, projects.length)
      )
      if (Result.isSuccess(result)) {
        for (const { source, text } of result.success.changes) job.changed.set(source.path, text)
        if (result.success.retyped.length > 0) retyped.set(project, result.success.retyped)
        results.push(result.success)
      } else if (files.some((file) => mayCallDual(job, job.repository, file))) {
        const { path: culprit } = result.failure
        if (job.selected.has(culprit) && !unusable.has(culprit)) failures.push(result.failure)
        else results.push(failed(result.failure))
      }
    }
    const objectors: Objectors = yield* findObjectors(job, retyped, unsaved)
    return failures.length + objectors.size === 0 ? { results } : {
      failures: [...lessons.failures, ...failures],
      objectors: lessons.objectors && new Map([...lessons.objectors, ...objectors])
    }
  }
)

/** Gives a function that works through the projects that own the files of a run. */
export const projectMigrator = Effect.fnUntraced(function*(settings: WorkspaceSettings) {
  const chosen = settings.withoutShortcuts ? noShortcuts : shortcuts
  const open = yield* Effect.provide(openProjects(chosen, settings.keepOpen ?? 0), yield* Layer.build(compilersLayer))

  return Effect.fnUntraced(function*(request: RunRequest, repository: Repository) {
    const { forcedTsconfig: forced, mentioning, selected } = request
    const named = request.typescript === undefined
      ? undefined
      : yield* Effect.fromResult(namedInstallation(request.typescript))
    if (forced && !disk.exists(forced)) {
      return yield* new UsageError({
        message: `--project: ${request.show(forced)} does not exist. Give the path of a tsconfig.`
      })
    }
    const plan: Plan = {
      ...request,
      repository,
      shortcuts: chosen,
      open: Effect.fnUntraced(function*(project: Project) {
        return yield* open(project, named ?? (yield* Effect.fromResult(installationOf(project))))
      })
    }

    const all = request.makeDual || !chosen.searchesWords
      ? [...selected].filter((file) => !request.unusable.has(file))
      : []
    const { errors, projects: owners } = assignProjects(new Set([...mentioning, ...all]), repository, forced)
    const isWanted = (file: string) => isExamined(request, file) || request.originals.includes(file)
    const projects = owners.filter(({ files }) => files.some(isWanted))
    const forcedFault = forced && Result.getOrUndefined(Result.flip(repository.readTsconfig(forced)))
    const relevant = [...errors].flatMap(([file, error]) =>
      isWanted(file) && mayCallDual(request, repository, file) ? error : []
    )
    const unassigned = failed(...new Set([...relevant, ...forcedFault ? [forcedFault] : []]))

    const objectors = request.fix === "none" && !request.makeDual ? undefined : new Map()
    let step = yield* attempt(plan, projects, { objectors, failures: [] }, settings.collectGarbage)
    while (!step.results) step = yield* attempt(plan, projects, step, settings.collectGarbage)
    return [unassigned, ...step.results]
  })
})

export type MigrateProjects = Effect.Success<ReturnType<typeof projectMigrator>>
