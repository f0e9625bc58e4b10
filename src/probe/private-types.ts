import * as Arr from "effect/Array"
import { isAboutMissingName } from "../compiler/diagnostics.ts"
import type { Site } from "../sites/site.ts"
import { instantiate } from "../types/instances.ts"
import { namesIn, substitute } from "../types/names.ts"
import type { Signature } from "../types/signature.ts"
import { childrenOf, keyword, mapTree, named, nodesOf, type Type } from "../types/type.ts"
import { bodyResult, inScopeOf } from "./body.ts"
import { all, type Inquiry, probe } from "./inquiry.ts"

// A body's result can hold a type that another module does not export. The checker prints its name, which means nothing
// at the site. A probe can declare that name for itself, by picking the type out of the body's result.

function* isMissing(site: Site, own: Signature, name: string): Inquiry<boolean> {
  const result = yield* probe(site, [inScopeOf(own), { test: `null! as ${name}` }])
  return !!result?.[0]!.some(isAboutMissingName)
}

/** `Box`, for `Box<A>`. */
const headOf = (type: Type): Type | undefined => type.kind === "reference" ? childrenOf(type)[0] : undefined

/** The type with an `infer $Name` in place of each use of those names. */
const patternOf = (type: Type, names: ReadonlyArray<string>): Type => {
  const withoutArguments = mapTree(type, (node) => names.includes(headOf(node)?.text ?? "") ? headOf(node)! : node)
  return substitute(withoutArguments, (name) => names.includes(name) ? named(`(infer $${name})`) : undefined)
}

/** Several private types in one union are inferred together. Tagged ones can be told apart again. */
const taggedAlias =
  "type $Tagged<T, Tag, Part = globalThis.Extract<T, { _tag: Tag }>> = [Part] extends [never] ? T : Part\n"

/** Takes as many type arguments as the name is given in `result`, and ignores them. */
const aliasFor = (name: string, result: Type, pattern: Type): string => {
  const use = nodesOf(result).find((each) => headOf(each)?.text === name)
  const parameters = use ? `<${childrenOf(use).slice(1).map((_, index) => `$${index}`).join(", ")}>` : ""
  return `type ${name}${parameters} = [$Own] extends [${pattern.text}] ? $Tagged<$${name}, "${name}"> : never\n`
}

/** The site with a prelude that declares the private types in the result of `own`. Nothing if there are none, or it fails. */
export function* withPrivateTypes(site: Site, own: Signature): Inquiry<Site | undefined> {
  if (own.result.kind === "predicate") return undefined
  const typeParameters = own.typeParameters.map(({ name }) => name)
  const used = Arr.difference(Arr.dedupe(namesIn(own.result)), typeParameters)
  const missing = yield* all(used.map((name) => isMissing(site, own, name)))
  const names = used.filter((_, index) => missing[index])
  if (names.length === 0) return undefined

  // Unlike `any` or `unknown`, `never` swallows no other member of a union.
  const { result } = instantiate(own, () => keyword("never"))
  const typeArguments = typeParameters.map(() => "never").join(", ")
  const prelude = [
    `const $run = ${inScopeOf(own)}${bodyResult(site, own)}\n`,
    `type $Own = globalThis.ReturnType<typeof $run${typeArguments && `<${typeArguments}>`}>\n`,
    taggedAlias,
    ...names.map((name) => aliasFor(name, result, patternOf(result, names)))
  ].join("")

  const declaring = { ...site, prelude }
  const isFaithful = yield* probe(declaring, [{ test: `(a: $Own, b: ${result.text}) => { a = b; b = a }` }])
  return isFaithful?.[0]!.length === 0 ? declaring : undefined
}
