import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Result from "effect/Result"
import { installationOf, namedInstallation } from "../compiler/installation.ts"
import { compilersLayer } from "../compiler/layer.ts"
import type { Objectors } from "../confirm/users.ts"
import { assignProjects, type Project, projectPath } from "../modules/owners.ts"
import { referencingUnbuilt } from "../modules/unbuilt.ts"
import { noShortcuts } from "../probe/shortcuts.ts"
import type { Job, Request } from "../project/job.ts"
import { openProjects } from "../project/open.ts"
import { withCount } from "../project/progress.ts"
import type { ProjectResult } from "../report/assemble.ts"
import type { WorkspaceSettings } from "../settings/options.ts"
import { shortcuts } from "../shortcuts/index.ts"
import { findCalls } from "../sites/calls.ts"
import { parse } from "../syntax/nodes.ts"
import { remembering } from "../text/remembering.ts"
import * as disk from "../workspace/disk.ts"
import { type FileError, ifPossible, UsageError } from "../workspace/errors.ts"
import { logTime } from "../workspace/log.ts"
import { absolute, canonical } from "../workspace/paths.ts"
import { readSource } from "../workspace/source.ts"
import { tsconfigReader } from "../workspace/tsconfig.ts"
import { findObjectors } from "./objectors.ts"
import { migrateProject } from "./project.ts"

const failed = (...errors: Array<FileError>): ProjectResult => ({ project: undefined, sites: [], changes: [], errors })

const forcedTsconfig = Effect.fnUntraced(function*({ project, show }: Request) {
  if (project === undefined) return undefined
  const isFolder = disk.stat(project)?.isDirectory()
  const file = canonical(isFolder ? absolute(project, "tsconfig.json") : project)
  return disk.exists(file)
    ? file
    : yield* new UsageError({ message: `--project: ${show(file)} does not exist. Give the path of a tsconfig.` })
})

/** A project that cannot be checked is an error only if it has work for us. `dual` may be just a word in a comment. */
const mayCallDual = ({ buffers, makeDual, names }: Request, file: string): boolean => {
  const hasCall = () => findCalls(parse(file, Result.getOrThrow(readSource(file, buffers)).text), names).length > 0
  return makeDual || (ifPossible(hasCall) ?? true)
}

/** Migrates a project. If the compiler gives up on one file, it tries again without that file. */
const migrateUsable = Effect.fnUntraced(
  function*(
    job: Omit<Job, "read"> & { readonly unusable: Set<string> },
    project: Project,
    files: ReadonlyArray<string>
  ) {
    const failures: Array<ProjectResult> = []
    while (true) {
      const read = remembering((file: string) => readSource(file, job.buffers))
      const usable = files.filter((file) => !job.unusable.has(file))
      const result = yield* Effect.result(migrateProject({ ...job, read }, project, usable))
      if (Result.isSuccess(result)) return [...failures, result.success]
      if (!files.some((file) => mayCallDual(job, file))) return failures
      failures.push(failed(result.failure))
      const culprit = result.failure.path
      if (job.unusable.has(culprit) || !job.selected.has(culprit)) return failures
      job.unusable.add(culprit)
    }
  }
)

/** Gives a function that works through the projects that own some files, each seeing the changes of those before it. */
export const projectMigrator = Effect.fnUntraced(function*(settings: WorkspaceSettings) {
  const chosen = settings.withoutShortcuts ? noShortcuts : shortcuts
  const open = yield* Effect.provide(openProjects(chosen, settings.keepOpen ?? 0), yield* Layer.build(compilersLayer))

  return Effect.fnUntraced(function*(request: Request) {
    const named = request.typescript === undefined
      ? undefined
      : yield* Effect.fromResult(namedInstallation(request.typescript))
    const forced = yield* forcedTsconfig(request)
    const readTsconfig = referencingUnbuilt(tsconfigReader([...request.buffers.keys()]))
    const unsaved = Arr.getSuccesses([...request.buffers.keys()].map((file) => readSource(file, request.buffers)))
    const before = new Map(unsaved.map(({ path, text }) => [path, text]))
    const common = {
      ...request,
      readTsconfig,
      shortcuts: chosen,
      open: Effect.fnUntraced(function*(project: Project) {
        return yield* open(project, named ?? (yield* Effect.fromResult(installationOf(project))))
      })
    }

    const convertible = request.makeDual ? [...request.selected].filter((file) => !request.unusable.has(file)) : []
    // Without the shortcuts, no search of the text keeps a file from being parsed.
    const mayHaveSites = new Set([...request.mentioning, ...settings.withoutShortcuts ? request.selected : []])
    const toLoad = [...mayHaveSites].filter((file) => request.scope?.has(file) ?? true)
    const { errors, projects } = assignProjects(new Set([...toLoad, ...convertible]), readTsconfig, forced)
    const forcedFault = forced && Result.getOrUndefined(Result.flip(readTsconfig(forced)))
    const relevant = [...errors].flatMap(([file, error]) => mayCallDual(request, file) ? error : [])
    const unassigned = failed(...new Set([...relevant, ...forcedFault ? [forcedFault] : []]))

    // Almost always, no other project objects to a fix or a conversion, and so this loop runs once.
    let objectors: Objectors | undefined = request.fix === "none" && !request.makeDual ? undefined : new Map()
    while (true) {
      const job = { ...common, objectors, changed: new Map(before), unusable: new Set(request.unusable) }
      const results = [unassigned]
      const fixed = new Map<Project, ReadonlyArray<string>>()
      for (const [index, { files, project }] of projects.entries()) {
        if (index > 0) settings.collectGarbage?.()
        const own = yield* logTime(`project with ${files.length} files`, migrateUsable(job, project, files)).pipe(
          Effect.annotateLogs({ project: job.show(projectPath(project)) }),
          withCount(index, projects.length)
        )
        for (const { source, text } of own.flatMap(({ changes }) => changes)) job.changed.set(source.path, text)
        const retyped = own.flatMap((each) => each.retyped ?? [])
        if (retyped.length > 0) fixed.set(project, retyped)
        results.push(...own)
      }
      const found: Objectors = yield* findObjectors(job, fixed, before)
      if (found.size === 0) return results
      objectors = new Map([...objectors ?? [], ...found])
    }
  })
})

export type MigrateProjects = Effect.Success<ReturnType<typeof projectMigrator>>
