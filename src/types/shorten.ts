import { bisect } from "../text/bisect.ts"
import { childrenOf, type Kind, leaf, mapChildren, type Type } from "./type.ts"

// Makes a type short enough for a message. It leaves whole parts out, and first those that tell a reader least.

const gap = leaf("literal", "…")

/** Their children may come in any order. */
const unordered: ReadonlySet<Kind> = new Set(["union", "intersection", "object"])

/** Whether the type can be read without that child. It cannot without its own name, or the label of a member. */
const canSpare = ({ kind }: Type, index: number): boolean =>
  !["qualified", "query", "infer", "type-parameter"].includes(kind) &&
  (index > 0 || !["reference", "import", "member", "parameter"].includes(kind))

const sharedLength = (a: string, b: string): number => {
  let length = 0
  while (length < a.length && a[length] === b[length]) length++
  return length
}

/** Each child of `type`, with the part of `other` that it is to be compared with. */
const pairsOf = (type: Type, other: Type | undefined): Array<readonly [Type, Type | undefined]> => {
  const theirs = other?.kind === type.kind ? childrenOf(other) : other && type.kind === "union" ? [other] : []
  const children = childrenOf(type)
  if (!unordered.has(type.kind)) return children.map((child, index) => [child, theirs[index]])
  const byText = new Map(theirs.map((each) => [each.text, each]))
  return children.map((child) => [child, byText.get(child.text) ?? mostAlike(child, theirs)])
}

const mostAlike = ({ text }: Type, candidates: ReadonlyArray<Type>): Type | undefined =>
  candidates.reduce<Type | undefined>(
    (best, each) => sharedLength(each.text, text) > sharedLength(best?.text ?? "", text) ? each : best,
    undefined
  )

/** The parts that can go, in that order: those that the `other` type has too, and then the rest from the end. */
const spareParts = (whole: Type, other: Type | undefined): Array<Type> => {
  const [shared, own]: [Array<Type>, Array<Type>] = [[], []]
  const visit = (type: Type, theirs: Type | undefined, leadsToFirstDifference: boolean): void => {
    let isFirst = leadsToFirstDifference
    for (const [index, [child, twin]] of pairsOf(type, theirs).entries()) {
      if (!canSpare(type, index)) continue
      if (twin?.text === child.text) {
        shared.push(child)
        continue
      }
      if (!isFirst) own.push(child)
      visit(child, twin, isFirst)
      isFirst = false
    }
  }
  visit(whole, other?.kind === "union" && whole.kind !== "union" ? mostAlike(whole, childrenOf(other)) : other, true)
  return [...shared.sort((a, b) => b.text.length - a.text.length), ...own.reverse()]
}

const without = (type: Type, parts: ReadonlySet<Type>): Type =>
  parts.has(type) ? gap : mapChildren(type, (child) => without(child, parts))

/** The text of a type that is on one line, in `most` characters if that can be done. Where it differs from `other` stays. */
export const shortened = (type: Type, most: number, other?: Type): string => {
  if (type.text.length <= most) return type.text
  const parts = spareParts(type, other)
  const textWithout = (count: number) =>
    without(type, new Set(parts.slice(0, count))).text.replace(/…(?:(?:;| \|| &) …)+/g, "…")
  return textWithout(bisect([...parts.keys()], (count) => textWithout(count).length > most))
}
