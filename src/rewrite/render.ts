import type { Site } from "../sites/site.ts"
import { layOutArguments } from "./argument-layout.ts"
import { allOverloads, type Candidate, headEdits } from "./candidate.ts"
import { applyEdits, type Edit, insert, sortEdits, trimEdit } from "./edit.ts"
import { indentationAt, isMultiline, lineEnd, lineStart } from "./lines.ts"
import type { Style } from "./style.ts"
import { layOutOverloads, layOutTypeArguments, type TypeArgument } from "./type-layout.ts"

const lastLine = (text: string): string => text.slice(lineStart(text, text.length))

/** That of the site's own line, since a file may mix them. */
const lineBreakAt = (text: string, position: number): string =>
  /^\r\n|^[\r\n]/.exec(text.slice(lineEnd(text, position), lineEnd(text, position) + 2))?.[0] ??
    (text.endsWith("\r\n", lineStart(text, position)) ? "\r\n" : "\n")

const declaredArgument = (site: Site): TypeArgument => {
  if (site.isDeclared) return site.declaredName ?? allOverloads(site)
  return site.declaration.annotateAt === undefined ? site.overloads.dataLast : `typeof ${site.name}`
}

/** The annotation that a const without one gains. */
const annotation = (site: Site, style: Style): Array<Edit> => {
  const { annotateAt } = site.declaration
  if (site.isDeclared || annotateAt === undefined) return []
  return [insert(annotateAt, `: ${layOutOverloads(allOverloads(site), indentationAt(site.text, annotateAt), style)}`)]
}

/** The edits that turn a site into a candidate. They touch types and white space, and nothing else. */
export const render = (site: Site, candidate: Candidate, style: Style): Array<Edit> => {
  const { callee, list, text } = site
  const declaration = annotation(site, style)
  const start = lineStart(text, callee.end)
  const lead = lastLine(applyEdits(text, declaration.filter((edit) => edit.start >= start), { start, end: callee.end }))
  const indent = indentationAt(text, callee.end)
  const typeArguments = layOutTypeArguments([declaredArgument(site), [candidate.impl]], lead, indent, style)
  const head = headEdits(site, candidate.annotations)
  const argumentLead = isMultiline(typeArguments) ? lastLine(typeArguments) : lead + typeArguments
  const lineBreak = lineBreakAt(text, callee.end)
  const edits = [
    ...declaration,
    { start: callee.end, end: site.typeArguments ? list.open : callee.end, text: typeArguments },
    ...head,
    ...layOutArguments(site, head, argumentLead, indent, style)
  ]
  return sortEdits(edits.flatMap((edit) => {
    // A line break that is already there stays as it is, whichever kind it is.
    const isSame = text.slice(edit.start, edit.end).replace(/\r\n?/g, "\n") === edit.text
    return isSame ? [] : trimEdit(text, { ...edit, text: edit.text.replaceAll("\n", lineBreak) })
  }))
}
