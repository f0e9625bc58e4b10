import { namesIn } from "./names.ts"
import {
  branch,
  childAfter,
  childrenOf,
  hasToken,
  keyword,
  lastNameOf,
  leaf,
  named,
  separated,
  type Type,
  unparenthesized
} from "./type.ts"

export interface Signature {
  readonly typeParameters: ReadonlyArray<TypeParameter>
  readonly thisType: Type | undefined
  readonly parameters: ReadonlyArray<Parameter>
  readonly result: Type
  /** The signature of the result, where that is a function. */
  readonly curried?: Signature | undefined
  /** Code that stands for this signature in probes, where its own text may name things that are out of scope. */
  readonly standIn?: string | undefined
  /** What it was read from. */
  readonly node?: Type | undefined
}

export interface TypeParameter {
  readonly name: string
  /** With its modifiers, constraint and default. */
  readonly declaration: Type
  readonly constraint: Type | undefined
}

export interface Parameter {
  readonly name: string
  readonly type: Type
  readonly optional: boolean
  readonly rest: boolean
}

export const typeParameterOf = (declaration: Type): TypeParameter => ({
  name: childrenOf(declaration)[0]!.text,
  declaration,
  constraint: childAfter(declaration, "extends")
})

/** Without modifiers or a default. */
export const plainTypeParameter = (name: string, constraint?: Type): TypeParameter =>
  typeParameterOf(branch("type-parameter", [named(name), ...constraint ? [" extends ", constraint] : []]))

/** A type parameter with a default may not come before one without. */
export const defaultsLast = (list: ReadonlyArray<TypeParameter>): Array<TypeParameter> =>
  list.toSorted((a, b) => Number(hasToken(a.declaration, "=")) - Number(hasToken(b.declaration, "=")))

const parameterOf = (node: Type): Parameter => ({
  name: childrenOf(node)[0]!.text,
  type: childAfter(node, ":") ?? keyword("any"),
  optional: hasToken(node, "?"),
  rest: hasToken(node, "...")
})

const signatureOf = (node: Type): Signature => {
  const children = childrenOf(node)
  const parameters = children.filter(({ kind }) => kind === "parameter").map(parameterOf)
  const result = childAfter(node, ")") ?? keyword("any")
  return {
    typeParameters: children.filter(({ kind }) => kind === "type-parameter").map(typeParameterOf),
    thisType: parameters.find(({ name }) => name === "this")?.type,
    parameters: parameters.filter(({ name }) => name !== "this"),
    result,
    curried: signaturesOf(result)?.at(-1),
    node
  }
}

/** The call signatures of a type, if they are written out in it, or in what `follow` finds behind its names. */
export const signaturesOf = (
  type: Type,
  follow?: (name: Type) => Array<Signature> | undefined
): Array<Signature> | undefined => {
  const inner = unparenthesized(type)
  switch (inner.kind) {
    case "call":
    case "function":
      return hasToken(inner, "new") ? undefined : [signatureOf(inner)]
    case "object":
      return childrenOf(inner).filter(({ kind }) => kind === "call").map(signatureOf)
    case "intersection": {
      const parts = childrenOf(inner).map((part) => signaturesOf(part, follow))
      return parts.every((part) => part !== undefined) ? parts.flat() : undefined
    }
    default:
      return follow?.(inner)
  }
}

/** Whether a parameter is destructured, and so has no name. */
export const isPattern = ({ name }: Parameter): boolean => name.startsWith("{") || name.startsWith("[")

export const fewestArguments = ({ parameters }: Signature): number =>
  parameters.findLastIndex((parameter) => !parameter.optional && !parameter.rest) + 1

export const mostArguments = ({ parameters }: Signature): number =>
  parameters.at(-1)?.rest ? Infinity : parameters.length

/** Whether two signatures allow the same numbers of arguments. */
export const takeAsMany = (a: Signature, b: Signature): boolean =>
  fewestArguments(a) === fewestArguments(b) && mostArguments(a) === mostArguments(b)

