import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Result from "effect/Result"
import type { Session } from "../probe/session.ts"
import { sharedDeclarations } from "../prove/unresolved.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import type { Call } from "../sites/site.ts"
import { applyEdits, positionBefore } from "../text/edit.ts"
import { locator } from "../text/lines.ts"
import type { FileError } from "../workspace/errors.ts"
import type { Project } from "../workspace/projects.ts"
import type { Source } from "../workspace/source.ts"
import type { Job } from "./job.ts"
import type { OpenProject } from "./open-projects.ts"
import { survey } from "./survey.ts"
import { warmUp } from "./warm-up.ts"

/** The calls on that line, or else those of the statement there, or else those of the declaration there. */
const atLine = (
  calls: ReadonlyArray<Call>,
  line: number,
  originals: ReadonlyMap<string, Source>,
  fixed: EditsByFile
): ReadonlyArray<Call> => {
  const { file = "" } = calls[0] ?? {}
  const locateOriginal = locator(originals.get(file)?.text ?? "")
  const locate = (position: number) => locateOriginal(positionBefore(fixed.get(file) ?? [], position))
  return (["span", "statement", "extent"] as const)
    .map((part) => calls.filter((call) => locate(call[part].start).line <= line && line <= locate(call[part].end).line))
    .find((found) => found.length > 0) ?? []
}

/** Gives the event loop a turn after each file, so that the compiler can be kept busy. */
const readModules = Effect.fnUntraced(
  function*({ names }: Job, { readModule }: OpenProject, sources: ReadonlyArray<Result.Result<Source, FileError>>) {
    const results = yield* Effect.forEach(
      sources,
      (source) => Effect.as(Effect.yieldNow, Result.flatMap(source, (each) => readModule(each, names)))
    )
    return { modules: Arr.getSuccesses(results), errors: Arr.getFailures(results) }
  }
)

/** Parses the files with sites, and then those that may redeclare them, while the compiler loads the project. */
export const load = Effect.fnUntraced(
  function*(job: Job, project: Project, opened: OpenProject, files: ReadonlyArray<string>, fixed: EditsByFile) {
    const originals = new Map<string, Source>()
    const read = (file: string) =>
      Result.map(job.read(file), (source) => {
        originals.set(file, source)
        return fixed.has(file) ? { ...source, text: applyEdits(source.text, fixed.get(file)!) } : source
      })
    const readings = files.map(read)
    const sources = Arr.getSuccesses(readings)
    const loading = yield* Effect.forkChild(warmUp(job, opened, sources), { startImmediately: true })
    const withSites = yield* readModules(job, opened, readings)
    const allCalls = withSites.modules.flatMap((module) => module.calls)
    const calls = job.line === undefined ? allCalls : atLine(allCalls, job.line, originals, fixed)
    const { redeclaring, roots } = yield* survey(job, project, opened, sources, calls)
    const others = yield* readModules(
      job,
      opened,
      [...new Set([...redeclaring, ...fixed.keys()])].filter((file) => !files.includes(file)).map(read)
    )
    yield* Fiber.join(loading)

    const errors = [...withSites.errors, ...others.errors]
    const unusable = new Set([...errors.map(({ path }) => path), ...job.unusable])
    const parsed = [...withSites.modules, ...others.modules]
    const modules = new Map(
      parsed.filter((each) => each.calls.length + each.redeclarations.length + each.ignoreComments.length > 0).map((
        each
      ) => [each.source.path, each])
    )
    // Each stub needs a text to replace it. To go back to the disk, the native compiler would read all of it again.
    const shared = sharedDeclarations(project.folder)
    const texts = new Map([shared, ...job.changed, ...parsed.map(({ source }) => [source.path, source.text] as const)])
    const drafter = job.shortcuts.drafter(modules, texts, yield* opened.compiler.takesGuests)
    const session: Session = {
      compiler: opened.compiler,
      roots: [...new Set([...modules.keys(), ...drafter.ownFiles, ...roots, shared[0]])].filter((file) =>
        !unusable.has(file)
      )
        .sort(),
      texts,
      modules,
      drafter
    }
    // A fault in a file that the user did not ask for is not this run's to report.
    return { session, calls, originals, errors: errors.filter(({ path }) => job.selected.has(path)) }
  }
)
