import { indented, isMultiline } from "../text/lines.ts"
import { compact, staysOpen } from "../types/flatten.ts"
import { allParameters, labelOf, mapTypes, printSignature, type Signature } from "../types/signature.ts"
import { asWritten, childrenOf, keyword, someNode, type Type } from "../types/type.ts"
import { fits, type Layout } from "./layout.ts"

// Breaks types into lines as Prettier and dprint do. Lines end in "\n" here.

/** The lines of a list that is broken, between its brackets. */
const broken = (items: ReadonlyArray<string>, indent: string, layout: Layout, trailingComma: boolean): string =>
  `${items.map((item) => `\n${indent}${layout.indent}${item}`).join(",")}${trailingComma ? "," : ""}\n${indent}`

/** Formatters break a union with one of these in it in other ways. */
const isIntricate = (type: Type): boolean => someNode(type, ({ kind }) => kind === "function" || kind === "conditional")

/** A type that follows `lead` on its line, and is followed by `tail`. The author's own breaks are the second choice. */
const layOutType = (type: Type, lead: string, tail: string, indent: string, layout: Layout): string => {
  const short = asWritten(compact(type))
  if (staysOpen(type) || fits(layout, lead + short + tail)) return indented(short, indent)
  if (isMultiline(asWritten(type))) return indented(asWritten(type), indent)
  const inner = indent + layout.indent
  const children = childrenOf(type)
  if (type.kind === "union" && !isIntricate(type)) {
    const members = children.map(({ text }) => text)
    // A type that begins its own line needs no break in front of its first member.
    return lead === indent
      ? `| ${members.join(`\n${indent}| `)}`
      : members.map((member) => `\n${inner}| ${member}`).join("")
  }
  if (type.kind !== "reference") return type.text
  const items = children.slice(1).map((item) => layOutType(item, inner, ",", inner, layout))
  return `${children[0]!.text}<${broken(items, indent, layout, false)}>`
}

/** `text` after a colon or an arrow. */
const spaced = (text: string): string => text.startsWith("\n") ? text : ` ${text}`

/** A signature that starts a line at `indent`, or follows `lead` there. The first `openLists` of parameters have a line for each, even if they fit on one. */
export const layOutSignature = (
  signature: Signature,
  arrow: " =>" | ":",
  indent: string,
  tail: string,
  layout: Layout,
  { lead = indent, openLists = 0 } = {}
): string => {
  const short = mapTypes(signature, compact)
  const whole = printSignature(short, arrow)
  const head = printSignature({ ...short, result: keyword("") }, arrow)
  if (openLists <= 0 && !isMultiline(head) && fits(layout, lead + whole + tail)) return indented(whole, indent)

  const inner = indent + layout.indent
  const generics = signature.typeParameters.map(({ declaration }) => {
    const { text } = compact(declaration)
    return indented(fits(layout, `${inner}${text},`) ? text : declaration.text, inner)
  })
  const inline = generics.length > 0 ? `<${generics.join(", ")}>` : ""
  const typeParameters = !isMultiline(inline) && fits(layout, `${lead}${inline}(`)
    ? inline
    : `<${broken(generics, indent, layout, layout.trailingCommas)}>`
  const parameters = allParameters(signature).map((parameter) => {
    const label = labelOf(parameter)
    return label + spaced(layOutType(parameter.type, `${inner}${label} `, ",", inner, layout))
  })
  const trailingComma = layout.trailingCommas && !signature.parameters.at(-1)?.rest
  const close = `${indent})${arrow} `
  const result = signature.curried && signature.result.text === printSignature(signature.curried)
    ? layOutSignature(signature.curried, " =>", indent, tail, layout, { lead: close, openLists: openLists - 1 })
    : layOutType(signature.result, close, tail, indent, layout)
  const list = parameters.length > 0 ? broken(parameters, indent, layout, trailingComma) : ""
  return `${typeParameters}(${list})${arrow}${spaced(result)}`
}

/** `{ … }` with an overload on each line, below its `comments`. */
export const layOutOverloads = (
  overloads: ReadonlyArray<Signature>,
  indent: string,
  layout: Layout,
  notes: ReadonlyArray<{ readonly comments: ReadonlyArray<string>; readonly openLists: number }> = []
): string => {
  const inner = indent + layout.indent
  const end = layout.semicolons ? ";" : ""
  const lines = overloads.flatMap((each, index) => [
    ...notes[index]?.comments.map((comment) => indented(comment, inner)) ?? [],
    layOutSignature(each, ":", inner, end, layout, notes[index]) + end
  ])
  return `{${lines.map((line) => `\n${inner}${line}`).join("")}\n${indent}}`
}

/** A name, one signature, or several overloads. */
export type TypeArgument = string | ReadonlyArray<Signature>

/**
 * `<A, B>` after `lead`, on one line if the opening parenthesis still fits. `withComments` puts comments among the lines
 * of `B`, which then always has lines of its own.
 */
export const layOutTypeArguments = (
  types: readonly [TypeArgument, TypeArgument],
  lead: string,
  indent: string,
  layout: Layout,
  withComments?: (lines: string) => string | undefined
): string | undefined => {
  const inline = types.map((type) =>
    typeof type === "string" ? type : type.length === 1 ? printSignature(mapTypes(type[0]!, compact)) : "\n"
  ).join(", ")
  if (!withComments && !inline.includes("\n") && fits(layout, `${lead}<${inline}>(`)) return `<${inline}>`
  const inner = indent + layout.indent
  const linesOf = (type: TypeArgument, tail: string) => {
    if (typeof type === "string") return inner + type + tail
    const code = type.length === 1
      ? layOutSignature(type[0]!, " =>", inner, tail, layout)
      : layOutOverloads(type, inner, layout)
    return inner + code + tail
  }
  const second = withComments ? withComments(linesOf(types[1], "")) : linesOf(types[1], "")
  return second && `<\n${linesOf(types[0], ",")}\n${second}\n${indent}>`
}
