import * as Effect from "effect/Effect"
import { reasonFor } from "../compiler/diagnostics.ts"
import { breakages, type Surroundings } from "../confirm/users.ts"
import { withImports } from "../fix/imports.ts"
import { all, type Anchor } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import type { Revision } from "../rewrite/revision.ts"
import type { Rewrite } from "../rewrite/rewrite.ts"
import type { Style } from "../rewrite/style.ts"
import { layOutOverloads, layOutTypeArguments } from "../rewrite/type-layout.ts"
import type { Module } from "../sites/module.ts"
import type { Outline } from "../sites/outline.ts"
import { parse } from "../sites/syntax.ts"
import { contains, type Edit } from "../text/edit.ts"
import { lineBreakAt } from "../text/lines.ts"
import { configOf } from "../workspace/dependents.ts"
import { type DualImport, dualImport, neighbourly } from "./dual-import.ts"
import { type PlainFunction, plainFunctions } from "./functions.ts"
import { hazardsIn } from "./hazards.ts"
import { type Plan, plan } from "./overloads.ts"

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

export interface ConvertOptions extends Surroundings {
  readonly styleOf: (file: string) => Style
  readonly choose: (functions: ReadonlyArray<PlainFunction>, outline: Outline) => ReadonlyArray<PlainFunction>
}

/** Each text of the session has to end in this, as a probe needs an expression to stand beside. */
export const anchorCode = "\n;void 0"

const anchorIn = ({ file, text }: PlainFunction): Anchor => (
  { file, span: { start: text.length - 1, end: text.length }, isTopLevel: true }
)

const left = (site: PlainFunction, reason: string): Conversion => ({ site, edits: [], imports: [], reason })

const converted = (site: PlainFunction, planned: Plan, module: Module, dual: DualImport, style: Style): Conversion => {
  const { dataFirst, dataLast, dispatch } = planned
  const added = [...dataLast, ...dataFirst].map((after): Revision => ({ style: "dataFirst", before: undefined, after }))
  const named = withImports(module, added, style)
  const overloads = named.revisions.map(({ after }) => after)
  const comments = overloads.map((_, index) => site.declared[index - dataLast.length]?.comments ?? [])
  // A body that took its types from the annotation gets them from `Impl`.
  const typeArguments = site.declared.length > 0 && !site.isHoisted
    ? layOutTypeArguments([`typeof ${site.name}`, dataFirst], `} = ${dual.callee}`, "", style)
    : ""
  const own = site.rewrite(
    layOutOverloads(overloads, "", style, comments),
    `${dual.callee}${typeArguments}(${dispatch}, `,
    style.semicolons ? ";" : ""
  )
  const withLineBreaks = (edit: Edit) => ({
    ...edit,
    text: edit.text.replace(/\r?\n/g, lineBreakAt(site.text, edit.start))
  })
  const imports = [...dual.edits, ...named.edits].map(withLineBreaks)
  return {
    site,
    imports,
    edits: [...imports, ...own.map(withLineBreaks)],
    elsewhere: new Map(),
    failsAtOnce: true,
    reason: undefined
  }
}

/** One for each chosen function of the session's modules. Those with edits add no error to any file of the repository. */
export const convert = Effect.fnUntraced(function*(session: Session, options: ConvertOptions) {
  const config = configOf(options.project)
  const nearby = neighbourly(config)
  const chosen = [...session.modules].flatMap(([file, module]) => {
    const tree = parse(file, module.source.text)
    const outline = session.outlineOf(file)
    const functions = options.choose(plainFunctions(file, tree), outline)
    const dual = functions.length > 0 && dualImport(module, tree, outline, options.styleOf(file), nearby)
    return dual ? functions.map((site) => ({ site, module, dual })) : []
  })
  if (chosen.length === 0) return []

  const files = [...new Set(chosen.map(({ site }) => site.file))]
  const { diagnostics } = yield* session.compiler.compile({ roots: session.roots, texts: session.texts, check: files })
  const hazardOf = hazardsIn(config, session, diagnostics)
  let conversions = yield* inquire(
    session,
    all(chosen.map(function*({ dual, module, site }) {
      if (site.obstacle) return left(site, site.obstacle)
      const error = diagnostics.find(({ file, position }) => file === site.file && contains(site.statement, position))
      const isInferred = site.declared.length === 0 && (!site.literal.result || site.isWrapped)
      if (error && isInferred) {
        return { ...left(site, `its result is inferred from code with an error: ${reasonFor(error)}`), mayYetGo: true }
      }
      const planned = yield* plan(anchorIn(site), site)
      if (typeof planned === "string") return left(site, planned)
      const hazard = hazardOf(site, dual, planned.dataFirst.some(({ typeParameters }) => typeParameters.length > 0))
      return hazard ? left(site, hazard) : converted(site, planned, module, dual, options.styleOf(site.file))
    }))
  )
  while (true) {
    const broken = yield* breakages(session, options, [], conversions.filter(({ reason }) => !reason))
    if (broken.size === 0) return conversions
    conversions = conversions.map((each) => {
      const { cause, detail } = broken.get(each) ?? {}
      return cause ? left(each.site, detail ? `${cause}: ${detail}` : cause) : each
    })
  }
})
