import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import { anchorCode, type Conversion, convert } from "../convert/convert.ts"
import type { PlainFunction } from "../convert/functions.ts"
import { noShortcuts } from "../probe/shortcuts.ts"
import type { ConversionReport } from "../report/report.ts"
import { type EditsByFile, editsOf } from "../rewrite/rewrite.ts"
import { heardFindings } from "../rules/audit.ts"
import { readModule } from "../sites/module.ts"
import type { Outline } from "../sites/outline.ts"
import { applyEdits, composeEdits, type Edit, positionBefore, type Span, touchesAny } from "../text/edit.ts"
import { locator } from "../text/lines.ts"
import type { Project } from "../workspace/projects.ts"
import { projectOptions } from "./examine.ts"
import { findingReporter } from "./finding-report.ts"
import type { Job } from "./job.ts"
import type { OpenProject } from "./open-projects.ts"
import { announce } from "./progress.ts"
import type { Conclusions } from "./site-report.ts"

/** What became of one function. Its spans are in the text before the run. */
export interface Outcome
  extends Pick<PlainFunction, "file" | "name" | "nameSpan" | "statement">, Pick<Conversion, "reason">
{
  /** Absent where it rests on another conversion. */
  readonly imports: ReadonlyArray<Edit> | undefined
}

const keyOf = ({ file, name }: Pick<PlainFunction, "file" | "name">): string => `${file} ${name}`

/** The function on the job's line, or else those that are exported. */
const wanted = (job: Job, functions: ReadonlyArray<PlainFunction>, { links }: Outline) => {
  if (job.line === undefined) {
    const exported = links.filter(({ from, isExport }) => isExport && !from)
    return functions.filter(({ name }) => exported.some((link) => link.source === name))
  }
  const locate = locator(functions[0]?.text ?? "")
  return functions.filter(({ extent: { end, start } }) =>
    locate(start).line <= job.line! && job.line! <= locate(end).line
  )
}

/** Converts until nothing more will go, since one function may call another in the style that it is about to gain. */
export const makeDual = Effect.fnUntraced(
  function*(
    job: Job,
    project: Project,
    { compiler }: OpenProject,
    files: ReadonlyArray<string>,
    refused: ReadonlyArray<Outcome>
  ) {
    yield* announce("making functions dual")
    const sources = Arr.getSuccesses(files.filter((file) => job.selected.has(file)).map(job.read))
    const outcomes = new Map(refused.map((each) => [keyOf(each), each]))
    const settled = new Set(outcomes.keys())
    const edits = new Map<string, ReadonlyArray<Edit>>()
    const roots = [...new Set([...project.tsconfig?.files ?? [], ...files])].filter((file) => !job.unusable.has(file))
    for (let open = sources; open.length > 0;) {
      const current = (source: (typeof sources)[number]) =>
        applyEdits(source.text, edits.get(source.path) ?? []) + anchorCode
      const texts = new Map([...job.changed, ...sources.map((source) => [source.path, current(source)] as const)])
      const modules = new Map(
        open.flatMap((source) =>
          Result.getOrElse(readModule({ ...source, text: current(source) }, job.names, () => {}), () => [])
        )
          .map((module) => [module.source.path, module])
      )
      const session = { compiler, roots, texts, modules, drafter: noShortcuts.drafter(modules, texts, false) }
      const conversions = yield* convert(session, {
        ...projectOptions(job, project, session),
        objectors: undefined,
        choose: (functions, outline) => wanted(job, functions, outline).filter((each) => !settled.has(keyOf(each)))
      })
      for (const { imports, mayYetGo, reason, site } of conversions) {
        if (!mayYetGo) settled.add(keyOf(site))
        const before = ({ end, start }: Span) => {
          const [from, to] = [start, end].map((each) => positionBefore(edits.get(site.file) ?? [], each))
          return { start: from!, end: to! }
        }
        const { file, name, nameSpan, statement } = site
        const spans = { nameSpan: before(nameSpan), statement: before(statement) }
        outcomes.set(keyOf(site), { file, name, reason, ...spans, imports: edits.size === 0 ? imports : undefined })
      }
      const fresh = editsOf(conversions)
      for (const { path, text } of sources.filter((source) => fresh.has(source.path))) {
        edits.set(path, composeEdits(text, edits.get(path) ?? [], fresh.get(path)!))
      }
      const waiting = new Set(conversions.filter(({ mayYetGo }) => mayYetGo).map(({ site }) => site.file))
      open = fresh.size > 0 && job.line === undefined ? sources.filter(({ path }) => waiting.has(path)) : []
    }
    return { edits: edits as EditsByFile, outcomes: [...outcomes.values()] }
  }
)

/** The conversions that the audit of their new sites speaks against, each with that as its reason. */
export const refusals = (outcomes: ReadonlyArray<Outcome>, { final, verdicts }: Conclusions): Array<Outcome> =>
  outcomes.filter(({ reason }) => !reason).flatMap((outcome) => {
    const index = final.findIndex(({ site }) => site.isTopLevel && keyOf(site) === keyOf(outcome))
    if (index < 0) return { ...outcome, reason: "`dual` does not resolve there" }
    const [[finding], { verdict }] = [heardFindings(final[index]!), verdicts[index]!]
    if (finding) return { ...outcome, reason: `it would have a finding of ${finding.rule}: ${finding.message}` }
    const isTied = verdict.status !== "skipped" || verdict.reason === "rewrite-off"
    return isTied ? [] : { ...outcome, reason: `its rewrite would be skipped, as ${verdict.reason}` }
  })

/** `edits` are all that the run makes of each file. */
export const reportConversions = (
  job: Job,
  outcomes: ReadonlyArray<Outcome>,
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
