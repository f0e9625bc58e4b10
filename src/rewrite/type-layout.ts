import { indented, isMultiline } from "../text/lines.ts"
import { compact, staysOpen } from "../types/flatten.ts"
import { allParameters, labelOf, mapTypes, printSignature, type Signature } from "../types/signature.ts"
import { asWritten, childrenOf, keyword, someNode, type Type } from "../types/type.ts"
import { fits, type Style } from "./style.ts"

// Breaks types into lines as Prettier and dprint do. Lines end in "\n" here.

/** The lines of a list that is broken, between its brackets. */
const broken = (items: ReadonlyArray<string>, indent: string, style: Style, trailingComma: boolean): string =>
  `${items.map((item) => `\n${indent}${style.indent}${item}`).join(",")}${trailingComma ? "," : ""}\n${indent}`

/** Formatters break a union with one of these in it in other ways. */
const isIntricate = (type: Type): boolean => someNode(type, ({ kind }) => kind === "function" || kind === "conditional")

/** A type that follows `lead` on its line, and is followed by `tail`. The author's own breaks are the second choice. */
const layOutType = (type: Type, lead: string, tail: string, indent: string, style: Style): string => {
  const short = asWritten(compact(type))
  if (staysOpen(type) || fits(style, lead + short + tail)) return indented(short, indent)
  if (isMultiline(asWritten(type))) return indented(asWritten(type), indent)
  const inner = indent + style.indent
  const children = childrenOf(type)
  if (type.kind === "union" && !isIntricate(type)) {
    const members = children.map(({ text }) => text)
    // A type that begins its own line needs no break in front of its first member.
    return lead === indent
      ? `| ${members.join(`\n${indent}| `)}`
      : members.map((member) => `\n${inner}| ${member}`).join("")
  }
  if (type.kind !== "reference") return type.text
  const items = children.slice(1).map((item) => layOutType(item, inner, ",", inner, style))
  return `${children[0]!.text}<${broken(items, indent, style, false)}>`
}

/** `text` after a colon or an arrow. */
const spaced = (text: string): string => text.startsWith("\n") ? text : ` ${text}`

/** A signature that starts a line at `indent`, or follows `lead` there. */
export const layOutSignature = (
  signature: Signature,
  arrow: " =>" | ":",
  indent: string,
  tail: string,
  style: Style,
  lead = indent
): string => {
  const short = mapTypes(signature, compact)
  const whole = printSignature(short, arrow)
  const head = printSignature({ ...short, result: keyword("") }, arrow)
  if (!isMultiline(head) && fits(style, lead + whole + tail)) return indented(whole, indent)

  const inner = indent + style.indent
  const generics = signature.typeParameters.map(({ declaration }) => {
    const { text } = compact(declaration)
    return indented(fits(style, `${inner}${text},`) ? text : declaration.text, inner)
  })
  const inline = generics.length > 0 ? `<${generics.join(", ")}>` : ""
  const typeParameters = !isMultiline(inline) && fits(style, `${lead}${inline}(`)
    ? inline
    : `<${broken(generics, indent, style, style.trailingCommas)}>`
  const parameters = allParameters(signature).map((parameter) => {
    const label = labelOf(parameter)
    return label + spaced(layOutType(parameter.type, `${inner}${label} `, ",", inner, style))
  })
  const trailingComma = style.trailingCommas && !signature.parameters.at(-1)?.rest
  const close = `${indent})${arrow} `
  const result = signature.curried && signature.result.text === printSignature(signature.curried)
    ? layOutSignature(signature.curried, " =>", indent, tail, style, close)
    : layOutType(signature.result, close, tail, indent, style)
  const list = parameters.length > 0 ? broken(parameters, indent, style, trailingComma) : ""
  return `${typeParameters}(${list})${arrow}${spaced(result)}`
}

/** `{ … }` with an overload on each line, below its `comments`. */
export const layOutOverloads = (
  overloads: ReadonlyArray<Signature>,
  indent: string,
  style: Style,
  comments: ReadonlyArray<ReadonlyArray<string>> = []
): string => {
  const inner = indent + style.indent
  const end = style.semicolons ? ";" : ""
  const lines = overloads.flatMap((each, index) => [
    ...comments[index]?.map((comment) => indented(comment, inner)) ?? [],
    layOutSignature(each, ":", inner, end, style) + end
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
  style: Style,
  withComments?: (lines: string) => string | undefined
): string | undefined => {
  const inline = types.map((type) =>
    typeof type === "string" ? type : type.length === 1 ? printSignature(mapTypes(type[0]!, compact)) : "\n"
  ).join(", ")
  if (!withComments && !inline.includes("\n") && fits(style, `${lead}<${inline}>(`)) return `<${inline}>`
  const inner = indent + style.indent
  const linesOf = (type: TypeArgument, tail: string) => {
    if (typeof type === "string") return inner + type + tail
    const code = type.length === 1
      ? layOutSignature(type[0]!, " =>", inner, tail, style)
      : layOutOverloads(type, inner, style)
    return inner + code + tail
  }
  const second = withComments ? withComments(linesOf(types[1], "")) : linesOf(types[1], "")
  return second && `<\n${linesOf(types[0], ",")}\n${second}\n${indent}>`
}
