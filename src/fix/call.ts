import * as Arr from "effect/Array"
import type { NewDispatch } from "../derive/dispatch.ts"
import type { Inquiry } from "../probe/inquiry.ts"
import type { ProofOptions } from "../prove/attempt.ts"
import { implAfterEdit } from "../prove/decide.ts"
import type { Layout } from "../rewrite/layout.ts"
import { render, renderArguments } from "../rewrite/render.ts"
import { revised } from "../rewrite/revision.ts"
import type { Fix } from "../rules/rule.ts"
import type { Site } from "../sites/site.ts"
import { parsePlain } from "../syntax/parse.ts"
import { type Edit, isSameEdit } from "../text/edit.ts"
import { lineBreakAt } from "../text/lines.ts"
import { valueImportEdits } from "./import-edits.ts"

// What a fix changes in the call of `dual` itself: the dispatch, and `Impl`.

const dispatchEdits = (
  { dispatch: { end, start }, file, text }: Site,
  { code, needs }: NewDispatch,
  layout: Layout
) => {
  const imports = needs.flatMap((need) => valueImportEdits(parsePlain(file, text, true), need, needs, layout))
  const lineBreak = lineBreakAt(text, start)
  return [
    ...Arr.dedupeWith(imports, isSameEdit).map((edit) => ({ ...edit, text: edit.text.replaceAll("\n", lineBreak) })),
    { start, end, text: code }
  ]
}

/** Those edits, and the site as it is with the whole fix made. */
export function* reviseCall(
  before: Site,
  { bringsImplAlong, dispatch, revisions }: Fix,
  options: ProofOptions & { readonly layoutOf: (file: string) => Layout }
): Inquiry<{ readonly site: Site; readonly edits: Array<Edit> }> {
  const layout = options.layoutOf(before.file)
  const site = {
    ...before,
    overloads: revised(before.overloads, revisions),
    dispatch: { ...before.dispatch, ...dispatch && { ...dispatch, isFunction: !!dispatch.predicate } }
  }
  const inDispatch = dispatch ? dispatchEdits(before, dispatch, layout) : []
  const candidate = bringsImplAlong ? yield* implAfterEdit(site, before.overloads.dataLast, options) : undefined
  const withImpl = candidate && render(site, candidate, layout)
  return withImpl
    ? { site: { ...site, impl: [candidate.impl] }, edits: [...withImpl, ...inDispatch] }
    : { site, edits: [...dispatch ? renderArguments(site, layout) : [], ...inDispatch] }
}
