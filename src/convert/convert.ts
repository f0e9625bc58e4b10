import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { SourceFile } from "ts-morph"
import { type Diagnostic, reasonFor } from "../compiler/diagnostics.ts"
import type { Need } from "../dispatch/guard-search.ts"
import { valueImportEdits } from "../fix/import-edits.ts"
import { withImports } from "../fix/imports.ts"
import { causeInFull, type Surroundings } from "../gate/breakage.ts"
import { breakages } from "../gate/gate.ts"
import type { ModuleGraph } from "../modules/graph.ts"
import { type Anchor, type Inquiry, paired } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import { commentRemoval } from "../rewrite/ignore-comments.ts"
import type { Layout } from "../rewrite/layout.ts"
import type { Revision } from "../rewrite/revision.ts"
import type { Rewrite } from "../rewrite/rewrite.ts"
import { layOutOverloads, layOutTypeArguments } from "../rewrite/type-layout.ts"
import type { Module } from "../sites/module.ts"
import { parse } from "../syntax/nodes.ts"
import { contains, type Edit, isSameEdit } from "../text/edit.ts"
import { lineBreakAt } from "../text/lines.ts"
import { configOf } from "../workspace/project.ts"
import { listsToOpen, withRemarks } from "./comments.ts"
import { copyEditor, type CopyOptions } from "./copies.ts"
import { type DualImport, dualImport, neighbourly } from "./dual-import.ts"
import { type PlainFunction, plainFunctions } from "./functions.ts"
import { dualHazard, earlyCalls, importHazard } from "./load-order.ts"
import { type Plan, plan } from "./overloads.ts"
import { type Program, programOf } from "./program.ts"
import { componentHazard, needsTypes, referencesWithAliases, useContext, valueHazard } from "./value-hazards.ts"

// Turns plain functions into `const f: { overloads } = dual(2, body)`. The usual rewrite then adds the type arguments.

export interface Conversion extends Rewrite {
  readonly site: PlainFunction
  /** Those of its edits that add an import. */
  readonly imports: ReadonlyArray<Edit>
  /** Why it is left as it is. It has no edits then. */
  readonly reason: string | undefined
  /** Whether it is worth another try after other conversions, which may end the error in its code. */
  readonly mayYetGo?: boolean
}

export interface ConvertOptions extends Surroundings, CopyOptions {
  readonly choose: (functions: ReadonlyArray<PlainFunction>, module: Module) => ReadonlyArray<PlainFunction>
  /** Present if the user has named one function. */
  readonly line?: number | undefined
}

/** A chosen function, with what is known of its file. */
interface Candidate {
  readonly site: PlainFunction
  readonly module: Module
  readonly tree: SourceFile
  readonly dual: DualImport
}

/** Each text of the session has to end in this, as a probe needs an expression to stand beside. */
export const anchorCode = "\n;void 0"

const anchorIn = ({ file, text }: PlainFunction): Anchor => (
  { file, span: { start: text.length - 1, end: text.length }, isTopLevel: true }
)

const left = (site: PlainFunction, reason: string): Conversion => ({ site, edits: [], imports: [], reason })

/** `needs` are those of all the plans for the file. */
const converted = (
  { dual, module, site, tree }: Candidate,
  planned: Plan,
  needs: ReadonlyArray<Need>,
  layout: Layout
): Conversion => {
  const { dataFirst, dataLast, dispatch } = planned
  const added = [...dataLast, ...dataFirst].map((after): Revision => ({ style: "dataFirst", before: undefined, after }))
  const named = withImports(module, added, layout)
  if (!named) return left(site, "its inferred type has a name that is internal to a library. Annotate it")
  const callee = dual.mark + dual.callee
  const overloads = named.revisions.map(({ after }) => after)
  const remarks = site.declared.length > 0 ? site.declared.map((each) => each.remarks) : [site.remarks]
  const notes = overloads.map((_, index) => ({
    comments: site.declared[index % dataLast.length]?.comments ?? [],
    openLists: listsToOpen(remarks[index % dataLast.length]!, index < dataLast.length)
  }))
  // A body that took its types from the annotation gets them from `Impl`.
  const typeArguments = site.declared.length > 0 && !site.isHoisted
    ? layOutTypeArguments([`typeof ${site.name}`, dataFirst], `} = ${callee}`, "", layout)!
    : ""
  const own = site.rewrite(
    withRemarks(layOutOverloads(overloads, "", layout, notes), remarks),
    `${callee}${typeArguments}(${dispatch}, `,
    layout.semicolons ? ";" : ""
  )
  const withLineBreaks = (edit: Edit) => ({
    ...edit,
    text: edit.text.replace(/\r?\n/g, lineBreakAt(site.text, edit.start))
  })
  // The overloads have the documentation now, so the body's annotations can go.
  const carried = site.declared.length > 0 ? [] : site.remarks.filter(({ text }) => text.startsWith("/**"))
  const forGuards = planned.needs.flatMap((need) => valueImportEdits(tree.compilerNode, need, needs, layout))
  const imports = Arr.dedupeWith([...dual.edits, ...forGuards, ...named.edits], isSameEdit).map(withLineBreaks)
  return {
    site,
    imports,
    edits: [...imports, ...own.map(withLineBreaks), ...carried.map((each) => commentRemoval(site.text, each))],
    elsewhere: new Map(),
    failsAtOnce: true,
    reason: undefined
  }
}

