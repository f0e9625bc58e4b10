import { declaredName } from "./names.ts"
import { childrenOf, isKeyword, mapChildren, mapTree, nodesOf, type Type } from "./type.ts"

const collator = new Intl.Collator("en", { numeric: true })

/** Puts the members of each union in one order: `string | "a" | E | Failure | undefined`, where it declares `E`. */
export const withSortedUnions = (type: Type): Type => {
  const typeParameters = nodesOf(type).filter(({ kind }) => kind === "type-parameter").map(declaredName)
  const rankOf = (member: Type): number => {
    if (member.kind === "keyword") return isKeyword(member, "null", "undefined") ? 4 : 0
    return member.kind === "literal" ? 1 : typeParameters.includes(member.text) ? 2 : 3
  }
  // A checker always prints the keywords in one order, which they keep.
  const compare = (a: Type, b: Type) =>
    rankOf(a) - rankOf(b) || (a.kind === "keyword" ? 0 : collator.compare(a.text, b.text))

  return mapTree(type, (node) => {
    if (node.kind !== "union") return node
    const members = childrenOf(node).sort(compare)
    return mapChildren(node, (_, index) => members[index]!)
  })
}
