import { isMultiline } from "../text/lines.ts"
import { branch, mapTree, someNode, type Type } from "./type.ts"

const joinLines = (gap: string, separator: string): string =>
  gap
    .replace(/,?\s*\n\s*(?=[>)\]])|(?<=[<([])\s*\n\s*/g, "")
    .replace(/[;,]?\s*\n\s*(?=\})/g, " ")
    .replace(/\s*\n\s*/g, separator)

/** On one line. The members of an object type need their separators for that, so it gains them. */
export const flatten = (type: Type): Type => {
  const isLed = (type.kind === "union" || type.kind === "intersection") && typeof type.parts[0] === "string"
  if (!isLed && !type.text.includes("\n") || type.parts.length === 0) {
    return type.lead ? { ...type, lead: undefined } : type
  }
  const parts = type.parts.slice(isLed ? 1 : 0).map((part) =>
    typeof part === "string"
      ? joinLines(part, type.kind === "object" && part.trim() === "" ? "; " : " ")
      : flatten(part)
  )
  return branch(type.kind, parts)
}

const hasBraces = ({ kind }: Type): boolean => kind === "object" || kind === "mapped"

/** Formatters keep an object type open if its author broke the line after the brace. */
export const staysOpen = (type: Type): boolean =>
  type.text.includes("\n") && someNode(type, (node) => hasBraces(node) && isMultiline(node.parts[0] as string))

/** The one-line form, unless the author left an object type open. */
export const compact = (type: Type): Type => staysOpen(type) ? type : flatten(type)

/** The checker ends the last member of an object type with a semicolon, and people do not. */
export const withoutLastSemicolons = (type: Type): Type =>
  mapTree(
    type,
    (node) => hasBraces(node) && node.parts.at(-1) === "; }" ? branch(node.kind, node.parts.with(-1, " }")) : node
  )
