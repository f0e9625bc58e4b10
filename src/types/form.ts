import { oncePer } from "../text/remembering.ts"
import { substitute } from "./names.ts"
import { childrenOf, headOf, leaf, mapChildren, membersOf, type Type } from "./type.ts"

// One form for each type, however its author has spelled it. When a site is resolved, each name in its types gets its
// `meaning` from the checker. From then on, nobody has to ask what is behind an alias.

/** What stands for the type argument at that place in a `meaning`. */
export const blankAt = (index: number): string => `$${index}`

/** What a name stands for: `A | undefined`, for `Maybe<A>`. Any other type is itself. */
export const behindAlias = (type: Type): Type => {
  const { meaning } = headOf(type)
  if (!meaning) return type
  const typeArguments = new Map(childrenOf(type).slice(1).map((each, index) => [blankAt(index), each]))
  return type.kind === "reference" ? substitute(meaning, (name) => typeArguments.get(name)) : meaning
}

/** The type with each name replaced by its meaning, so `Array<Index>` and `number[]` have one form. */
export const formOf = oncePer((type: Type): Type => {
  if (type.kind === "literal" && !type.meaning) return leaf("literal", type.text.replaceAll("'", "\""))
  const isHead = (index: number) => type.kind === "qualified" || type.kind === "reference" && index === 0
  return behindAlias(mapChildren(type, (child, index) => isHead(index) ? child : formOf(child)))
})

const isPrimitive = ({ kind }: Type): boolean => kind === "keyword" || kind === "literal"

/** An alias of a template can have thousands of members, and is then taken whole. */
const mostCases = 32

/** The members of a union, with `Maybe<A>` as `A` and `undefined`. A union of objects, such as `Option<A>`, stays one. */
export const casesOf = (type: Type): Array<Type> =>
  membersOf(type).flatMap((member) => {
    const inner = membersOf(behindAlias(member))
    return inner.some(isPrimitive) && inner.length <= mostCases ? inner : member
  })
