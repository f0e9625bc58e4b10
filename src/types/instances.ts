import { substitute } from "./names.ts"
import { mapTypes, type Signature, type TypeParameter } from "./signature.ts"
import { keyword, type Type } from "./type.ts"

// A signature for particular arguments, with some of its type parameters filled in.

/** Replaces the type parameters for which `to` has a type. */
export const instantiate = (
  signature: Signature,
  to: (typeParameter: TypeParameter) => Type | undefined
): Signature => {
  const types = new Map(signature.typeParameters.map((each) => [each.name, to(each)]))
  const kept = signature.typeParameters.filter(({ name }) => !types.get(name))
  return mapTypes({ ...signature, typeParameters: kept }, (type) => substitute(type, (name) => types.get(name)))
}

/** Each type parameter as its constraint, in which `free` stands for all that has none. */
export const fillerFor = ({ typeParameters }: Pick<Signature, "typeParameters">, free: Type): (type: Type) => Type => {
  const fill = (type: Type, seen: ReadonlyArray<string>): Type =>
    substitute(type, (name) => {
      const typeParameter = typeParameters.find((each) => each.name === name)
      if (!typeParameter) return undefined
      if (seen.includes(name)) return keyword("any")
      return typeParameter.constraint ? fill(typeParameter.constraint, [...seen, name]) : free
    })
  return (type) => fill(type, [])
}

export const typeParameterNamed = ({ typeParameters }: Signature, type: Type): TypeParameter | undefined =>
  type.kind === "name" ? typeParameters.find(({ name }) => name === type.text) : undefined

/** Only what the signature takes. */
export const withUnknownResult = (signature: Signature): Signature => ({
  ...signature,
  result: keyword("unknown"),
  curried: undefined,
  standIn: undefined
})
