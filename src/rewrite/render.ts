import type { Site } from "../sites/site.ts"
import { applyEdits, type Edit, insert, slice, sortEdits, trimEdit } from "../text/edit.ts"
import { indentationAt, isMultiline, lineBreakAt, lineStart } from "../text/lines.ts"
import { layOutArguments } from "./argument-layout.ts"
import { type Candidate, headEdits } from "./candidate.ts"
import type { Style } from "./style.ts"
import { layOutOverloads, layOutTypeArguments, type TypeArgument } from "./type-layout.ts"

const lastLine = (text: string): string => text.slice(lineStart(text, text.length))

const declaredArgument = (site: Site): TypeArgument => {
  if (site.isDeclared) return site.declaredName?.text ?? site.overloads.written
  return site.declaration.annotateAt === undefined ? site.overloads.dataLast : `typeof ${site.name}`
}

/** The annotation that a const without one gains. */
const annotation = (site: Site, style: Style): Array<Edit> => {
  const { annotateAt } = site.declaration
  if (site.isDeclared || annotateAt === undefined) return []
  return [
    insert(annotateAt, `: ${layOutOverloads(site.overloads.written, indentationAt(site.text, annotateAt), style)}`)
  ]
}

/** The type arguments and all that follows them, for a callee that ends `lead` on a line indented by `indent`. */
const layOutCall = (site: Site, candidate: Candidate, lead: string, indent: string, style: Style): Array<Edit> => {
  const { callee, list } = site
  const typeArguments = layOutTypeArguments(
    [declaredArgument(site), candidate.implName ?? [candidate.impl]],
    lead,
    indent,
    style
  )
  const head = headEdits(site, candidate.annotations)
  const opening = isMultiline(typeArguments) ? lastLine(typeArguments) : lead + typeArguments
  return [
    { start: callee.end, end: site.typeArguments ? list.open : callee.end, text: typeArguments },
    ...head,
    ...layOutArguments(site, head, opening, indent, style)
  ]
}

const layOut = (site: Site, candidate: Candidate, style: Style): Array<Edit> => {
  const { callee, list, span, statement, text } = site
  const declaration = annotation(site, style)
  const start = lineStart(text, callee.end)
  const before = lastLine(
    applyEdits(text, declaration.filter((edit) => edit.start >= start), { start, end: callee.start })
  )
  // Prettier indents an initializer from its statement, even after an annotation that ends on an indented line.
  const followsAnnotation = style.formatter === "prettier" && site.isTopLevel && /\S = $/.test(before) &&
    site.declaredName?.text === `typeof ${site.name}`
  const indent = indentationAt(text, followsAnnotation ? statement.start : callee.end)
  const inPlace = layOutCall(site, candidate, before + slice(text, callee), indent, style)
  if (!before.endsWith("=> ") || !list.canReflow || !isMultiline(applyEdits(text, inPlace, span))) {
    return [...declaration, ...inPlace]
  }

  // A call that is an arrow's value, and takes several lines, starts on a line of its own.
  const inner = indent + style.indent
  return [
    { start: callee.start - 1, end: callee.start, text: `\n${inner}` },
    ...layOutCall(site, candidate, inner + slice(text, callee), inner, style)
  ]
}

/** The edits that turn a site into a candidate. They touch types and white space, and nothing else. */
export const render = (site: Site, candidate: Candidate, style: Style): Array<Edit> => {
  const { text } = site
  const lineBreak = lineBreakAt(text, site.callee.end)
  return sortEdits(
    layOut(site, candidate, style).flatMap((edit) => {
      // A line break that is already there stays as it is, whichever kind it is.
      const isSame = slice(text, edit).replace(/\r\n?/g, "\n") === edit.text
      return isSame ? [] : trimEdit(text, { ...edit, text: edit.text.replaceAll("\n", lineBreak) })
    })
  )
}
