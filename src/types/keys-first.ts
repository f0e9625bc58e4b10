import { namesIn } from "./names.ts"
import { parseType } from "./read.ts"
import {
  elementOf,
  functionType,
  plainTypeParameter,
  type Signature,
  type TypeParameter,
  typeParameterOf
} from "./signature.ts"
import { branch, childAfter, childrenOf, mapChildren, mapTree, named, nodesOf, type Type, within } from "./type.ts"

const withConstraint = ({ constraint: old, declaration, name }: TypeParameter, constraint: Type): TypeParameter =>
  old
    ? typeParameterOf(mapChildren(declaration, (child) => child === old ? constraint : child))
    : plainTypeParameter(name, constraint)

/** The `T` of `keyof T` or `keyof T & string`. */
const ownerOfKeys = (type: Type): string | undefined =>
  type.kind === "intersection"
    ? childrenOf(type).map(ownerOfKeys).find(Boolean)
    : type.kind === "operator"
    ? childAfter(type, "keyof")?.text
    : undefined

/** `PropertyKey` for `keyof T`, and `string` for `keyof T & string`. */
const withAnyKey = (constraint: Type): Type =>
  mapTree(constraint, (node) => {
    if (node.kind === "operator" && ownerOfKeys(node)) return named("PropertyKey")
    const children = childrenOf(node)
    const others = children.filter(({ text }) => text !== "PropertyKey")
    const isRedundant = node.kind === "intersection" && others.length === 1 && children.length === 2
    return isRedundant
      ? others[0]!
      : node.kind === "parenthesized" && children[0]!.parts.length === 0
      ? children[0]!
      : node
  })

/** For a type parameter that stands for keys of the data: whose they are, and their type. */
const keysFinder = (first: Signature) => {
  const inArguments = first.parameters.slice(1).flatMap(({ type }) => namesIn(type))
  return ({ constraint, name }: TypeParameter) => {
    const element = constraint && elementOf(constraint)
    const owner = constraint && ownerOfKeys(element ?? constraint)
    const isFree = first.typeParameters.some((each) => each.name === owner) && !inArguments.includes(owner!)
    return isFree && inArguments.includes(name) ? { owner, keys: element ? `${name}[number]` : name } : undefined
  }
}

/**
 * Whether `withKeysFirst` would let a key pass that the data does not have. The compiler objects only if the data has
 * nothing in common with its constraint. So there must be just one key, and nothing else in that constraint.
 */
export const letsWrongKeysPass = (first: Signature): boolean => {
  const keysIn = keysFinder(first)
  const others = first.parameters.slice(1)
  return first.typeParameters.some(({ constraint, name }) => {
    const keys = first.typeParameters.filter((each) => keysIn(each)?.owner === name)
    const [holder, another] = others.filter(({ type }) => keys.some((each) => namesIn(type).includes(each.name)))
    const isOneKey = keys.length === 1 && !another && keysIn(keys[0]!)!.keys === holder!.type.text
    return keys.length > 0 && (!isOneKey || !!constraint)
  })
}

/**
 * Prepares a data-first signature to be curried. In `<T, K extends keyof T>(self: T, key: K)`, the first call would have
 * no `T` to check the key against. So the key may be any, and the data has to have it.
 */
export const withKeysFirst = (first: Signature): Signature => {
  const keysIn = keysFinder(first)
  const taken = nodesOf(functionType(first)).map(({ text }) => text)
  const key = ["P", "Key"].find((each) => !taken.includes(each)) ?? "_Key"
  return {
    ...first,
    typeParameters: first.typeParameters.map((each) => {
      const { constraint, name } = each
      if (keysIn(each)) return withConstraint(each, withAnyKey(constraint!))
      const keys = first.typeParameters.map(keysIn).flatMap((other) => other?.owner === name ? other.keys : [])
      if (keys.length === 0) return each
      const shape = parseType(`{ readonly [${key} in ${keys.join(" | ")}]?: unknown }`)!
      return withConstraint(
        each,
        constraint ? branch("intersection", [within("intersection", constraint), " & ", shape]) : shape
      )
    })
  }
}
