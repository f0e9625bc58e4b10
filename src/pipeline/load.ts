import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Result from "effect/Result"
import { locator } from "../rewrite/lines.ts"
import { readModule } from "../sites/module.ts"
import type { Call } from "../sites/site.ts"
import { annexPath } from "../verify/annex.ts"
import type { Checker } from "../verify/checker.ts"
import { nameAt } from "../verify/inquiry.ts"
import type { Query } from "../verify/queries.ts"
import type { Session } from "../verify/session.ts"
import type { FileError } from "../workspace/errors.ts"
import type { Project } from "../workspace/projects.ts"
import { importsIn } from "../workspace/roots.ts"
import { readSource, type Source } from "../workspace/source.ts"
import type { Job } from "./job.ts"
import { survey } from "./survey.ts"

/** The calls on that line, or else those of the statement there, or else those of the declaration there. */
const atLine = (calls: ReadonlyArray<Call>, line: number): ReadonlyArray<Call> => {
  const locate = locator(calls[0]?.text ?? "")
  return (["span", "statement", "extent"] as const)
    .map((part) => calls.filter((call) => locate(call[part].start).line <= line && line <= locate(call[part].end).line))
    .find((found) => found.length > 0) ?? []
}

/** Gives the event loop a turn after each file, so that the compiler can be kept busy. */
const parse = Effect.fnUntraced(function*(job: Job, sources: ReadonlyArray<Result.Result<Source, FileError>>) {
  const results = yield* Effect.forEach(
    sources,
    (source) => Effect.as(Effect.yieldNow, Result.flatMap(source, (each) => readModule(each, job.names)))
  )
  return {
    modules: Arr.getSuccesses(results)
      .map((module) => job.isThorough ? { ...module, hollows: [], topLevel: undefined } : module),
    errors: Arr.getFailures(results)
  }
})

/** Has the compiler load what the sources import. They are cut down to that, as it will get other texts for them. */
const warmUp = (job: Job, checker: Checker, sources: ReadonlyArray<Source>) => {
  const stubOf = (text: string) => ["export {}", ...importsIn(text).map((each) => `import "${each}"`)].join("\n")
  const stubs = new Map(sources.map(({ path, text }) => [path, stubOf(text)]))
  const roots = [...stubs.keys()]
  // Any query makes the compiler bind all that it has parsed.
  const queries = roots.slice(0, 1).map((file): Query => ({ kind: "definition", file, span: nameAt(0) }))
  return Effect.ignore(checker.examine({ roots, texts: new Map([...job.changed, ...stubs]), check: [], queries }))
}

/** Parses the files with sites, and then those that may copy their types, while the compiler loads the project. */
export const load = Effect.fnUntraced(
  function*(job: Job, project: Project, checker: Checker, files: ReadonlyArray<string>) {
    const read = (file: string) => readSource(file, job.buffers)
    const readings = files.map(read)
    const sources = Arr.getSuccesses(readings)
    const loading = yield* Effect.forkChild(warmUp(job, checker, sources), { startImmediately: true })
    const withSites = yield* parse(job, readings)
    const allCalls = withSites.modules.flatMap((module) => module.calls)
    const calls = job.line === undefined ? allCalls : atLine(allCalls, job.line)
    const { ambient, copiers } = yield* survey(job, project, sources, calls)
    const withCopies = yield* parse(job, copiers.map(read))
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
      // Each stub needs a text to replace it. To go back to the disk, the native compiler would read all of it again.
      texts: new Map([
        ...job.changed,
        ...[...withSites.modules, ...withCopies.modules].map(({ source }) => [source.path, source.text] as const)
      ]),
      modules: new Map(modules.map((module) => [module.source.path, module]))
    }
    // A fault in a file that the user did not ask for is not this run's to report.
    return { session, calls, errors: errors.filter(({ path }) => job.selected.has(path)) }
  }
)
