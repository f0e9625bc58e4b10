import { applyEdits, contains, overlaps, positionsAfter, slice, type Span, touchesAny } from "../rewrite/edit.ts"
import { lineEnd } from "../rewrite/lines.ts"
import { outermost } from "../sites/hollows.ts"
import type { Module } from "../sites/module.ts"
import { isKeyword, namesIn, withoutComments } from "../sites/type-text.ts"
import { type Diagnostic, isAboutUnusedCode } from "./checker.ts"
import type { Rewrite } from "./rewrites.ts"
import { unsuppressed } from "./stage.ts"

/** A rewritten file, without its documentation and without the code that the rewrites cannot affect. */
export interface Excerpt {
  readonly text: string
  /** Where the rewritten calls are in it. */
  readonly calls: ReadonlyArray<Span>
}

/** Whether no edit can have removed the last use of a name, which would be an error where that name is declared. */
const keepsAllNames = ({ topLevel }: Module, rewrites: ReadonlyArray<Rewrite>): boolean => {
  const kept = rewrites.map(({ edits, site }) => namesIn(withoutComments(applyEdits(site.text, edits, site.statement))))
  const usedAtTop = new Set([
    ...topLevel?.exported ?? [],
    ...kept.filter((_, at) => rewrites[at]!.site.isTopLevel).flat()
  ])
  return rewrites.every(({ edits, site }, index) => {
    // Names can mislead, so this only backs up `lastUses`. That sees neither an old `Impl` nor a private member.
    if (site.typeArguments) return false
    const { literal } = site.body
    if (!literal || !edits.some((edit) => overlaps(edit, literal.head))) return true
    const removed = namesIn(slice(site.text, literal.head))
    if (!site.isTopLevel && removed.includes("typeof")) return false
    const isUsed = (name: string) => site.isTopLevel ? usedAtTop.has(name) : kept[index]!.includes(name)
    const isGlobal = (name: string) => site.references.some((each) => each.name === name && each.from === undefined)
    const isOwn = (name: string) => literal.typeParameters.some((each) => each.name === name)
    return removed.every((name) => isUsed(name) || isKeyword(name) || isOwn(name) || isGlobal(name))
  })
}

/** For sealed rewrites. There is none where they could affect another statement, or where a comment hides errors. */
export const excerptOf = (module: Module, rewrites: ReadonlyArray<Rewrite>): Excerpt | undefined => {
  const { hollows, source, suppressions } = module
  const own = rewrites.flatMap(({ edits }) => edits)
  const [isEdited, isAffected] = [touchesAny(own), touchesAny(rewrites.map(({ site }) => site.extent))]
  // Such a comment reaches to the end of the next line.
  const isSuppressed = suppressions.some((start) =>
    isAffected({ start, end: lineEnd(source.text, lineEnd(source.text, start) + 2) })
  )
  if (isSuppressed || !keepsAllNames(module, rewrites)) return undefined
  const omitted = outermost(hollows.filter((each) => each.kind === "code" ? !isAffected(each) : !isEdited(each)))
  // A `@ts-expect-error` would miss the code that is left out.
  const edits = unsuppressed(module, [...own, ...omitted])
  const positionOf = positionsAfter(edits)
  return {
    text: applyEdits(source.text, edits),
    calls: rewrites.map(({ site: { span } }) => ({ start: positionOf(span.start), end: positionOf(span.end) }))
  }
}

/** Whether an error in an excerpt may be more than the want of what was left out. */
export const isTelling = ({ calls }: Excerpt, error: Diagnostic): boolean =>
  !isAboutUnusedCode(error) || calls.some((call) => contains(call, error.position))
