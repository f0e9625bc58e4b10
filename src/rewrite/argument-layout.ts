import type { Site } from "../sites/site.ts"
import { applyEdits, type Edit, slice, type Span } from "../text/edit.ts"
import { indentationAt, isMultiline, lineEnd, lineStart } from "../text/lines.ts"
import { fits, type Layout } from "./layout.ts"

// Type arguments lengthen the first line of a call, and dropped annotations shorten its body's. This moves the line
// breaks between the two arguments to where a formatter would then put them. Lines end in "\n" here.

const gap = (start: number, end: number, text: string): Edit => ({ start, end, text })

/** Moves the lines that begin inside `span` from one indentation to another. */
const shiftLines = (text: string, span: Span, from: string, to: string): Array<Edit> =>
  from === to ? [] : Array.from(slice(text, span).matchAll(/\n(?![\r\n])/g), ({ index }) => span.start + index + 1)
    .filter((at) => text.startsWith(from, at))
    .map((at) => gap(at, at + from.length, to))

const firstLine = (text: string): string => text.split(/\r?\n/, 1)[0]!

interface Placement {
  readonly edits: ReadonlyArray<Edit>
  /** Whether the body's parameters fit on the line where it starts. */
  readonly opens: boolean
  readonly isOneLine: boolean
  /** How an arrow's value sits on the lines after it, if it does. */
  readonly hangs: "no" | "for-its-width" | "as-a-block"
}

const breakAfterArrow = /(?<==>)\s*\n\s*/g

/** The body with its head edited, after `lead` on a line that is indented by `indent`. */
const placeBody = (
  site: Site,
  head: ReadonlyArray<Edit>,
  lead: string,
  indent: string,
  tail: string,
  layout: Layout
): Placement => {
  const { body, text } = site
  const oldIndent = indentationAt(text, body.start)
  const arrow = body.literal?.arrow
  const shifted = (span: Span, from: string, to: string) =>
    shiftLines(text, span, from, to).filter(({ start }) =>
      !head.some((edit) => edit.start < start && start <= edit.end)
    )
  const code = applyEdits(text, head, body)

  const joined = code.replace(breakAfterArrow, " ")
  if (arrow && !isMultiline(joined) && !body.hasComment && fits(layout, lead + joined + tail)) {
    const from = arrow.end - "=>".length
    const edits = Array.from(
      text.slice(from, body.end).matchAll(breakAfterArrow),
      (match) => gap(from + match.index, from + match.index + match[0].length, " ")
    )
    return { edits, opens: true, isOneLine: true, hangs: "no" }
  }
  const hasBrokenHead = !!body.literal && isMultiline(applyEdits(text, head, body.literal.head))
  const isFixed = !arrow || arrow.value.end !== body.end || text.slice(arrow.end, arrow.value.start).trim() !== ""
  if (isFixed || arrow.kind !== "expression") {
    const isCurriedWithoutBlock = arrow?.kind === "function" && !firstLine(joined).endsWith("{")
    const mayHug = layout.formatter === "dprint" || !hasBrokenHead && !isCurriedWithoutBlock
    const opens = mayHug && fits(layout, lead + firstLine(code) + (isMultiline(code) ? "" : tail))
    const brace = !isFixed && arrow.kind === "bracketed" && !hasBrokenHead
      ? [gap(arrow.end, arrow.value.start, " ")]
      : []
    const edits = shifted(body, oldIndent, indent).filter(({ start }) =>
      !brace.some((each) => each.start < start && start <= each.end)
    )
    return { edits: [...brace, ...edits], opens, isOneLine: opens && !isMultiline(code), hangs: "no" }
  }

  const opening = applyEdits(text, head, { start: body.start, end: arrow.end })
  const value = slice(text, arrow.value)
  const lastLine = isMultiline(opening) ? opening.slice(lineStart(opening, opening.length)) : lead + opening
  const wasHanging = isMultiline(text.slice(arrow.end, arrow.value.start))
  const startsOnLine = fits(layout, `${lastLine} ${firstLine(value)}${isMultiline(value) ? "" : tail}`)
  const joins = startsOnLine && (!isMultiline(value) || !wasHanging && layout.formatter === "dprint")
  const valueIndent = joins ? indent : indent + layout.indent
  const hanging = startsOnLine || isMultiline(opening) ? "as-a-block" : "for-its-width"
  return {
    edits: [
      ...shifted({ start: body.start, end: arrow.end }, oldIndent, indent),
      gap(arrow.end, arrow.value.start, joins ? " " : `\n${valueIndent}`),
      ...shifted(arrow.value, wasHanging ? indentationAt(text, arrow.value.start) : oldIndent, valueIndent)
    ],
    opens: fits(layout, lead + firstLine(opening)) && (layout.formatter === "dprint" || !hasBrokenHead),
    isOneLine: false,
    hangs: joins ? "no" : hanging
  }
}

/** Lays out the arguments of a call whose `(` follows `lead`, on a line that is indented by `indent`. */
export const layOutArguments = (
  site: Site,
  head: ReadonlyArray<Edit>,
  lead: string,
  indent: string,
  layout: Layout
): Array<Edit> => {
  const { body, dispatch, list, span, text } = site
  if (!list.canReflow) return []
  const tail = text.slice(span.end - 1, lineEnd(text, span.end)).replace(/\s*\/\/.*/, "")
  const comma = layout.trailingCommas ? "," : ""
  const around = (before: string, between: string, after: string) => [
    gap(list.open + 1, dispatch.start, before),
    gap(dispatch.end, body.start, between),
    gap(body.end, span.end - 1, after)
  ]
  const inner = indent + layout.indent
  const hugged = placeBody(site, head, `${lead}(${dispatch.code ?? slice(text, dispatch)}, `, indent, tail, layout)
  const expanded = placeBody(site, head, inner, inner, comma, layout)

  const wasExpanded = isMultiline(text.slice(list.open, dispatch.start))
  const hugs = hugged.isOneLine || hugged.opens && !expanded.isOneLine && (layout.formatter === "prettier"
    ? body.literal !== undefined && !dispatch.isFunction
    : !wasExpanded && hugged.hangs !== "for-its-width")
  if (!hugs) return [...around(`\n${inner}`, `,\n${inner}`, `${comma}\n${indent}`), ...expanded.edits]
  return [
    ...around("", ", ", hugged.hangs !== "no" && layout.formatter === "prettier" ? `${comma}\n${indent}` : ""),
    ...hugged.edits
  ]
}