/** The plan for a function, or the conversion that says why there is none. */
function* planFor(
  { dual, module, site }: Candidate,
  graph: ModuleGraph,
  program: Program,
  errors: ReadonlyArray<Diagnostic>,
  isNamed: boolean
): Inquiry<Plan | Conversion> {
  const obstacle = site.obstacle ?? dualHazard(program, site, dual)
  if (obstacle) return left(site, obstacle)
  const error = errors.find(({ file, position }) => file === site.file && contains(site.statement, position))
  const isInferred = site.declared.length === 0 && (!site.literal.result || site.wrapper)
  if (error && isInferred) {
    return { ...left(site, `its result is inferred from code with an error: ${reasonFor(error)}`), mayYetGo: true }
  }
  const mayImport = ({ specifier }: Need) => !importHazard(program, site.file, specifier)
  const planned = yield* plan({ ...anchorIn(site), origins: module.origins, graph }, site, { isNamed, mayImport })
  return typeof planned === "string" ? left(site, planned) : planned
}

/** The conversions that keep the behaviour of every call, and the reasons against the others. */
const harmless = Effect.fnUntraced(
  function*(session: Session, options: ConvertOptions, chosen: ReadonlyArray<Candidate>) {
    const { compiler, texts } = session
    const files = [...new Set(chosen.map(({ site }) => site.file))]
    const { diagnostics: errors } = yield* compiler.compile({ roots: session.roots, texts, check: files })
    yield* options.repository.readAround(configOf(options.project))
    const program = programOf(options.repository.graphAround(configOf(options.project)).with(texts))
    const plans = yield* inquire(
      session,
      paired(chosen, (each) => planFor(each, session.graph, program, errors, options.line !== undefined))
    )
    const planned = plans.flatMap(([candidate, each]) =>
      "dispatch" in each ? { ...candidate, plan: each, references: referencesWithAliases(program, candidate.site) } : []
    )

    const earlyCall = yield* earlyCalls(
      session,
      program,
      planned.map(({ site }) => site).filter(({ isHoisted }) => isHoisted)
    )
    const users = planned.flatMap(({ references }) => references.filter(needsTypes).map(({ file }) => file))
    const around = useContext(session, options, program, errors, users)
    const components = options.repository.componentsAround(options.project.folder)
    const copyEdits = copyEditor(program, options)
    const conversions = yield* Effect.forEach(
      planned,
      Effect.fnUntraced(function*(each) {
        const { plan, references, site } = each
        const hazard = site.isHoisted && earlyCall(site) || componentHazard(around, components, references, site) ||
          (yield* valueHazard(around, references, plan.dataFirst))
        if (hazard) return left(site, hazard)
        const needs = planned.filter((other) => other.site.file === site.file).flatMap((other) => other.plan.needs)
        const conversion = converted(each, plan, needs, options.layoutOf(site.file))
        return conversion.reason ? conversion : { ...conversion, elsewhere: copyEdits(references, plan) }
      })
    )
    return [...plans.flatMap(([, each]) => "dispatch" in each ? [] : each), ...conversions]
  }
)

/** One for each chosen function of the session's modules. Those with edits add no error to any file of the repository. */
export const convert = Effect.fnUntraced(function*(session: Session, options: ConvertOptions) {
  const nearby = neighbourly(options.repository.index, configOf(options.project))
  const chosen = [...session.modules].flatMap(([file, module]): Array<Candidate> => {
    const tree = parse(file, module.source.text)
    const functions = options.choose(plainFunctions(file, tree), module)
    const dual = functions.length > 0 &&
      dualImport(module, tree, session.graph.index.outlineOf(file), options.layoutOf(file), nearby)
    return dual ? functions.map((site) => ({ site, module, tree, dual })) : []
  })
  if (chosen.length === 0) return []

  let conversions = yield* harmless(session, options, chosen)
  while (true) {
    const broken = yield* breakages(session, options, [], conversions.filter(({ reason }) => !reason))
    if (broken.size === 0) return conversions
    conversions = conversions.map((each) => broken.has(each) ? left(each.site, causeInFull(broken.get(each)!)) : each)
  }
})
