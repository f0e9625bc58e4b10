import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import { idOf } from "../modules/origins.ts"
import type { Outline } from "../modules/outline.ts"
import { noShortcuts } from "../probe/shortcuts.ts"
import { projectOptions } from "../project/examine.ts"
import { type Job, mayChange } from "../project/job.ts"
import { openSession } from "../project/load.ts"
import type { OpenProject } from "../project/open.ts"
import { announce } from "../project/progress.ts"
import type { ConversionReport } from "../report/report.ts"
import { findingReporter } from "../results/findings.ts"
import type { Conclusions, MadeFix } from "../results/sites.ts"
import { type EditsByFile, editsOf, thenEdited } from "../rewrite/rewrite.ts"
import { heardFindings } from "../rules/audit.ts"
import { type Module, readModule } from "../sites/module.ts"
import { applyEdits, characterAt, type Edit, type Span, spanBefore, touchesAny } from "../text/edit.ts"
import { locator } from "../text/lines.ts"
import { isSourceFile } from "../workspace/files.ts"
import { configOf, type Project } from "../workspace/project.ts"
import type { Source } from "../workspace/source.ts"
import { anchorCode, type Conversion, convert } from "./convert.ts"
import type { PlainFunction } from "./functions.ts"

/** What became of one function. Its spans are in the text before the run. */
export interface ConversionOutcome
  extends Pick<PlainFunction, "file" | "name" | "nameSpan" | "statement">, Pick<Conversion, "reason">
{
  /** The imports that it needs. Absent if it compiles only after another conversion, and so cannot be made alone. */
  readonly imports?: ReadonlyArray<Edit>
}

/** The function on the job's line, or else those that are exported. */
const candidatesIn = (
  job: Job,
  functions: ReadonlyArray<PlainFunction>,
  { links }: Outline,
  lineAt: (position: number) => number
) => {
  if (job.line === undefined) {
    const exported = links.filter(({ from, isExport }) => isExport && !from)
    return functions.filter(({ name }) => exported.some((link) => link.source === name))
  }
  return functions.filter(({ extent: { end, start } }) => lineAt(start) <= job.line! && job.line! <= lineAt(end))
}

/** Why the user does not want a function converted. */
const objectionTo = ({ data }: Job, { declared, literal, statement }: PlainFunction, { plainKeepers }: Module) => {
  if ([...plainKeepers.values()].includes(statement.start)) return "an ignore comment keeps it plain"
  const names = [literal, ...declared.map(({ signature }) => signature)].map(({ parameters }) => parameters[0]?.name)
  return data === undefined || names.includes(data)
    ? undefined
    : `its first parameter is not \`${data}\`, as --data asks`
}

/** Those that the user has ruled out are not worth a word, unless `--line` names one. */
const wanted = (job: Job, candidates: ReadonlyArray<PlainFunction>, module: Module): Array<PlainFunction> =>
  candidates.flatMap((each) => {
    const obstacle = objectionTo(job, each, module)
    return !obstacle ? each : job.line === undefined ? [] : { ...each, obstacle }
  })

/** A session on these texts, whose modules are the `open` files. */
const sessionOn = (
  job: Job,
  project: Project,
  opened: OpenProject,
  roots: Array<string>,
  sources: Array<Source>,
  open: Set<string>
) => {
  const texts = new Map([...job.changed, ...sources.map(({ path, text }) => [path, text] as const)])
  const parsed = sources.filter(({ path }) => open.has(path)).map((source) => readModule(source, job.names))
  const modules = new Map(
    Arr.getSuccesses(parsed).filter(({ unparsed }) => unparsed.length === 0).map((
      module
    ) => [module.source.path, module])
  )
  return openSession(opened, job.repository.graphOf(configOf(project)), {
    roots,
    texts,
    modules,
    drafter: noShortcuts.drafter(modules, texts, false),
    asksSparingly: job.shortcuts.asksSparingly
  })
}

/** What the run does to the sites that are there already. A function that calls one gets its result from that. */
export interface Groundwork {
  readonly fixed: EditsByFile
  readonly made: ReadonlyArray<MadeFix>
  /** The rewrites that change a type, of the texts with the fixes made. They are made later, with all the others. */
  readonly retyped: EditsByFile
}

/**
 * Converts in passes, since a function may compile only once another that it calls has become dual. Gives the edits of
 * the fixes and the conversions together.
 */
