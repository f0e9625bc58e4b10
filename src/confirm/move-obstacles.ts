import type { Site } from "../sites/site.ts"
import { childrenOf, hasToken, isKeyword, type Type, unparenthesized } from "../types/type.ts"

// What keeps a site's overloads from moving into its call, before the gate is asked. Each reason
// completes the sentence "It keeps the default style, as …".

const isOnlyOverloads = (type: Type): boolean => {
  const inner = unparenthesized(type)
  if (inner.kind === "intersection") return childrenOf(inner).every(isOnlyOverloads)
  if (inner.kind === "object") return childrenOf(inner).every(({ kind }) => kind === "call")
  return inner.kind === "function" && !hasToken(inner, "new")
}

const inDeclaration = ({ declaration: { annotateAt, nameEnd, type }, isDeclared }: Site): string | undefined => {
  if (nameEnd === undefined) return "its call is not the whole value of a const"
  if (annotateAt !== undefined && !isDeclared) return undefined
  if (!type?.signatures || !["object", "intersection", "function"].includes(type.type.kind)) {
    return "its type has a name"
  }
  return isOnlyOverloads(type.type) ? undefined : "its type has more than overloads"
}

const inOverloads = ({ overloads: { dataFirst, dataLast, either, inOrder, written } }: Site): string | undefined => {
  if (dataFirst.length > 1) return "it has several data-first overloads"
  if (dataFirst.length === 0 || dataLast.length === 0 || either.length > 0) return "it lacks an overload for each style"
  if ((inOrder ?? written).at(-1) !== dataFirst[0]) return "its data-first overload is not the last"
  // TypeScript follows an assertion, or a call that never returns, only to a name that has an annotation.
  const steersFlow = ({ result }: { readonly result: Type }) =>
    isKeyword(result, "never") || result.kind === "predicate" && hasToken(result, "asserts")
  if (written.some(steersFlow)) return "it asserts, or never returns"
  return inOrder?.some(({ result }) => !result.span) ? "an overload declares no result" : undefined
}

/** Why the overloads of a site cannot become its type arguments, if they cannot. */
export const obstacleTo = (site: Site): string | undefined => inDeclaration(site) ?? inOverloads(site)
