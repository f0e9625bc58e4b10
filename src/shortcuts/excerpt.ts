import { type Diagnostic, isAboutUnusedCode } from "../compiler/diagnostics.ts"
import { unsuppressed } from "../probe/draft.ts"
import { byFile, keepsType, type Rewrite } from "../rewrite/rewrite.ts"
import { writtenTypes } from "../sites/annotations.ts"
import type { Module } from "../sites/module.ts"
import type { Call } from "../sites/site.ts"
import { applyEdits, contains, overlaps, positionsAfter, type Span, touchesAny } from "../text/edit.ts"
import { namesIn } from "../types/names.ts"
import { someNode } from "../types/type.ts"
import { outermost } from "./omissions.ts"
import { syntaxFactsOf } from "./syntax-facts.ts"

/** A rewritten file, without its documentation and without the code that the rewrites cannot affect. */
export interface Excerpt {
  readonly text: string
  /** Where the rewritten calls are in it. */
  readonly calls: ReadonlyArray<Span>
}

export type Excerpts = ReadonlyMap<string, Excerpt>

/** The names that a site's declaration, which is not edited, is sure to use still. */
const declaredNames = ({ declaration }: Call): Array<string> => declaration.type ? namesIn(declaration.type.type) : []

/** Whether no edit can have removed the last use of a name, which would be an error where that name is declared. */
const keepsAllNames = (module: Module, rewrites: ReadonlyArray<Rewrite>): boolean => {
  const usedAtTop = new Set([
    ...syntaxFactsOf(module).topLevel?.exported ?? [],
    ...module.calls.filter(({ isTopLevel }) => isTopLevel).flatMap(declaredNames)
  ])
  return rewrites.every(({ edits, site: { span } }) => {
    const site = module.calls.find((call) => call.span === span)
    // This only backs up `lastUses`, which does not see the names in an old `Impl`, or a private member.
    if (!site || site.typeArguments) return false
    const { literal } = site.body
    if (!literal || !edits.some((edit) => overlaps(edit, literal.head))) return true
    const removed = writtenTypes(literal)
    if (!site.isTopLevel && removed.some((type) => someNode(type, ({ kind }) => kind === "query"))) return false
    const isUsed = (name: string) => site.isTopLevel ? usedAtTop.has(name) : declaredNames(site).includes(name)
    const isGlobal = (name: string) => site.references.some((each) => each.name === name && each.from === undefined)
    const isOwn = (name: string) =>
      [...literal.typeParameters, ...literal.parameters].some((each) => each.name === name)
    return removed.flatMap(namesIn).every((name) => isUsed(name) || isOwn(name) || isGlobal(name))
  })
}

/** There is none where the rewrites could affect another statement, or where a comment hides errors. */
const excerptOf = (module: Module, rewrites: ReadonlyArray<Rewrite>): Excerpt | undefined => {
  const { source, suppressions } = module
  const { omissions } = syntaxFactsOf(module)
  const own = rewrites.flatMap(({ edits }) => edits)
  const isEdited = touchesAny(own)
  const isAffected = touchesAny(rewrites.map(({ site }) => site.extent))
  const isHidden = suppressions.some(({ at, covers }) => isAffected({ start: at, end: covers.end }))
  if (isHidden || !keepsAllNames(module, rewrites)) return undefined
  const omitted = outermost(omissions.filter((each) => each.kind === "code" ? !isAffected(each) : !isEdited(each)))
  // A `@ts-expect-error` would miss the code that is left out.
  const edits = unsuppressed(module, [...own, ...omitted])
  const positionOf = positionsAfter(edits)
  return {
    text: applyEdits(source.text, edits),
    calls: rewrites.map(({ site: { span } }) => ({ start: positionOf(span.start), end: positionOf(span.end) }))
  }
}

/** The excerpts of those `files` that have one. None has, once any rewrite changes a type. */
export const excerptsOf = (
  modules: ReadonlyMap<string, Module>,
  rewrites: ReadonlyArray<Rewrite>,
  files: ReadonlyArray<string>
): Excerpts => {
  const grouped = byFile(rewrites.every(keepsType) ? rewrites : [])
  return new Map(files.flatMap((file) => {
    const excerpt = grouped.has(file) && excerptOf(modules.get(file)!, grouped.get(file)!)
    return excerpt ? [[file, excerpt] as const] : []
  }))
}

/** Whether an error in an excerpt counts. An unused name does not, as its use may have been left out. */
export const isTelling = ({ calls }: Excerpt, error: Diagnostic): boolean =>
  !isAboutUnusedCode(error) || calls.some((call) => contains(call, error.position))
