import type { Site } from "../sites/site.ts"
import { applyEdits, type Edit, insert, slice, sortEdits, trimEdit } from "../text/edit.ts"
import { indentationAt, isMultiline, lineBreakAt, lineEnd, lineStart } from "../text/lines.ts"
import { layOutArguments } from "./argument-layout.ts"
import { type Candidate, headEdits } from "./candidate.ts"
import { fits, type Layout } from "./layout.ts"
import { commentsToCarry, withCarried } from "./lint-cover.ts"
import { layOutMovedOverloads } from "./moved-overloads.ts"
import { layOutOverloads, layOutTypeArguments, type TypeArgument } from "./type-layout.ts"

const lastLine = (text: string): string => text.slice(lineStart(text, text.length))

const declaredArgument = (site: Site): TypeArgument => {
  if (site.isDeclared) return site.declaredName?.text ?? site.overloads.written
  return site.declaration.annotateAt === undefined ? site.overloads.dataLast : `typeof ${site.name}`
}

/** The annotation that a const without one gains. */
const annotation = (site: Site, { publicType }: Candidate, layout: Layout): Array<Edit> => {
  const { annotateAt } = site.declaration
  if (site.isDeclared || annotateAt === undefined) return []
  const type = publicType ?? layOutOverloads(site.overloads.written, indentationAt(site.text, annotateAt), layout)
  return [insert(annotateAt, `: ${type}`)]
}

/** Nothing if `Impl` has copied code from under a lint comment, and that comment cannot come along. */
const typeArgumentsFor = (site: Site, { impl, implName }: Candidate, lead: string, indent: string, layout: Layout) => {
  const types = [declaredArgument(site), implName ?? [impl]] as const
  const comments = implName ? [] : commentsToCarry(site, [impl])
  const withComments = (lines: string) => withCarried(site, lines, comments, layout.indent)
  return layOutTypeArguments(types, lead, indent, layout, comments.length > 0 ? withComments : undefined)
}

/** The type arguments and all that follows them, for a callee that ends `lead` on a line indented by `indent`. */
const layOutCall = (
  site: Site,
  candidate: Candidate,
  typeArguments: string,
  lead: string,
  indent: string,
  layout: Layout
): Array<Edit> => {
  const { callee, list } = site
  const head = headEdits(site, candidate.annotations)
  const opening = isMultiline(typeArguments) ? lastLine(typeArguments) : lead + typeArguments
  return [
    {
      start: callee.end,
      end: site.typeArguments || site.hasEmptyTypeArguments ? list.open : callee.end,
      text: typeArguments
    },
    ...head,
    ...layOutArguments(site, head, opening, indent, layout)
  ]
}

const layOut = (site: Site, candidate: Candidate, layout: Layout): Array<Edit> | undefined => {
  const { callee, list, span, statement, text } = site
  const declaration = annotation(site, candidate, layout)
  const start = lineStart(text, callee.end)
  const before = lastLine(
    applyEdits(text, declaration.filter((edit) => edit.start >= start), { start, end: callee.start })
  )
  // Prettier indents an initializer from its statement, even after an annotation that ends on an indented line.
  const followsAnnotation = layout.formatter === "prettier" && site.isTopLevel && /\S = $/.test(before) &&
    site.declaredName?.text === `typeof ${site.name}`
  const indent = indentationAt(text, followsAnnotation ? statement.start : callee.end)
  const callAfter = (lead: string, lineIndent: string) => {
    const typeArguments = typeArgumentsFor(site, candidate, lead, lineIndent, layout)
    return typeArguments ? layOutCall(site, candidate, typeArguments, lead, lineIndent, layout) : undefined
  }
  const inPlace = callAfter(before + slice(text, callee), indent)
  if (!inPlace || !before.endsWith("=> ") || !list.canReflow || !isMultiline(applyEdits(text, inPlace, span))) {
    return inPlace && [...declaration, ...inPlace]
  }

  // A call that is an arrow's value, and takes several lines, starts on a line of its own.
  const inner = indent + layout.indent
  const below = callAfter(inner + slice(text, callee), inner)
  return below && [{ start: callee.start - 1, end: callee.start, text: `\n${inner}` }, ...below]
}

/** With the file's line breaks, and without what they would leave as it is. */
const finished = ({ callee, text }: Site, edits: ReadonlyArray<Edit>): Array<Edit> => {
  const lineBreak = lineBreakAt(text, callee.end)
  return sortEdits(edits.flatMap((edit) => {
    // A line break that is already there stays as it is, whichever kind it is.
    const isSame = slice(text, edit).replace(/\r\n?/g, "\n") === edit.text
    return isSame ? [] : trimEdit(text, { ...edit, text: edit.text.replaceAll("\n", lineBreak) })
  }))
}

/**
 * The edits that turn a site into a candidate. They touch types and white space, and nothing else. There are none if
 * they copy code from under a lint comment that cannot come along.
 */
export const render = (site: Site, candidate: Candidate, layout: Layout): Array<Edit> | undefined => {
  const spellsOverloads = !candidate.publicType && !(site.isDeclared && site.declaredName)
  if (spellsOverloads && commentsToCarry(site, site.overloads.written).length > 0) return undefined
  const laidOut = layOut(site, candidate, layout)
  return laidOut && finished(site, laidOut)
}

/** For a new dispatch. The arguments stay where they are, unless their line would be too long, or they now fit on one. */
export const renderArguments = (site: Site, layout: Layout): Array<Edit> => {
  const { dispatch, list, text } = site
  const line = text.slice(lineStart(text, dispatch.start), dispatch.start) + dispatch.code +
    text.slice(dispatch.end, lineEnd(text, dispatch.end))
  const wasPredicate = slice(text, dispatch).length > 1 && !dispatch.isFunction
  if (fits(layout, line) && !wasPredicate) return []
  const lead = text.slice(lineStart(text, list.open), list.open)
  return finished(site, layOutArguments(site, [], lead, indentationAt(text, list.open), layout))
}

/** The same for the signatures style, in which the overloads leave the const, and become the type arguments. */
export const renderMove = (site: Site, candidate: Candidate, layout: Layout): Array<Edit> => {
  const { callee, declaration, text } = site
  const nameEnd = declaration.nameEnd!
  // What stands between the `=` and the callee, such as `/*#__PURE__*/`, stays there.
  const equals = ` ${text.slice(declaration.type?.end ?? nameEnd, callee.start).trim().replace(/^=\s*/, "= ")} `
    .replace(/ +$/, " ")
  const lead = text.slice(lineStart(text, nameEnd), nameEnd) + equals + slice(text, callee)
  const indent = indentationAt(text, nameEnd)
  const typeArguments = layOutMovedOverloads(site, lead, indent, layout)
  const inCall = finished(site, layOutCall(site, candidate, typeArguments, lead, indent, layout))
  return [...finished(site, [{ start: nameEnd, end: callee.start, text: equals }]), ...inCall]
}
