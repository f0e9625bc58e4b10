import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Result from "effect/Result"
import { locator } from "../rewrite/lines.ts"
import { type Module, readModule } from "../sites/module.ts"
import type { Call } from "../sites/site.ts"
import type { Checker } from "../verify/checker.ts"
import type { Session } from "../verify/session.ts"
import type { FileError } from "../workspace/errors.ts"
import { isSourceFile } from "../workspace/files.ts"
import type { Project } from "../workspace/projects.ts"
import { ambientFiles } from "../workspace/roots.ts"
import { peek, readSource } from "../workspace/source.ts"
import type { Job } from "./job.ts"
import { copyFilter } from "./redeclarations.ts"

/** The calls on that line, or else those of the statement there, or else those of the declaration there. */
const atLine = (calls: ReadonlyArray<Call>, line: number): ReadonlyArray<Call> => {
  const locate = locator(calls[0]?.text ?? "")
  return (["span", "statement", "extent"] as const)
    .map((part) => calls.filter((call) => locate(call[part].start).line <= line && line <= locate(call[part].end).line))
    .find((found) => found.length > 0) ?? []
}

/** Parses the files with sites, and then those that may copy their types, while the compiler loads the project. */
export const load = Effect.fnUntraced(
  function*(job: Job, project: Project, checker: Checker, files: ReadonlyArray<string>) {
    const errors: Array<FileError> = []
    const modules = new Map<string, Module>()
    const read = Effect.fnUntraced(function*(paths: ReadonlyArray<string>) {
      const results = yield* Effect.forEach(paths, (file) => Effect.result(readSource(file, job.buffers)), {
        concurrency: 8
      })
      errors.push(...Arr.getFailures(results))
      return Arr.getSuccesses(results)
    })
    const parse = Effect.fnUntraced(function*(sources: Effect.Success<ReturnType<typeof read>>) {
      for (const source of sources) {
        const result = readModule(source, job.names)
        if (Result.isSuccess(result)) {
          modules.set(source.path, { ...result.success, ...job.isThorough && { hollows: [] } })
        } else errors.push(result.failure)
        yield* Effect.yieldNow
      }
    })

    const sources = yield* read(files)
    const projectFiles = [...project.tsconfig?.files ?? []]
    const ambient = job.isThorough ? projectFiles : ambientFiles(projectFiles, new Set(files))
    const warmUp = { roots: [...sources.map(({ path }) => path), ...ambient], texts: new Map(), check: [] }
    const loading = checker.isParallel
      ? yield* Effect.forkChild(Effect.ignore(checker.examine(warmUp)), { startImmediately: true })
      : undefined
    yield* parse(sources)

    const allCalls = [...modules.values()].flatMap((module) => module.calls)
    const calls = job.line === undefined ? allCalls : atLine(allCalls, job.line)
    if (calls.length > 0 && job.levels["redeclaration-mismatch"] !== "off") {
      const mayCopy = copyFilter(calls)
      const others = projectFiles.filter((file) =>
        isSourceFile(file) && !files.includes(file) && !job.isExcluded(file) && !job.unusable.has(file) &&
        mayCopy(peek(file), job.selected.has(file))
      )
      // A fault in a file that the user did not ask for is not this run's to report.
      const known = errors.length
      yield* parse(yield* read(others))
      errors.push(...errors.splice(known).filter(({ path }) => job.selected.has(path)))
    }

    if (loading) yield* Fiber.join(loading)

    const unusable = new Set([...errors.map(({ path }) => path), ...job.unusable])
    const used = [...modules.values()].filter((module) => module.calls.length + module.redeclarations.length > 0)
    const session: Session = {
      checker,
      isThorough: job.isThorough,
      roots: [...new Set([...used.map(({ source }) => source.path), ...ambient])].filter((file) => !unusable.has(file))
        .sort(),
      texts: new Map([...job.changed, ...used.map(({ source }) => [source.path, source.text] as const)]),
      modules: new Map(used.map((module) => [module.source.path, module]))
    }
    return { session, calls, errors }
  }
)