export const convertAll = Effect.fnUntraced(function*(
  job: Job,
  project: Project,
  opened: OpenProject,
  files: ReadonlyArray<string>,
  { fixed, retyped }: Groundwork,
  refused: ReadonlyArray<ConversionOutcome>
) {
  yield* announce("making functions dual")
  const originalsOf = (paths: Iterable<string>) =>
    new Map(Arr.getSuccesses([...new Set(paths)].map(job.read)).map((source) => [source.path, source]))
  const selected = files.filter((file) => job.selected.has(file))
  const roots = [...new Set([...project.tsconfig?.files ?? [], ...files])].filter((file) => !job.unusable.has(file))
  const outcomes = new Map(refused.map((each) => [idOf(each), each]))
  const settled = new Set(outcomes.keys())
  const links: Array<Array<string>> = []
  /** Of the texts with the groundwork done. */
  let edits: EditsByFile = new Map()
  const steps = (file: string) => [fixed, retyped, edits].map((each) => each.get(file) ?? [])
  const inOriginal = <A extends Span>(file: string, span: A) =>
    steps(file).reduceRight((each, step) => spanBefore(step, each), span)
  const withSteps = (count: number) => (source: Source): Source => (
    { ...source, text: steps(source.path).slice(0, count).reduce((text, step) => applyEdits(text, step), source.text) }
  )
  const textsWith = (count: number, paths: Iterable<string>) =>
    new Map([...originalsOf(paths).values()].map(withSteps(count)).map((source) => [source.path, source]))

  let open = new Set(selected)
  while (open.size > 0) {
    const current = [...textsWith(3, [...selected, ...fixed.keys(), ...retyped.keys(), ...edits.keys()]).values()]
    const session = sessionOn(
      job,
      project,
      opened,
      roots,
      current.map((each) => ({ ...each, text: each.text + anchorCode })),
      open
    )
    const conversions = yield* convert(session, {
      ...projectOptions(job, project, session),
      mayChange: (file) =>
        roots.includes(file) && isSourceFile(file) && !job.isExcluded(file) && mayChange(job, files)(file) &&
        Result.isSuccess(job.read(file)),
      choose: (functions, module) => {
        const { path } = module.source
        const locate = locator(Result.getOrThrow(job.read(path)).text)
        const lineAt = (position: number) => locate(inOriginal(path, characterAt(position)).start).line
        return wanted(job, candidatesIn(job, functions, session.graph.index.outlineOf(path), lineAt), module).filter((
          each
        ) => !settled.has(idOf(each)))
      }
    })
    for (const conversion of conversions) {
      const { imports, mayYetGo, reason, site } = conversion
      const { file, name } = site
      if (!mayYetGo) settled.add(idOf(site))
      links.push([...editsOf([conversion]).keys()])
      outcomes.set(idOf(site), {
        file,
        name,
        reason,
        nameSpan: inOriginal(file, site.nameSpan),
        statement: inOriginal(file, site.statement),
        ...edits.size === 0 && { imports: imports.map((each) => inOriginal(file, each)) }
      })
    }
    const fresh = editsOf(conversions)
    edits = thenEdited(edits, fresh, textsWith(2, fresh.keys()))
    const waiting = conversions.filter(({ mayYetGo }) => mayYetGo && fresh.size > 0 && job.line === undefined)
    open = new Set(waiting.map(({ site }) => site.file))
  }
  const afterFixes = new Map(
    Array.from(edits, ([file, own]) => [file, own.map((each) => spanBefore(retyped.get(file) ?? [], each))])
  )
  return { edits: thenEdited(fixed, afterFixes, originalsOf(edits.keys())), outcomes: [...outcomes.values()], links }
})

/** The conversions whose new site has a finding, or cannot be rewritten. That becomes the reason to skip each. */
export const conversionsToUndo = (
  outcomes: ReadonlyArray<ConversionOutcome>,
  { final, verdicts }: Conclusions
): Array<ConversionOutcome> =>
  outcomes.filter(({ reason }) => !reason).flatMap((outcome) => {
    const index = final.findIndex(({ site }) => site.isTopLevel && idOf(site) === idOf(outcome))
    if (index < 0) return { ...outcome, reason: "`dual` does not resolve there" }
    const [finding] = heardFindings(final[index]!)
    const { verdict } = verdicts[index]!
    if (finding) return { ...outcome, reason: `it would have a finding of ${finding.rule}: ${finding.message}` }
    const isTied = verdict.status !== "skipped" || verdict.reason === "rewrite-off" || verdict.reason === "cannot-move"
    return isTied ? [] : { ...outcome, reason: `its rewrite would be skipped, as ${verdict.reason}` }
  })

/** `edits` are all that the run makes of each file. */
export const reportConversions = (
  job: Job,
  outcomes: ReadonlyArray<ConversionOutcome>,
  edits: EditsByFile
): Array<ConversionReport> => {
  const originals = Arr.getSuccesses([...new Set(outcomes.map(({ file }) => file))].map(job.read))
  const reporter = findingReporter(job, new Map(originals.map((source) => [source.path, source])), new Map())
  return outcomes.map(({ file, imports, name, nameSpan, reason, statement }) => {
    const own = reason ? [] : (edits.get(file) ?? []).filter(touchesAny([statement]))
    const alone = imports && !reason ? [...imports.filter((each) => !touchesAny(own)(each)), ...own] : []
    return {
      ...reporter.location(file, nameSpan),
      name,
      status: reason ? "skipped" : "converted",
      reason: reason ? `${reason.replace(/\.$/, "")}.` : null,
      edits: alone.map((each) => reporter.edit(file, each))
    }
  })
}
