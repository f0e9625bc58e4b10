import { behindAlias } from "../types/form.ts"
import { namesIn } from "../types/names.ts"
import { parseType } from "../types/read.ts"
import { elementOf, functionType, plainTypeParameter, type Signature } from "../types/signature.ts"
import { hasToken, isKeyword, leaf, mapChildren, membersOf, named, nodesOf, type Type, unionOf } from "../types/type.ts"
import { hasMappedOrConditional, needsOf } from "./example-needs.ts"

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

/** Within a constraint that is computed itself, no particular type is known. The whole of it is nobody's argument. */
export const hasExample = ({ typeParameters }: Signature): boolean =>
  typeParameters.length > 0 &&
  !typeParameters.some(({ constraint }) => constraint && hasMappedOrConditional(constraint))

/** Whether the result or the type of a parameter spreads a type parameter, as `[...T, V]` does. */
export const isVariadic = ({ parameters, result, typeParameters }: Signature): boolean =>
  [result, ...parameters.map(({ type }) => type)].flatMap((type) => nodesOf(type)).some((node) =>
    node.kind !== "parameter" && hasToken(node, "...") &&
    typeParameters.some(({ name }) => namesIn(node).includes(name))
  )

/** The constraints of the type parameters that the result is made from. */
export const constraintsBehindResult = ({ result, typeParameters }: Signature): Array<Type> =>
  result.kind === "name"
    ? []
    : typeParameters.flatMap(({ constraint, name }) => constraint && namesIn(result).includes(name) ? constraint : [])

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
  const { boundOf, keysOf, partsOf } = needsOf(signature)
  const taken = nodesOf(functionType(signature)).map(({ text }) => text)
  const lines: Array<string> = []
  const declare = (name: string, more: ReadonlyArray<string> = []) =>
    lines.push(`interface ${name} { ${[`readonly $${name}: "${name}"`, ...more].join("; ")} }`)
  const standIn = (owner: string): Type => {
    let count = 1
    while (taken.includes(`${owner}_${count}`)) count++
    taken.push(`${owner}_${count}`)
    declare(`${owner}_${count}`)
    return named(`${owner}_${count}`)
  }

  /**
   * A particular type within a constraint: `Effect<T_1, T_2>` for `Effect<any, any>`. The members of a union share their
   * stand-ins, as they would share the type parameters of an alias: `Some<T_1> | None<T_1>`.
   */
  const filled = (constraint: Type, owner: string): Type => {
    const standIns: Array<Type> = []
    return unionOf(
      membersOf(constraint).map((member) => {
        let count = 0
        const fill = (type: Type): Type => {
          if (isKeyword(type, "any", "unknown")) return standIns[count++] ??= standIn(owner)
          // A constraint such as `(...args: any) => any` leaves the parameters open on purpose.
          return type.kind === "parameter" ? type : mapChildren(type, fill)
        }
        return fill(member)
      })
    )
  }
  const within = (constraint: Type, name: string, index: number): string => {
    const isKey = ["string", "symbol"].every((word) => membersOf(constraint).some((each) => isKeyword(each, word)))
    if (isKeyword(constraint, "string") || isKey) return `"${name}"`
    if (isKeyword(constraint, "number")) return `${index}`
    if (constraint.kind === "object") return filled(withTags(constraint, name), name).text
    // Under `S extends Record<K, unknown>`, `Omit<S, K>` needs a further property to have anything left.
    if (behindAlias(constraint).kind === "mapped") return `${filled(constraint, name).text} & ${standIn(name).text}`
    const element = elementOf(constraint)
    return element ? `[${filled(element, name).text}]` : filled(constraint, name).text
  }

  const excluded: Array<string> = []
  const keys = typeParameters.flatMap(keysOf)
  typeParameters.forEach((each, index) => {
    const { name } = each
    if (keys.includes(each)) return lines.push(`type ${name} = "${name}"`)
    const bound = boundOf(each)
    if (bound) return lines.push(`type ${name} = ${within(bound, name, index)}`)
    const parts = partsOf(each)
    excluded.push(...parts)
    return parts.length > 0
      ? lines.push(`type ${name} = ${[standIn(name).text, ...parts].join(" | ")}`)
      : declare(name, keysOf(each).map((key) => `${key.name}: ${standIn(name).text}`))
  })

  // Only over a real type parameter does a conditional type distribute, and a mapped type keep an array an array.
  const generics = typeParameters.map(({ constraint, name }) => plainTypeParameter(name, constraint).declaration.text)
  const instantiated = (type: Type): Type => {
    if (type.kind === "predicate" || !hasMappedOrConditional(type)) return type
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
