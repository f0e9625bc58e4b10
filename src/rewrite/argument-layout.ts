import type { Site } from "../sites/site.ts"
import { applyEdits, type Edit, slice, type Span } from "./edit.ts"
import { indentationAt, isMultiline, lineEnd, lineStart } from "./lines.ts"
import { fits, type Style } from "./style.ts"

// Type arguments lengthen the first line of a call, and dropped annotations shorten its body's. This moves the line
// breaks between the two arguments to where a formatter would then put them. Lines end in "\n" here.

const gap = (start: number, end: number, text: string): Edit => ({ start, end, text })

/** Moves the lines that begin inside `span` from one indentation to another. */
const shiftLines = (text: string, span: Span, from: string, to: string): Array<Edit> =>
  from === to ? [] : Array.from(slice(text, span).matchAll(/\n(?![\r\n])/g), ({ index }) => span.start + index + 1)
    .filter((at) => text.startsWith(from, at))
    .map((at) => gap(at, at + from.length, to))

const firstLine = (text: string): string => text.split(/\r?\n/, 1)[0]!

/** The body with its head edited, after `lead` on a line that is indented by `indent`. */
const placeBody = (site: Site, head: ReadonlyArray<Edit>, lead: string, indent: string, tail: string, style: Style) => {
  const { body, text } = site
  const oldIndent = indentationAt(text, body.start)
  const arrow = body.literal?.arrow
  const shifted = (span: Span, from: string, to: string) =>
    shiftLines(text, span, from, to).filter(({ start }) =>
      !head.some((edit) => edit.start < start && start <= edit.end)
    )
  if (
    !arrow || arrow.value.end !== body.end || slice(text, { start: arrow.end, end: arrow.value.start }).trim() !== ""
  ) {
    const code = applyEdits(text, head, body)
    const fitsHere = fits(style, lead + firstLine(code) + (isMultiline(code) ? "" : tail))
    return {
      edits: shifted(body, oldIndent, indent),
      opens: fitsHere,
      isOneLine: fitsHere && !isMultiline(code),
      hangs: false
    }
  }

  const opening = applyEdits(text, head, { start: body.start, end: arrow.end })
  const value = slice(text, arrow.value)
  const lastLine = isMultiline(opening) ? opening.slice(lineStart(opening, opening.length)) : lead + opening
  const wasHanging = isMultiline(text.slice(arrow.end, arrow.value.start))
  const joins = arrow.hugs && !wasHanging ||
    (isMultiline(value)
      ? !wasHanging && style.formatter === "dprint" && fits(style, `${lastLine} ${firstLine(value)}`)
      : fits(style, `${lastLine} ${value}${tail}`))
  const valueIndent = joins ? indent : indent + style.indent
  return {
    edits: [
      ...shifted({ start: body.start, end: arrow.end }, oldIndent, indent),
      gap(arrow.end, arrow.value.start, joins ? " " : `\n${valueIndent}`),
      ...shifted(arrow.value, wasHanging ? indentationAt(text, arrow.value.start) : oldIndent, valueIndent)
    ],
    opens: fits(style, lead + firstLine(opening) + (joins && !isMultiline(opening) ? " {" : "")) &&
      (style.formatter === "dprint" || !isMultiline(opening)),
    isOneLine: joins && !isMultiline(opening + value) && fits(style, `${lastLine} ${value}${tail}`),
    hangs: !joins
  }
}

/** Lays out the arguments of a call whose `(` follows `lead`, on a line that is indented by `indent`. */
export const layOutArguments = (
  site: Site,
  head: ReadonlyArray<Edit>,
  lead: string,
  indent: string,
  style: Style
): Array<Edit> => {
  const { body, dispatch, list, span, text } = site
  if (!list.canReflow) return []
  const tail = text.slice(span.end - 1, lineEnd(text, span.end)).replace(/\s*\/\/.*/, "")
  const comma = style.trailingCommas ? "," : ""
  const around = (before: string, between: string, after: string) => [
    gap(list.open + 1, dispatch.start, before),
    gap(dispatch.end, body.start, between),
    gap(body.end, span.end - 1, after)
  ]
  const inner = indent + style.indent
  const hugged = placeBody(site, head, `${lead}(${slice(text, dispatch)}, `, indent, tail, style)
  const expanded = placeBody(site, head, inner, inner, comma, style)

  const wasExpanded = isMultiline(text.slice(list.open, dispatch.start))
  const hugs = hugged.isOneLine || hugged.opens && (style.formatter === "prettier"
    ? body.literal !== undefined && !dispatch.isFunction
    : !wasExpanded && !expanded.isOneLine)
  if (!hugs) return [...around(`\n${inner}`, `,\n${inner}`, `${comma}\n${indent}`), ...expanded.edits]
  return [
    ...around("", ", ", hugged.hangs && style.formatter === "prettier" ? `${comma}\n${indent}` : ""),
    ...hugged.edits
  ]
}
