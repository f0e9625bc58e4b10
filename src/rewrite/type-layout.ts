import { allParameters, mapTypes, printParameter, printSignature, type Signature } from "../sites/signature.ts"
import { flatten, staysOpen } from "../sites/type-text.ts"
import { fits, type Style } from "./style.ts"

// Breaks types into lines as Prettier and dprint do. Lines end in "\n" here.

export const indented = (text: string, indent: string): string => text.replace(/\n(?!\n)/g, `\n${indent}`)

/** The one-line form, unless the author left an object type open. */
const compact = (type: string): string => staysOpen(type) ? type : flatten(type)

/** The lines of a list that is broken, between its brackets. */
const broken = (items: ReadonlyArray<string>, indent: string, style: Style, trailingComma: boolean): string =>
  `${items.map((item) => `\n${indent}${style.indent}${item}`).join(",")}${trailingComma ? "," : ""}\n${indent}`

/** Splits at the `separator`s that no bracket encloses. */
const splitTopLevel = (type: string, separator: string): Array<string> => {
  const parts = [""]
  let depth = 0
  for (const token of type.match(/"[^"]*"|'[^']*'|`[^`]*`|=>|, | \| |[^]/g) ?? []) {
    depth += "<([{".includes(token) ? 1 : ">)]}".includes(token) ? -1 : 0
    if (depth === 0 && token === separator) parts.push("")
    else parts[parts.length - 1] += token
  }
  return parts
}

/** A type that follows `lead` on its line, and is followed by `tail`. The author's own breaks are the second choice. */
const layOutType = (type: string, lead: string, tail: string, indent: string, style: Style): string => {
  const short = compact(type)
  if (staysOpen(type) || fits(style, lead + short + tail)) return indented(short, indent)
  if (type.includes("\n")) return indented(type, indent)
  const inner = indent + style.indent
  const members = splitTopLevel(type, " | ")
  if (members.length > 1 && !/=>|\bextends\b/.test(type)) {
    // A type that begins its own line needs no break in front of its first member.
    return lead === indent
      ? `| ${members.join(`\n${indent}| `)}`
      : members.map((member) => `\n${inner}| ${member}`).join("")
  }
  const [, name, list] = /^([\w$.]+)<(.*)>$/.exec(type) ?? []
  if (!name || !list || splitTopLevel(type, " ").length > 1) return type
  const items = splitTopLevel(list, ", ").map((item) => layOutType(item, inner, ",", inner, style))
  return `${name}<${broken(items, indent, style, false)}>`
}

/** A signature that starts a line at `indent`, or follows `lead` there. */
const layOutSignature = (
  signature: Signature,
  arrow: " => " | ": ",
  indent: string,
  tail: string,
  style: Style,
  lead = indent
): string => {
  const short = mapTypes(signature, compact)
  const whole = printSignature(short, arrow).replace(/ \n/g, "\n")
  const head = printSignature({ ...short, result: "" }, arrow)
  if (!head.includes("\n") && fits(style, lead + whole + tail)) return indented(whole, indent)

  const inner = indent + style.indent
  const generics = signature.typeParameters.map(({ text }) =>
    indented(fits(style, `${inner}${compact(text)},`) ? compact(text) : text, inner)
  )
  const inline = generics.length > 0 ? `<${generics.join(", ")}>` : ""
  const typeParameters = !inline.includes("\n") && fits(style, `${lead}${inline}(`)
    ? inline
    : `<${broken(generics, indent, style, style.trailingCommas)}>`
  const parameters = allParameters(signature).map((parameter) => {
    const label = printParameter({ ...parameter, type: "" })
    return printParameter({ ...parameter, type: layOutType(parameter.type, inner + label, ",", inner, style) })
  })
  const trailingComma = style.trailingCommas && !signature.parameters.at(-1)?.rest
  const close = `${indent})${arrow}`
  const result = signature.curried && arrow === ": " && signature.result === printSignature(signature.curried)
    ? layOutSignature(signature.curried, " => ", indent, tail, style, close)
    : layOutType(signature.result, close, tail, indent, style)
  const list = parameters.length > 0 ? broken(parameters, indent, style, trailingComma) : ""
  return `${typeParameters}(${list})${result.startsWith("\n") ? arrow.trimEnd() : arrow}${result}`
}

/** `{ … }` with an overload on each line. */
export const layOutOverloads = (overloads: ReadonlyArray<Signature>, indent: string, style: Style): string => {
  const inner = indent + style.indent
  const end = style.semicolons ? ";" : ""
  return `{${
    overloads.map((each) => `\n${inner}${layOutSignature(each, ": ", inner, end, style)}${end}`).join("")
  }\n${indent}}`
}

/** A name, one signature, or several overloads. */
export type TypeArgument = string | ReadonlyArray<Signature>

/** `<A, B>` after `lead`, on one line if the opening parenthesis still fits. */
export const layOutTypeArguments = (
  types: ReadonlyArray<TypeArgument>,
  lead: string,
  indent: string,
  style: Style
): string => {
  const inline = types.map((type) =>
    typeof type === "string" ? type : type.length === 1 ? printSignature(mapTypes(type[0]!, compact)) : "\n"
  ).join(", ")
  if (!inline.includes("\n") && fits(style, `${lead}<${inline}>(`)) return `<${inline}>`
  const inner = indent + style.indent
  const items = types.map((type, index) =>
    typeof type === "string"
      ? type
      : type.length === 1
      ? layOutSignature(type[0]!, " => ", inner, index < types.length - 1 ? "," : "", style)
      : layOutOverloads(type, inner, style)
  )
  return `<${broken(items, indent, style, false)}>`
}
