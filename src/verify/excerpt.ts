import { applyEdits, contains, overlaps, positionsAfter, slice, type Span, touchesAny } from "../rewrite/edit.ts"
import { isDocumentation, outermost } from "../sites/hollows.ts"
import type { Module } from "../sites/module.ts"
import { isKeyword, namesIn, withoutComments } from "../sites/type-text.ts"
import { type Diagnostic, isAboutUnusedCode } from "./checker.ts"
import { isSealed, type Rewrite } from "./rewrites.ts"

/** A rewritten file, without its documentation and without the code that the rewrites cannot affect. */
export interface Excerpt {
  readonly text: string
  /** Where the rewritten calls are in it. */
  readonly calls: ReadonlyArray<Span>
}

/** Whether each name that an edit removes is still in use in a rewritten statement. */
const keepsAllNames = (rewrites: ReadonlyArray<Rewrite>): boolean => {
  const kept = new Set(
    rewrites.flatMap(({ edits, site }) => namesIn(withoutComments(applyEdits(site.text, edits, site.statement))))
  )
  const losesName = ({ edits, site }: Rewrite) => {
    const { literal } = site.body
    const removed = [literal?.head, site.typeArguments?.dataFirst].flatMap((span) =>
      span && edits.some((edit) => overlaps(edit, span)) ? namesIn(slice(site.text, span)) : []
    )
    const isGlobal = (name: string) => site.references.some((each) => each.name === name && each.from === undefined)
    const isOwn = (name: string) => literal?.typeParameters.some((each) => each.name === name)
    return removed.some((name) => !kept.has(name) && !isKeyword(name) && !isOwn(name) && !isGlobal(name))
  }
  return !rewrites.some(losesName)
}

/** There is none where a rewrite could affect another statement, or where a comment hides errors at a site. */
export const excerptOf = ({ hollows, source }: Module, rewrites: ReadonlyArray<Rewrite>): Excerpt | undefined => {
  if (rewrites.some((each) => !isSealed(each) || each.site.suppression) || !keepsAllNames(rewrites)) return undefined
  const own = rewrites.flatMap(({ edits }) => edits)
  const [isEdited, isAffected] = [touchesAny(own), touchesAny(rewrites.map(({ site }) => site.extent))]
  const edits = [...own, ...outermost(hollows.filter((each) => !(isDocumentation(each) ? isEdited : isAffected)(each)))]
  const positionOf = positionsAfter(edits)
  return {
    text: applyEdits(source.text, edits),
    calls: rewrites.map(({ site: { span } }) => ({ start: positionOf(span.start), end: positionOf(span.end) }))
  }
}

const unusedExpectError = 2578

/** Whether an error in an excerpt may be more than the want of what was left out. */
export const isTelling = ({ calls }: Excerpt, error: Diagnostic): boolean =>
  !isAboutUnusedCode(error) && error.code !== unusedExpectError || calls.some((call) => contains(call, error.position))
