import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Result from "effect/Result"
import { installationOf, namedInstallation } from "../compiler/installation.ts"
import { compilersLayer } from "../compiler/layer.ts"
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
import { migrateProject } from "./project.ts"

const failed = (...errors: Array<FileError>): ProjectResult => ({ project: undefined, sites: [], changes: [], errors })

/** A project that cannot be checked is an error only if it has work for us. `dual` may be just a word in a comment. */
const mayCallDual = ({ makeDual, names }: RunRequest, { index }: Repository, file: string): boolean =>
  !!makeDual ||
  index.outlineOf(file).statements.some(({ calls }) => calls.some(({ callee }) => names.has(withoutOwners(callee))))

type Plan = Omit<Job, "read" | "changed" | "onUnchecked">

/**
 * Migrates each project, which sees the changes of those before it. If the compiler gives up on some files, that
 * gives the `failures` for the next attempt, which leaves those files out.
 */
const attempt = Effect.fnUntraced(
  function*(
    plan: Plan,
    projects: Assignment["projects"],
    known: ReadonlyArray<FileError>,
    betweenProjects?: () => void
  ) {
    const unusable = new Set([...plan.unusable, ...known.map(({ path }) => path)])
    const unsaved = new Map(Array.from(plan.repository.index.overlay, ([file, text]) => [file, text!]))
    const unchecked = new Map<string, string>()
    const onUnchecked = (tsconfig: string, cause: string) => void unchecked.set(tsconfig, cause)
    const job = { ...plan, unusable, onUnchecked, changed: new Map(unsaved) }
    const results: Array<ProjectResult> = []
    const failures: Array<FileError> = []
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
        results.push(result.success)
      } else if (files.some((file) => mayCallDual(job, job.repository, file))) {
        const { path: culprit } = result.failure
        if (job.selected.has(culprit) && !unusable.has(culprit)) failures.push(result.failure)
        else results.push(failed(result.failure))
      }
    }
    if (failures.length > 0) return { failures: [...known, ...failures] }
    const notes = Array.from(
      unchecked,
      ([file, cause]) => `The edits were not checked with ${job.show(file)}. ${cause}`
    )
    return { results: [{ ...failed(...known), notes }, ...results] }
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
      open: Effect.fnUntraced(function*(project: Project, installation = named) {
        return yield* open(project, installation ?? (yield* Effect.fromResult(installationOf(project))))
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

    let step = yield* attempt(plan, projects, [], settings.collectGarbage)
    while (!step.results) step = yield* attempt(plan, projects, step.failures, settings.collectGarbage)
    return [unassigned, ...step.results]
  })
})

export type MigrateProjects = Effect.Success<ReturnType<typeof projectMigrator>>