/** The `A` of `Array<A>`, `A[]` and their read-only forms. */
export const elementOf = (type: Type): Type | undefined => {
  if (type.kind === "operator") return hasToken(type, "readonly") ? elementOf(childrenOf(type)[0]!) : undefined
  const isGenericArray = type.kind === "reference" && ["Array", "ReadonlyArray"].includes(lastNameOf(type)!)
  return type.kind === "array" || isGenericArray ? unparenthesized(childrenOf(type).at(-1)!) : undefined
}

export const isArray = (type: Type): boolean => !!elementOf(type)

/** A rest parameter that is not plainly an array may be a tuple of any length. */
export const isCountable = ({ parameters }: Signature): boolean =>
  parameters.every(({ rest, type }) => !rest || isArray(type))

export const allParameters = ({ parameters, thisType }: Signature): ReadonlyArray<Parameter> =>
  thisType ? [{ name: "this", type: thisType, optional: false, rest: false }, ...parameters] : parameters

/** The types of the parameters, and then that of the result. */
export const typesOf = ({ parameters, result }: Signature): Array<Type> => [
  ...parameters.map(({ type }) => type),
  result
]

/** Changes every type in the signature. */
export const mapTypes = (signature: Signature, change: (type: Type) => Type): Signature => {
  const result = change(signature.result)
  return {
    typeParameters: signature.typeParameters.map(({ declaration }) => typeParameterOf(change(declaration))),
    thisType: signature.thisType && change(signature.thisType),
    parameters: signature.parameters.map((parameter) => ({ ...parameter, type: change(parameter.type) })),
    result,
    curried: signature.curried && (signaturesOf(result)?.at(-1) ?? mapTypes(signature.curried, change))
  }
}

/** `name?:`, for a type to follow. */
export const labelOf = ({ name, optional, rest }: Parameter): string =>
  `${rest ? "..." : ""}${name}${optional ? "?" : ""}:`

/** `<A>(self: A) => B` with the default arrow, or `<A>(self: A): B` with ":". */
export const functionType = (signature: Signature, arrow: " =>" | ":" = " =>"): Type => {
  const typeParameters = separated(signature.typeParameters.map(({ declaration }) => declaration), ", ")
  const parameters = allParameters(signature).map(({ name, optional, rest, type }) =>
    branch("parameter", [
      ...rest ? ["..."] : [],
      leaf("label", name),
      `${optional ? "?" : ""}:${type.lead ?? " "}`,
      type
    ])
  )
  return branch(arrow === ":" ? "call" : "function", [
    ...typeParameters.length > 0 ? ["<", ...typeParameters, ">("] : ["("],
    ...separated(parameters, ", "),
    `)${arrow}${signature.result.lead ?? " "}`,
    signature.result
  ])
}

export const printSignature = (signature: Signature, arrow?: " =>" | ":"): string => functionType(signature, arrow).text

/** The names among `typeParameters` that the types need, directly or through a constraint or a default. */
export const typeParametersIn = (
  types: ReadonlyArray<Type>,
  typeParameters: ReadonlyArray<TypeParameter>
): Set<string> => {
  const needed = new Set(types.flatMap(namesIn))
  for (const name of needed) {
    const typeParameter = typeParameters.find((each) => each.name === name)
    for (const other of typeParameter ? namesIn(typeParameter.declaration) : []) needed.add(other)
  }
  return new Set(typeParameters.map(({ name }) => name).filter((name) => needed.has(name)))
}

/** `Kind<F, R, O, E, A>` may come to `Option<A>`, and a linter objects to the `R`, `O` and `E` that are left over. */
export const withoutUnused = (signature: Signature): Signature => {
  const types = [...allParameters(signature).map(({ type }) => type), signature.result]
  const used = typeParametersIn(types, signature.typeParameters)
  return used.size === signature.typeParameters.length
    ? signature
    : { ...signature, typeParameters: signature.typeParameters.filter(({ name }) => used.has(name)) }
}
