import { instantiate, typeParameterNamed } from "./instances.ts"
import { namesIn, substitute } from "./names.ts"
import { mapTypes, plainTypeParameter, type Signature, type TypeParameter } from "./signature.ts"
import { isKeyword, mapTree, named, someNode } from "./type.ts"

/** `<A, C extends A>(self: Array<C>, …)` with `A` for `C`. The subtype only makes the result more precise. */
const withWholeData = (signature: Signature): Signature | undefined => {
  const [self, ...others] = signature.parameters.map(({ type }) => namesIn(type))
  const isSubtype = ({ constraint, name }: TypeParameter) =>
    constraint && typeParameterNamed(signature, constraint) && self!.includes(name) && !others.flat().includes(name)
  return signature.typeParameters.some(isSubtype)
    ? instantiate(signature, (each) => isSubtype(each) ? each.constraint : undefined)
    : undefined
}

/**
 * The signature for one kind of argument: `S extends Iterable<any>` becomes `Iterable<S>`. A result such as `With<S, B>`
 * is a conditional type, and nothing is assignable to it until then.
 */
export const specialized = (signature: Signature): Signature | undefined => {
  const generic = signature.typeParameters.filter(({ constraint, name }) =>
    constraint && someNode(constraint, ({ kind }) => kind === "reference") && !namesIn(constraint).includes(name) &&
    signature.result.text !== name
  )
  if (generic.length === 0) return withWholeData(signature)
  const instanceOf = ({ constraint, name }: TypeParameter) =>
    mapTree(constraint!, (node) => isKeyword(node, "any") ? named(name) : node)
  const instances = new Map(generic.map((each) => [each.name, instanceOf(each)]))
  const { typeParameters } = signature
  return {
    ...mapTypes(
      signature,
      (type) => type.kind === "type-parameter" ? type : substitute(type, (name) => instances.get(name))
    ),
    typeParameters: typeParameters.map((each) => instances.has(each.name) ? plainTypeParameter(each.name) : each)
  }
}
