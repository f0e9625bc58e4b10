import type { PrintedType } from "../compiler/queries.ts"
import { parseSignature } from "../types/read.ts"
import type { Signature } from "../types/signature.ts"
import { childrenOf, mapChildren, mapTree, type Type } from "../types/type.ts"

const collator = new Intl.Collator("en", { numeric: true })

/** TypeScript 5 and 6 print the literals of an inferred union in the order in which they happened to meet them. */
const withSortedLiterals = (type: Type): Type => {
  if (type.kind !== "union") return type
  const literals = childrenOf(type).filter(({ kind }) => kind === "literal")
    .sort((a, b) => collator.compare(a.text, b.text))
  return mapChildren(type, (child) => child.kind === "literal" ? literals.shift()! : child)
}

export const printedSignatures = ({ signatures }: PrintedType): Array<Signature> =>
  signatures.flatMap(({ curried, text }) => {
    const signature = parseSignature(text)
    if (!signature) return []
    return {
      ...signature,
      result: signature.curried ? signature.result : mapTree(signature.result, withSortedLiterals),
      curried: signature.curried ?? (curried ? parseSignature(curried) : undefined)
    }
  })
