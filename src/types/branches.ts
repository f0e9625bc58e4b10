import { isSameType } from "./fingerprint.ts"
import { instantiate, typeParameterNamed } from "./instances.ts"
import { type Signature, signaturesOf, type TypeParameter, typeParameterOf } from "./signature.ts"
import {
  childrenOf,
  headOf,
  isKeyword,
  keyword,
  mapTree,
  membersOf,
  nodesOf,
  type Type,
  unionOf,
  unparenthesized
} from "./type.ts"

// `<Arg extends Stream | Options>(first: Arg) => [Arg] extends [Stream<infer A>] ? … : …` is an overload for each branch.

const unwrapped = (type: Type): Type => {
  const [only, other] = type.kind === "tuple" ? childrenOf(type) : []
  return only && !other ? only : type
}

const overloadFor = (signature: Signature, argument: TypeParameter, pattern: Type, result: Type): Signature => {
  const inferred = nodesOf(pattern).filter(({ kind }) => kind === "infer").map((each) =>
    typeParameterOf(childrenOf(each)[0]!)
  )
  const type = mapTree(pattern, (node) => node.kind === "infer" ? childrenOf(childrenOf(node)[0]!)[0]! : node)
  const curried = signaturesOf(result)?.at(-1)
  const [first, ...others] = signature.parameters
  // The later parameters are for the data-first call.
  const parameters = curried ? [{ ...first!, type }] : [{ ...first!, name: "self", type, optional: false }, ...others]
  const typeParameters = [...inferred, ...signature.typeParameters]
  return instantiate(
    { ...signature, typeParameters, parameters, result, curried },
    (each) => each === argument ? type : undefined
  )
}

/** The overloads that a conditional result on the type of the first argument stands for. None, for any other. */
export const branchesOf = (signature: Signature): Array<Signature> => {
  const [first] = signature.parameters
  const argument = first && typeParameterNamed(signature, first.type)
  const split = (type: Type, left: ReadonlyArray<Type>): Array<Signature> => {
    const result = unparenthesized(type)
    const [checked, extended, yes, no] = result.kind === "conditional" ? childrenOf(result) : []
    if (!checked || unwrapped(checked).text !== argument!.name) {
      return isKeyword(result, "never") || left.length === 0
        ? []
        : [overloadFor(signature, argument!, unionOf(left), result)]
    }
    const pattern = unwrapped(extended!)
    const isMatched = (member: Type) =>
      membersOf(pattern).some((each) => isSameType(each, member) || isSameType(headOf(each), headOf(member)))
    const rest = left.filter((member) => !isMatched(member))
    // Where the pattern names no member of the constraint, only the compiler could tell what is left for the other branch.
    const others = rest.length < left.length ? split(no!, rest) : []
    return [
      ...isKeyword(yes!, "never") ? [] : [overloadFor(signature, argument!, pattern, unparenthesized(yes!))],
      ...others
    ]
  }
  return argument && signature.result.kind === "conditional"
    ? split(signature.result, membersOf(argument.constraint ?? keyword("unknown")))
    : []
}
