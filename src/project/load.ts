import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Result from "effect/Result"
import { findCopies } from "../modules/copies.ts"
import type { ModuleGraph } from "../modules/graph.ts"
import { outsideImports } from "../modules/outside-imports.ts"
import type { Session } from "../probe/session.ts"
import { sharedDeclarations } from "../resolve/unresolved.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import type { Module } from "../sites/module.ts"
import type { Call } from "../sites/site.ts"
import { applyEdits, positionBefore } from "../text/edit.ts"
import { locator } from "../text/lines.ts"
import type { FileError } from "../workspace/errors.ts"
import { isCode, isSourceFile } from "../workspace/files.ts"
import { logTime } from "../workspace/log.ts"
import { configOf, type Project } from "../workspace/project.ts"
import type { Source } from "../workspace/source.ts"
import type { Job } from "./job.ts"
import type { OpenProject } from "./open.ts"
import { ifCompilerParses } from "./syntax-errors.ts"

/** For `--line`: the calls on that line. If there are none, those in its statement, or else in its declaration. */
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

/** Gives the event loop a turn after each file, which lets Ctrl-C in. */
const readModules = (job: Job, opened: OpenProject, sources: ReadonlyArray<Result.Result<Source, FileError>>) =>
  Effect.forEach(sources, (source) => {
    const module = Result.flatMap(source, (each) => opened.readModule(each, job.names, job.repository.index))
    return Effect.andThen(
      Effect.yieldNow,
      Result.isSuccess(module) ? ifCompilerParses(opened, module.success) : Effect.succeed(module)
    )
  })

/** With fewer files to read, the compiler would not be done before this process is. */
const enoughToWaitFor = 10

const warmed = new WeakSet<OpenProject>()

/** Has the compiler read what the files import, on another core. It gets the files themselves once they have been read. */
const loadImports = ({ changed, repository: { index } }: Job, opened: OpenProject, files: ReadonlyArray<string>) => {
  if (files.length < enoughToWaitFor || warmed.has(opened)) return Effect.void
  warmed.add(opened)
  const importsOf = (file: string) => index.summaryOf(file).imports.map((each) => `import ${JSON.stringify(each)}\n`)
  const texts = new Map([...changed, ...files.map((file) => [file, importsOf(file).join("")] as const)])
  return Effect.ignore(opened.compiler.compile({ roots: files, texts, check: [] }))
}

/** A module has to be examined if it has a call, a redeclaration or an ignore comment. */
const hasWork = ({ calls, ignoreComments, redeclarations }: Module): boolean =>
  calls.length + redeclarations.length + ignoreComments.length > 0

/** Parses the files with sites, and then those that may redeclare them, and begins a session on all of these. */
export const load = Effect.fnUntraced(
  function*(
    job: Job,
    project: Project,
    opened: OpenProject,
    files: ReadonlyArray<string>,
    fixed: EditsByFile
  ) {
    const originals = new Map<string, Source>()
    const read = (file: string) =>
      Result.map(job.read(file), (source) => {
        originals.set(file, source)
        return fixed.has(file) ? { ...source, text: applyEdits(source.text, fixed.get(file)!) } : source
      })
    // Asked now, so that the compiler's process starts up while the files are parsed.
    const takesGuests = yield* Effect.forkChild(opened.compiler.takesGuests, { startImmediately: true })
    const { graphOf, index } = job.repository
    const listed = [...project.tsconfig?.files ?? []].filter(isCode)
    const summaries = yield* Effect.forkChild(index.readAhead(Arr.difference(listed, files)), {
      startImmediately: true
    })
    const imports = yield* Effect.forkChild(loadImports(job, opened, files), { startImmediately: true })
    const withSites = yield* readModules(job, opened, files.map(read))
    const allCalls = Arr.getSuccesses(withSites).flatMap((module) => module.calls)
    const calls = job.line === undefined ? allCalls : atLine(allCalls, job.line, originals, fixed)
    yield* Fiber.join(summaries)
    opened.noteImports(outsideImports(index, Arr.union(files, listed)))

    const graph = graphOf(configOf(project))
    const mayCopy = listed.filter((file) => isSourceFile(file) && !job.unusable.has(file) && !job.isExcluded(file))
    const sites = calls.filter(({ isTopLevel }) => isTopLevel)
    const copies = yield* logTime(
      "finding copies",
      findCopies(graph, Arr.union(files, mayCopy), sites)
    )
    const others = Arr.difference(Arr.union(copies.files, fixed.keys()), files)
    const results = [...withSites, ...yield* readModules(job, opened, others.map(read))]

    const errors = Arr.getFailures(results)
    const unusable = new Set([...errors.map(({ path }) => path), ...job.unusable])
    const parsed = Arr.getSuccesses(results)
    const modules = new Map(parsed.filter(hasWork).map((each) => [each.source.path, each]))
    const shared = sharedDeclarations(project.folder)
    const texts = new Map([...job.changed, ...parsed.map(({ source }) => [source.path, source.text] as const)])
    texts.set(shared.file, shared.text)
    const drafter = job.shortcuts.drafter(modules, texts, yield* Fiber.join(takesGuests))
    const roots = job.shortcuts.rootsAmong(graph, listed, new Set(files))
    const needed = new Set([...modules.keys(), ...drafter.ownFiles, ...roots, shared.file])
    const session = openSession(opened, graph, {
      roots: [...needed].filter((file) => !unusable.has(file)).sort(),
      texts,
      modules,
      drafter,
      asksSparingly: job.shortcuts.asksSparingly
    })
    yield* Fiber.join(imports)
    // A fault in a file that the user did not ask for is not this run's to report.
    return { session, calls, copies, originals, errors: errors.filter(({ path }) => job.selected.has(path)) }
  }
)

export type Loaded = Effect.Success<ReturnType<typeof load>>

export const openSession = (
  opened: OpenProject,
  graph: ModuleGraph,
  files: Omit<Session, "compiler" | "graph">
): Session => (
  { ...files, compiler: opened.compiler, graph: graph.with(files.texts) }
)
