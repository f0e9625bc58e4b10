import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { anchorCode, type Conversion, convert } from "../convert/convert.ts"
import type { PlainFunction } from "../convert/functions.ts"
import { noShortcuts } from "../probe/shortcuts.ts"
import type { ConversionReport } from "../report/report.ts"
import { type EditsByFile, editsOf, thenEdited } from "../rewrite/rewrite.ts"
import { heardFindings } from "../rules/audit.ts"
import { readModule } from "../sites/module.ts"
import type { Outline } from "../sites/outline.ts"
import { applyEdits, type Edit, spanBefore, touchesAny } from "../text/edit.ts"
import { locator } from "../text/lines.ts"
import type { Project } from "../workspace/projects.ts"
import type { Source } from "../workspace/source.ts"
import { projectOptions } from "./examine.ts"
import { findingReporter } from "./finding-report.ts"
import type { Job } from "./job.ts"
import { openSession } from "./load.ts"
import type { OpenProject } from "./open-projects.ts"
import { announce } from "./progress.ts"
import type { Conclusions } from "./site-report.ts"

/** What became of one function. Its spans are in the text before the run. */
export interface Outcome
  extends Pick<PlainFunction, "file" | "name" | "nameSpan" | "statement">, Pick<Conversion, "reason">
{
  /** The imports that it needs. Absent if it compiles only after another conversion, and so cannot be made alone. */
  readonly imports?: ReadonlyArray<Edit>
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

/** A session on these texts, whose modules are the `open` files. */
const sessionOn = (job: Job, opened: OpenProject, roots: Array<string>, sources: Array<Source>, open: Set<string>) => {
  const texts = new Map([...job.changed, ...sources.map(({ path, text }) => [path, text] as const)])
  const parsed = sources.filter(({ path }) => open.has(path)).map((source) => readModule(source, job.names))
  const modules = new Map(Arr.getSuccesses(parsed).map((module) => [module.source.path, module]))
  return openSession(opened, { roots, texts, modules, drafter: noShortcuts.drafter(modules, texts, false) })
}

/** Converts in passes, since a function may compile only once another that it calls has become dual. */
export const makeDual = Effect.fnUntraced(function*(
  job: Job,
  project: Project,
  opened: OpenProject,
  files: ReadonlyArray<string>,
  refused: ReadonlyArray<Outcome>
) {
  yield* announce("making functions dual")
  const sources = Arr.getSuccesses(files.filter((file) => job.selected.has(file)).map(job.read))
  const originals = new Map(sources.map((source) => [source.path, source]))
  const roots = [...new Set([...project.tsconfig?.files ?? [], ...files])].filter((file) => !job.unusable.has(file))
  const outcomes = new Map(refused.map((each) => [keyOf(each), each]))
  const settled = new Set(outcomes.keys())
  let edits: EditsByFile = new Map()
  const editsIn = (file: string) => edits.get(file) ?? []
  let open = new Set(originals.keys())
  while (open.size > 0) {
    const current = sources.map((each) => ({ ...each, text: applyEdits(each.text, editsIn(each.path)) + anchorCode }))
    const session = sessionOn(job, opened, roots, current, open)
    const conversions = yield* convert(session, {
      ...projectOptions(job, project, session),
      objectors: undefined,
      choose: (functions, outline) => wanted(job, functions, outline).filter((each) => !settled.has(keyOf(each)))
    })
    for (const { imports, mayYetGo, reason, site } of conversions) {
      if (!mayYetGo) settled.add(keyOf(site))
      const { file, name } = site
      const nameSpan = spanBefore(editsIn(file), site.nameSpan)
      const statement = spanBefore(editsIn(file), site.statement)
      outcomes.set(keyOf(site), { file, name, nameSpan, statement, reason, ...edits.size === 0 && { imports } })
    }
    const fresh = editsOf(conversions)
    edits = thenEdited(edits, fresh, originals)
    const waiting = conversions.filter(({ mayYetGo }) => mayYetGo && fresh.size > 0 && job.line === undefined)
    open = new Set(waiting.map(({ site }) => site.file))
  }
  return { edits, outcomes: [...outcomes.values()] }
})

/** The conversions whose new site has a finding, or cannot be rewritten. That becomes the reason to skip each. */
export const refusals = (outcomes: ReadonlyArray<Outcome>, { final, verdicts }: Conclusions): Array<Outcome> =>
  outcomes.filter(({ reason }) => !reason).flatMap((outcome) => {
    const index = final.findIndex(({ site }) => site.isTopLevel && keyOf(site) === keyOf(outcome))
    if (index < 0) return { ...outcome, reason: "`dual` does not resolve there" }
    const [finding] = heardFindings(final[index]!)
    const { verdict } = verdicts[index]!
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
