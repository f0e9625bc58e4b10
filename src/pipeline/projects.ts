import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as fs from "node:fs"
import { Checkers } from "../verify/checker.ts"
import * as Compilers from "../verify/checkers.ts"
import { compilerOf, namedCompiler } from "../verify/compiler.ts"
import { type FileError, UsageError } from "../workspace/errors.ts"
import { absolute, canonical } from "../workspace/paths.ts"
import { assignProjects } from "../workspace/projects.ts"
import { tsconfigReader } from "../workspace/tsconfig.ts"
import type { Job } from "./job.ts"
import { Reclaim } from "./memory.ts"
import { migrateProject, type ProjectResult } from "./project.ts"

export interface Request extends Omit<Job, "readTsconfig" | "compilerOf" | "changed"> {
  /** The files that mention `dual`. */
  readonly files: ReadonlyArray<string>
  readonly project: string | undefined
  readonly typescript: string | undefined
}

const failed = (...errors: Array<FileError>): ProjectResult => ({ project: undefined, sites: [], changes: [], errors })

const forcedTsconfig = Effect.fnUntraced(function*({ project, show }: Request) {
  if (project === undefined) return undefined
  const isFolder = fs.statSync(project, { throwIfNoEntry: false })?.isDirectory()
  const file = canonical(isFolder ? absolute(project, "tsconfig.json") : project)
  return fs.existsSync(file)
    ? file
    : yield* new UsageError({ message: `--project: ${show(file)} does not exist. Give the path of a tsconfig.` })
})

/** Works through the projects that own the files, one at a time, each seeing the changes of those before it. */
export const migrateProjects = Effect.fnUntraced(
  function*(request: Request) {
    const named = request.typescript === undefined
      ? undefined
      : yield* Effect.fromResult(namedCompiler(request.typescript))
    const forced = yield* forcedTsconfig(request)
    const readTsconfig = tsconfigReader([...request.buffers.keys()])
    const changed = new Map<string, string>()
    const unusable = new Set(request.unusable)
    const job: Job = {
      ...request,
      readTsconfig,
      changed,
      unusable,
      compilerOf: named ? () => Result.succeed(named) : compilerOf
    }

    const { errors, projects } = assignProjects(request.files, readTsconfig, forced)
    const forcedFault = forced && Result.getOrUndefined(Result.flip(readTsconfig(forced)))
    const results = [failed(...new Set([...errors, ...forcedFault ? [forcedFault] : []]))]
    const reclaim = yield* Reclaim
    for (const [index, { files, project }] of projects.entries()) {
      if (index > 0) reclaim()
      while (true) {
        const usable = files.filter((file) => !unusable.has(file))
        const result = yield* Effect.result(migrateProject(job, project, usable))
        results.push(Result.getOrElse(result, failed))
        if (Result.isSuccess(result)) {
          for (const { source, text } of result.success.changes) changed.set(source.path, text)
          break
        }
        // The compiler gave up on one file. The others may well do without it.
        const culprit = result.failure.path
        if (unusable.has(culprit) || !request.selected.has(culprit)) break
        unusable.add(culprit)
      }
    }
    return results
  },
  (effect) =>
    Effect.flatMap(
      Effect.serviceOption(Checkers),
      (given) =>
        given._tag === "Some"
          ? Effect.provideService(effect, Checkers, given.value)
          : Effect.provide(effect, Compilers.fresh)
    )
)
