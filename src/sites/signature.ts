import { flatten, namesIn, normalize, rename } from "./type-text.ts"

/** A call signature, as text without comments. A type that spans lines is indented as if its owner were not. */
export interface Signature {
  readonly typeParameters: ReadonlyArray<TypeParameter>
  readonly thisType: string | undefined
  readonly parameters: ReadonlyArray<Parameter>
  readonly result: string
  /** The signature of the result, where that is a function. */
  readonly curried?: Signature | undefined
  /** A type that stands for this signature in probes, where its own text may name things that are out of scope. */
  readonly standIn?: string | undefined
}

export interface TypeParameter {
  readonly name: string
  /** With its modifiers, constraint and default. */
  readonly text: string
  readonly constraint: string | undefined
}

export interface Parameter {
  readonly name: string
  readonly type: string
  readonly optional: boolean
  readonly rest: boolean
}

export const fewestArguments = ({ parameters }: Signature): number =>
  parameters.findLastIndex((parameter) => !parameter.optional && !parameter.rest) + 1

export const mostArguments = ({ parameters }: Signature): number =>
  parameters.at(-1)?.rest ? Infinity : parameters.length

/** A rest parameter that is not plainly an array may be a tuple of any length. */
export const isCountable = ({ parameters }: Signature): boolean =>
  parameters.every(({ rest, type }) => !rest || /^\s*(?:(?:Readonly)?Array<[^]*>|[^]*\[\])$/.test(type))

export const printParameter = ({ name, optional, rest, type }: Parameter): string =>
  `${rest ? "..." : ""}${name}${optional ? "?" : ""}:${type.startsWith("\n") ? "" : " "}${type}`

export const allParameters = ({ parameters, thisType }: Signature): ReadonlyArray<Parameter> =>
  thisType ? [{ name: "this", type: thisType, optional: false, rest: false }, ...parameters] : parameters

/** Changes every type in the signature. */
export const mapTypes = (signature: Signature, change: (type: string) => string): Signature => ({
  typeParameters: signature.typeParameters.map(({ constraint, name, text }) => ({
    name: change(name),
    text: change(text),
    constraint: constraint && change(constraint)
  })),
  thisType: signature.thisType && change(signature.thisType),
  parameters: signature.parameters.map((parameter) => ({ ...parameter, type: change(parameter.type) })),
  result: change(signature.result),
  curried: signature.curried && mapTypes(signature.curried, change)
})

/** `<A>(self: A) => B` with the default arrow, or `<A>(self: A): B` with ": ". */
export const printSignature = (signature: Signature, arrow: " => " | ": " = " => "): string => {
  const typeParameters = signature.typeParameters.map(({ text }) => text).join(", ")
  const parameters = allParameters(signature).map(printParameter).join(", ")
  return `${typeParameters && `<${typeParameters}>`}(${parameters})${arrow}${signature.result}`
}

/** On one line, for a message. */
export const showSignature = (signature: Signature): string => printSignature(mapTypes(signature, flatten))

/** The names among `typeParameters` that the types need, directly or through a constraint or a default. */
export const typeParametersIn = (
  types: ReadonlyArray<string>,
  typeParameters: ReadonlyArray<TypeParameter>
): Set<string> => {
  const needed = new Set(types.flatMap(namesIn))
  for (const name of needed) {
    for (const other of namesIn(typeParameters.find((each) => each.name === name)?.text ?? "")) needed.add(other)
  }
  return new Set(typeParameters.map(({ name }) => name).filter((name) => needed.has(name)))
}

/**
 * Equal for signatures that differ only in layout and in the names and order of what they bind. In one scope, equal
 * fingerprints mean equal types, which saves a probe. Unequal ones mean nothing.
 */
export const fingerprint = (signature: Signature): string => {
  const declared = new Map(signature.typeParameters.map((each) => [each.name, each]))
  const numbers = new Map<TypeParameter, string>()
  const respell = (type: string) =>
    normalize(rename(type, (name) => {
      const typeParameter = declared.get(name)
      if (typeParameter && !numbers.has(typeParameter)) numbers.set(typeParameter, `$${numbers.size}`)
      return typeParameter && numbers.get(typeParameter)
    }))
  const parts = allParameters(signature).map((each) => printParameter({ ...each, name: "", type: respell(each.type) }))
  // A type predicate names its parameter.
  const subject = signature.parameters.findIndex(({ name }) => signature.result.startsWith(`${name} is `))
  parts.push(respell(subject < 0 ? signature.result : signature.result.replace(/^\S+/, `#${subject}`)))
  for (const [{ constraint }] of numbers) parts.push(respell(constraint ?? ""))
  return parts.join("~")
}
