import { namesIn } from "./names.ts"
import { parseType } from "./read.ts"
import { functionType, plainTypeParameter, type Signature, type TypeParameter } from "./signature.ts"
import {
  childrenOf,
  countAny,
  hasToken,
  isKeyword,
  leaf,
  mapChildren,
  membersOf,
  named,
  nodesOf,
  someNode,
  type Type
} from "./type.ts"

// The compiler cannot compare conditional, mapped and variadic types while they are generic. In one example call, each type
// parameter is a type of its own that nothing else fits, and then they resolve.

export interface Example {
  /** Statements that declare a type for each name of a type parameter. */
  readonly declarations: string
  /** Without its type parameters. */
  readonly signature: Signature
  /** The types that stand for no type parameter's own value, but for one that a result excludes from it. */
  readonly excluded: ReadonlyArray<string>
}

const isComputed = (type: Type): boolean => someNode(type, ({ kind }) => kind === "mapped" || kind === "conditional")

/** Within a constraint that is computed itself, no particular type is known. The whole of it is nobody's argument. */
export const hasExample = ({ typeParameters }: Signature): boolean =>
  typeParameters.length > 0 && !typeParameters.some(({ constraint }) => constraint && isComputed(constraint))

/** Whether the result spreads a type parameter, as `[...T, V]` does. */
export const isVariadic = ({ result, typeParameters }: Signature): boolean =>
  someNode(
    result,
    (node) =>
      node.kind !== "parameter" && hasToken(node, "...") &&
      typeParameters.some(({ name }) => namesIn(node).includes(name))
  )

/** Whether the result is computed from a type parameter that has an `any` in its constraint. */
export const passesAnyOn = ({ result, typeParameters }: Signature): boolean =>
  result.kind !== "name" &&
  typeParameters.some(({ constraint, name }) =>
    constraint && countAny(constraint) > 0 && namesIn(result).includes(name)
  )

/** What the signature takes out of a type parameter: the `Scope` of `Exclude<R, Scope>`. */
const exclusionsOf = (signature: Signature, name: string): Array<Type> =>
  nodesOf(signature.result).flatMap((node) => {
    const [head, from, what] = node.kind === "reference" ? childrenOf(node) : []
    return head?.text === "Exclude" && what && membersOf(from!).some(({ text }) => text === name) ? membersOf(what) : []
  }).filter((each) => !namesIn(each).includes(name))

/** `{ _tag: "E" }` for `{ _tag: string }`, so that another tagged type does not fit it. */
const withTags = (object: Type, tag: string): Type =>
  mapChildren(
    object,
    (member) =>
      hasToken(member, "[") || hasToken(member, "(")
        ? member
        : mapChildren(member, (type) => isKeyword(type, "string") ? leaf("literal", `"${tag}"`) : type)
  )

export const exampleOf = (signature: Signature): Example => {
  const { typeParameters } = signature
  const taken = nodesOf(functionType(signature)).map(({ text }) => text)
  const lines: Array<string> = []
  const declare = (name: string) => lines.push(`interface ${name} { readonly $${name}: "${name}" }`)
  const standIn = (owner: string): Type => {
    let count = 1
    while (taken.includes(`${owner}_${count}`)) count++
    taken.push(`${owner}_${count}`)
    declare(`${owner}_${count}`)
    return named(`${owner}_${count}`)
  }

  /** A particular type within a constraint: `Effect<T_1, T_2>` for `Effect<any, any>`. */
  const filled = (type: Type, owner: string): Type => {
    if (isKeyword(type, "any", "unknown")) return standIn(owner)
    // A constraint such as `(...args: any) => any` leaves the parameters open on purpose.
    return type.kind === "parameter" ? type : mapChildren(type, (child) => filled(child, owner))
  }
  const within = (constraint: Type, name: string, index: number): string => {
    if (isKeyword(constraint, "string") || constraint.text === "PropertyKey") return `"${name}"`
    if (isKeyword(constraint, "number")) return `${index}`
    if (isKeyword(constraint, "object") || constraint.text === "{}") return standIn(name).text
    if (constraint.kind === "object") return filled(withTags(constraint, name), name).text
    const list = constraint.kind === "operator" && hasToken(constraint, "readonly")
      ? childrenOf(constraint)[0]!
      : constraint
    const [head, item] = childrenOf(list)
    const element = list.kind === "array"
      ? head
      : ["Array", "ReadonlyArray"].includes(head?.text ?? "")
      ? item
      : undefined
    return element ? `[${filled(element, name).text}]` : filled(constraint, name).text
  }
  const isVariable = (type: Type | undefined) => typeParameters.some(({ name }) => name === type?.text)
  const subtypesOf = ({ name }: TypeParameter) => typeParameters.filter(({ constraint }) => constraint?.text === name)

  const excluded: Array<string> = []
  typeParameters.forEach((each, index) => {
    const { constraint, name } = each
    if (constraint && !isVariable(constraint) && !isKeyword(constraint, "any", "unknown")) {
      return lines.push(`type ${name} = ${within(constraint, name, index)}`)
    }
    // `B extends A` makes `A` a union, so that `Exclude<A, B>` has something to take out, and something to leave.
    const others = [
      ...subtypesOf(each).map((one) => one.name),
      ...exclusionsOf(signature, name).map(({ text }) => text)
    ]
    excluded.push(...others)
    return others.length > 0
      ? lines.push(`type ${name} = ${[standIn(name).text, ...others].join(" | ")}`)
      : declare(name)
  })

  // Only over a real type parameter does a conditional type distribute, and a mapped type keep an array an array.
  const generics = typeParameters.map(({ constraint, name }) => plainTypeParameter(name, constraint).declaration.text)
  const instantiated = (type: Type): Type => {
    if (type.kind === "predicate" || !isComputed(type)) return type
    const alias = `$Example${lines.length}`
    lines.push(`type ${alias}<${generics.join(", ")}> = [${type.text}]`)
    return parseType(`${alias}<${typeParameters.map(({ name }) => name).join(", ")}>[0]`)!
  }
  const parameters = signature.parameters.map((each) => ({ ...each, type: instantiated(each.type) }))
  const result = instantiated(signature.result)
  return {
    declarations: `${lines.join(";\n")};\n`,
    signature: { ...signature, parameters, result, typeParameters: [], standIn: undefined },
    excluded
  }
}
