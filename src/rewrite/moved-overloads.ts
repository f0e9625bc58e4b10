import type { Site, WrittenType } from "../sites/site.ts"
import { commentSpansIn } from "../syntax/traverse.ts"
import { applyEdits, overlaps, type Span } from "../text/edit.ts"
import { beginsLine, indentationAt, indented, isMultiline, lineEnd, lineStart } from "../text/lines.ts"
import type { Signature } from "../types/signature.ts"
import { fits, type Layout } from "./layout.ts"
import { layOutSignature } from "./type-layout.ts"

// The type arguments of the signatures style: each overload as its author wrote it, with its comments. Lines end in
// "\n" here, and are indented as if the first were not.

interface Overload {
  readonly signature: Signature
  /** The comments in front of it, with the line break or the space that follows them. */
  readonly above: string
  /** The comments after it on its line, and after the last overload all the others. */
  readonly after: string
  readonly followsEmptyLine: boolean
  /** Where it is written as a member of an object type. */
  readonly span: Span | undefined
}

const dedented = (code: string, indent: string): string => code.replace(/\r\n?/g, "\n").replaceAll(`\n${indent}`, "\n")

/** The members of `{ … }`, among which all the comments between its braces are shared out. */
const membersOf = (text: string, literal: WrittenType, signatures: ReadonlyArray<Signature>): Array<Overload> => {
  let from = literal.start + 1
  return signatures.map((signature, index) => {
    const span = signature.node!.span!
    const indent = indentationAt(text, span.start)
    const next = signatures[index + 1]?.node!.span!.start
    const end = ";,".includes(text[span.end]!) ? span.end + 1 : span.end
    const beside = commentSpansIn(text, { start: end, end: next ?? literal.end - 1 })
      .filter(({ start }) => next === undefined || start < lineEnd(text, end) && next > lineEnd(text, end))
    const gap = text.slice(from, span.start)
    from = beside.at(-1)?.end ?? end
    return {
      signature,
      span,
      above: dedented(gap.trimStart(), indent),
      after: dedented(text.slice(end, from), indent),
      followsEmptyLine: /^[ \t\r]*\n\s*\n/.test(gap)
    }
  })
}

const overloadsOf = ({ declaration: { type }, overloads, text }: Site): Array<Overload> =>
  type?.type.kind === "object"
    ? membersOf(text, type, overloads.inOrder!)
    : overloads.written.map((signature) => ({
      signature,
      above: "",
      after: "",
      followsEmptyLine: false,
      span: undefined
    }))

/** The author's text, with `arrow` in front of its result. */
const asWritten = (text: string, { parameters, result }: Signature, span: Span, arrow: " =>" | ":"): string => {
  const gap = { start: parameters.at(-1)?.type.span?.end ?? span.start, end: result.span!.start }
  const blanks = commentSpansIn(text, gap).map((each) => ({ ...each, text: " ".repeat(each.end - each.start) }))
  const colon = gap.start + applyEdits(text, blanks, gap).lastIndexOf(":")
  const code = applyEdits(text, [{ start: colon, end: colon + 1, text: arrow }], span)
  return dedented(code, indentationAt(text, span.start))
}

/** An overload on lines that are indented by `indent`. It is laid out anew only if it no longer fits them. */
const layOut = (site: Site, overload: Overload, arrow: " =>" | ":", tail: string, indent: string, layout: Layout) => {
  const { above, after, signature, span } = overload
  const narrower = { ...layout, width: layout.width - indent.replaceAll("\t", "  ").length }
  const written = span && asWritten(site.text, signature, span, arrow)
  const isFixed = span && (commentSpansIn(site.text, span).length > 0 ||
    site.lintComments.some(({ covers, isForLine }) => isForLine && overlaps(covers, span)))
  const fitsIn = (width: Layout, code: string) => code.split("\n").every((line) => fits(width, line))
  const wasTooLong = span &&
    !fitsIn(layout, site.text.slice(lineStart(site.text, span.start), span.end).replaceAll("\r", ""))
  const stays = written && (isFixed || wasTooLong || fitsIn(narrower, written + tail))
  return above + (stays ? written : layOutSignature(signature, arrow, "", tail, narrower)) + tail + after
}

/** Only an object type can hold several overloads, or show an editor the documentation of one. */
const needsBraces = ([first, second]: ReadonlyArray<Overload>): boolean => !!second || first!.above.includes("/**")

const inBraces = (site: Site, group: ReadonlyArray<Overload>, indent: string, layout: Layout): string => {
  const members = group.map((overload, index) => {
    const { followsEmptyLine, span } = overload
    const own = span && beginsLine(site.text, span.start) ? /^[;,]?/.exec(site.text[span.end]!)![0] : undefined
    const code = layOut(site, overload, ":", own ?? (layout.semicolons ? ";" : ""), indent + layout.indent, layout)
    return `${followsEmptyLine && index > 0 ? "\n" : ""}\n${code}`
  })
  return `{${indented(members.join(""), layout.indent)}\n}`
}

/** `<DataLast, DataFirst>` after `lead`, on a line that is indented by `indent`. */
export const layOutMovedOverloads = (site: Site, lead: string, indent: string, layout: Layout): string => {
  const overloads = overloadsOf(site)
  const groups = [overloads.slice(0, -1), overloads.slice(-1)]
  // dprint lets two object types open and close on the lines of the call, so their members stay where they are.
  if (layout.formatter === "dprint" && groups.every(needsBraces)) {
    return indented(`<${groups.map((group) => inBraces(site, group, indent, layout)).join(", ")}>`, indent)
  }
  const inner = indent + layout.indent
  const items = groups.map((group, index) => {
    const tail = index === 0 ? "," : ""
    return needsBraces(group)
      ? inBraces(site, group, inner, layout) + tail
      : layOut(site, group[0]!, " =>", tail, inner, layout)
  })
  const inline = `<${items.join(" ")}>`
  const staysOpen = overloads.some(({ after }) => after !== "") || isMultiline(inline)
  return !staysOpen && fits(layout, `${lead}${inline}(`)
    ? inline
    : `<${indented(`\n${items.join("\n")}`, inner)}\n${indent}>`
}
