import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { locator } from "../rewrite/lines.ts"
import { copiesIn } from "../sites/mentions.ts"
import { readModule } from "../sites/module.ts"
import type { Call } from "../sites/site.ts"
import { annexPath } from "../verify/annex.ts"
import type { Checker } from "../verify/checker.ts"
import type { Session } from "../verify/session.ts"
import { isSourceFile } from "../workspace/files.ts"
import type { Project } from "../workspace/projects.ts"
import { ambientFiles, traitsOf } from "../workspace/roots.ts"
import { readSource, skim } from "../workspace/source.ts"
import type { Job } from "./job.ts"
import { copyFilter } from "./redeclarations.ts"

/** The calls on that line, or else those of the statement there, or else those of the declaration there. */
const atLine = (calls: ReadonlyArray<Call>, line: number): ReadonlyArray<Call> => {
  const locate = locator(calls[0]?.text ?? "")
  return (["span", "statement", "extent"] as const)
    .map((part) => calls.filter((call) => locate(call[part].start).line <= line && line <= locate(call[part].end).line))
    .find((found) => found.length > 0) ?? []
}

/** Each read gives the event loop a turn, in which a compiler in another process can be kept busy. */
const parse = Effect.fnUntraced(function*(job: Job, files: ReadonlyArray<string>) {
  const results = yield* Effect.forEach(files, (file) =>
    readSource(file, job.buffers).pipe(
      Effect.flatMap((source) => Effect.fromResult(readModule(source, job.names))),
      Effect.map((module) => job.isThorough ? { ...module, hollows: [], topLevel: undefined } : module),
      Effect.result
    ), { concurrency: 4 })
  return { modules: Arr.getSuccesses(results), errors: Arr.getFailures(results) }
})

/** What the text of each of the project's files says about whether it has to be loaded. */
const survey = (files: ReadonlyArray<string>) =>
  Effect.forEach(files.filter((file) => !file.endsWith(".json")), (file) => {
    const text = skim(file)
    return Effect.as(Effect.yieldNow, { ...traitsOf(file, text), copies: copiesIn(text) })
  })

/** Parses the files with sites, and then those that may copy their types, while the compiler loads the project. */
export const load = Effect.fnUntraced(
  function*(job: Job, project: Project, checker: Checker, files: ReadonlyArray<string>) {
    const own = new Set(files)
    const projectFiles = [...project.tsconfig?.files ?? []]
    // Any query makes the compiler bind all that it has parsed.
    const queries = files.slice(0, 1).map((file) => ({ kind: "isResolved", file, span: { start: 0, end: 1 } } as const))
    const warmUp = Effect.ignore(checker.examine({ roots: files, texts: job.changed, check: [], queries }))
    const loading = yield* Effect.forkChild(checker.isParallel ? warmUp : Effect.void, { startImmediately: true })
    const surveyed = yield* survey(projectFiles)
    const ambient = job.isThorough ? projectFiles : ambientFiles(surveyed, own)

    const withSites = yield* parse(job, files)
    const allCalls = withSites.modules.flatMap((module) => module.calls)
    const calls = job.line === undefined ? allCalls : atLine(allCalls, job.line)
    const mayCopy = copyFilter(job.levels["redeclaration-mismatch"] === "off" ? [] : calls)
    const withCopies = yield* parse(
      job,
      surveyed.filter(({ copies, file }) =>
        isSourceFile(file) && !own.has(file) && !job.unusable.has(file) && mayCopy(copies, job.selected.has(file)) &&
        !job.isExcluded(file)
      ).map(({ file }) => file)
    )
    yield* Fiber.join(loading)

    const errors = [...withSites.errors, ...withCopies.errors]
    const unusable = new Set([...errors.map(({ path }) => path), ...job.unusable])
    const modules = [...withSites.modules, ...withCopies.modules].filter((module) =>
      module.calls.length + module.redeclarations.length > 0
    )
    const session: Session = {
      checker,
      isThorough: job.isThorough,
      staged: new Map(),
      roots: [
        ...new Set([
          ...modules.flatMap(({ source: { path }, topLevel }) => topLevel ? [path, annexPath(path)] : path),
          ...ambient
        ])
      ].filter((file) => !unusable.has(file)).sort(),
      texts: new Map([...job.changed, ...modules.map(({ source }) => [source.path, source.text] as const)]),
      modules: new Map(modules.map((module) => [module.source.path, module]))
    }
    // A fault in a file that the user did not ask for is not this run's to report.
    return { session, calls, errors: errors.filter(({ path }) => job.selected.has(path)) }
  }
)
