import type { Site } from "../../sites/site.ts"
import { codeSpan } from "../../text/code-span.ts"
import { flatten } from "../../types/flatten.ts"
import { probeOnlyPrefix, unqualified } from "../../types/names.ts"
import { isPattern, mapTypes, printSignature, type Signature } from "../../types/signature.ts"
import type { DataLast } from "../../types/styles.ts"
import { branch, childAfter, leaf, mapTree, type Type } from "../../types/type.ts"

// How messages show calls and types. A message says what goes wrong and then what to do, in 300 characters at most.

/** `self`, or `{…}` for a pattern, or `rest[1]`. */
export const argumentName = ({ parameters }: Signature, index: number): string => {
  const parameter = parameters[index] ?? parameters.at(-1)!
  if (parameter.rest) return `${parameter.name}[${index - parameters.length + 1}]`
  return isPattern(parameter) ? "{…}" : parameter.name
}

const argumentNames = (signature: Signature, count = signature.parameters.length): string =>
  Array.from({ length: count }, (_, index) => argumentName(signature, index)).join(", ")

export const clipped = (text: string, most: number): string => text.length > most ? `${text.slice(0, most - 1)}…` : text

export const quoted = (code: string, most = 60): string => codeSpan(clipped(code, most))

/** `f(self, n)`, with the first `count` arguments. */
export const dataFirstCall = ({ name }: Pick<Site, "name">, overload: Signature, count?: number): string =>
  quoted(`${name}(${argumentNames(overload, count)})`)

/** `f(n)(self)`, with the first `count` arguments. */
export const dataLastCall = ({ name }: Pick<Site, "name">, overload: DataLast, count?: number): string =>
  quoted(`${name}(${argumentNames(overload, count)})(${argumentNames(overload.curried)})`)

/** Without the paths and the namespaces in front of its names. */
const plainText = (type: Type): string => {
  const withoutPath = (node: Type) =>
    branch("other", node.parts.slice(node.parts.indexOf(childAfter(node, ".") ?? node.parts[0]!)))
  const local = unqualified(mapTree(type, (node) => node.kind === "import" ? withoutPath(node) : node))
  const short = mapTree(local, (node) => node.kind === "label" ? leaf("label", node.text.split(".").at(-1)!) : node)
  return flatten(short).text.replaceAll(probeOnlyPrefix, "")
}

export const shown = (type: Type, most?: number): string => quoted(plainText(type), most)

/** Two types that differ. If they are too long, what they begin with alike goes first. */
export const contrasted = (a: Type, b: Type, most: number): [string, string] => {
  const [first, second] = plainText(a) === plainText(b) ? [a.text, b.text] : [plainText(a), plainText(b)]
  let shared = 0
  while (shared < first.length && first[shared] === second[shared]) shared++
  const skipped = Math.max(first.length, second.length) > most && shared > most / 2 ? shared - Math.floor(most / 4) : 0
  const show = (text: string) => quoted(skipped > 0 ? `…${text.slice(skipped)}` : text, most)
  return [show(first), show(second)]
}

const longestMessage = 300

/** The message with its types as long as will fit. */
export const fitted = (message: (most: number) => string): string =>
  [70, 50, 36, 24].map(message).find(({ length }) => length <= longestMessage) ?? clipped(message(16), longestMessage)

export const listed = (items: ReadonlyArray<string>): string =>
  items.length > 3
    ? `${items.slice(0, 2).join(", ")} and ${items.length - 2} more`
    : new Intl.ListFormat("en-GB").format(items)

/** Whole, for a finding's detail. */
export const spelledOut = (signature: Signature): string => printSignature(mapTypes(signature, flatten))
