import type { Site } from "../../sites/site.ts"
import { codeSpan } from "../../text/code-span.ts"
import { flatten } from "../../types/flatten.ts"
import { probeOnlyPrefix } from "../../types/names.ts"
import { parseType } from "../../types/read.ts"
import { shortened } from "../../types/shorten.ts"
import { isPattern, mapTypes, printSignature, type Signature } from "../../types/signature.ts"
import type { DataLast } from "../../types/styles.ts"
import { applied, branch, childrenOf, mapTree, type Type } from "../../types/type.ts"

// How messages show calls and types. A message says what goes wrong and then what to do, in 300 characters at most.

/** `self`, or `{…}` for a pattern, or `rest[1]`. */
export const argumentName = ({ parameters }: Signature, index: number): string => {
  const parameter = parameters[index] ?? parameters.at(-1)!
  if (parameter.rest) return `${parameter.name}[${index - parameters.length + 1}]`
  return isPattern(parameter) ? "{…}" : parameter.name
}

const argumentNames = (signature: Signature, count = signature.parameters.length): string =>
  Array.from({ length: count }, (_, index) => argumentName(signature, index)).join(", ")

const clipped = (text: string, most: number): string => text.length > most ? `${text.slice(0, most - 1)}…` : text

export const quoted = (code: string, most = 60): string => codeSpan(clipped(code, most))

/** `f(self, n)`, with the first `count` arguments. */
export const dataFirstCall = ({ name }: Pick<Site, "name">, overload: Signature, count?: number): string =>
  quoted(`${name}(${argumentNames(overload, count)})`)

/** `f(n)(self)`, with the first `count` arguments. */
export const dataLastCall = ({ name }: Pick<Site, "name">, overload: DataLast, count?: number): string =>
  quoted(`${name}(${argumentNames(overload, count)})(${argumentNames(overload.curried)})`)

/** No name or literal that anybody reads is longer. */
const longestWord = 60

/** Without paths, and without the repeat in `Effect.Effect`. The checker spells out each `never` that is a default. */
const plain = (type: Type): Type =>
  flatten(mapTree(type, (node) => {
    const children = childrenOf(node)
    if (node.kind === "import") {
      return branch("reference", node.parts.slice(node.parts.indexOf(children[1] ?? children[0]!)))
    }
    if (node.kind === "qualified") return children[0]!.text === children[1]!.text ? children[1]! : node
    if (node.parts.length === 0) {
      const text = node.kind === "label" ? node.text.replace(/^(\w+)\.\1\b/, "$1") : node.text
      return { ...node, text: clipped(text.replaceAll(probeOnlyPrefix, ""), longestWord) }
    }
    const needed = children.findLastIndex(({ text }, index) => index < 2 || text !== "never") + 1
    const hasDefaults = node.kind === "reference" && children.length > 3 && needed < children.length
    return hasDefaults ? applied(children[0]!.text, children.slice(1, needed)) : node
  }))

export const shown = (type: Type, most = 60): string => codeSpan(shortened(plain(type), most))

/** Two types that differ. If they are too long, what they have in common goes first. */
export const contrasted = (a: Type, b: Type, most: number): [string, string] => {
  const [first, second] = plain(a).text === plain(b).text ? [flatten(a), flatten(b)] : [plain(a), plain(b)]
  return [codeSpan(shortened(first, most, second)), codeSpan(shortened(second, most, first))]
}

/** What the compiler says, with each type that it quotes made short. It may have cut one off itself. */
export const shownCause = (cause: string, most: number): string =>
  cause.replace(/(?<!\w)'(.*?)(?:'(?!\w)|…)/g, (whole, text: string) => {
    if (text.length <= most && whole.endsWith("'")) return whole
    const type = whole.endsWith("'") && !text.includes("...") ? parseType(text) : undefined
    return `'${type ? shortened(plain(type), most) : "…"}'${whole.endsWith("'") ? "" : "."}`
  }).replace(/\.?$/, ".")

const longestMessage = 300

/** The message with its types as long as will fit. Only a long list of names makes it longer. */
export const fitted = (message: (most: number) => string): string =>
  [70, 50, 36, 24].map(message).find(({ length }) => length <= longestMessage) ?? message(16)

export const listedInFull = (items: ReadonlyArray<string>, type: Intl.ListFormatType = "conjunction"): string =>
  new Intl.ListFormat("en-GB", { type }).format(items)

export const listed = (items: ReadonlyArray<string>, type?: Intl.ListFormatType): string =>
  items.length > 3 ? `${items.slice(0, 2).join(", ")} and ${items.length - 2} more` : listedInFull(items, type)

/** Whole, for a finding's detail. */
export const spelledOut = (signature: Signature): string => printSignature(mapTypes(signature, flatten))
