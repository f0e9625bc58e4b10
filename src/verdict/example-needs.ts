import { behindAlias } from "../types/form.ts"
import { typeParameterNamed } from "../types/instances.ts"
import { namesIn } from "../types/names.ts"
import type { Signature, TypeParameter } from "../types/signature.ts"
import { childrenOf, hasToken, isKeyword, membersOf, nodesOf, someNode, type Type } from "../types/type.ts"

// What the type that takes the place of a type parameter has to be like, for an example call to show anything.

export const hasMappedOrConditional = (type: Type): boolean =>
  someNode(type, ({ kind }) => kind === "mapped" || kind === "conditional")

/** The parts of the result that may take something out of a type parameter, as `Exclude<R, Scope>` does. */
const filtersIn = (signature: Signature): Array<Type> =>
  nodesOf(signature.result).filter((node) =>
    (node.kind === "reference" || node.kind === "conditional") &&
    childrenOf(node).flatMap(membersOf).some((each) => typeParameterNamed(signature, each))
  )

/** The `Scope` of `R extends Scope ? never : R`, for the name `R`. */
const excludedBy = (filter: Type, name: string): Array<Type> => {
  const [from, what, ifSo, otherwise] = filter.kind === "conditional" ? childrenOf(filter) : []
  const isExclusion = from?.text === name && otherwise?.text === name && isKeyword(ifSo!, "never")
  return isExclusion
    ? membersOf(what!).filter((each) =>
      !namesIn(each).includes(name) && !someNode(each, ({ kind }) => kind === "infer")
    )
    : []
}

const isKeyOf = ({ constraint }: TypeParameter, { name }: TypeParameter): boolean =>
  constraint?.kind === "operator" && hasToken(constraint, "keyof") && childrenOf(constraint)[0]!.text === name

export const needsOf = (signature: Signature) => {
  const { typeParameters } = signature

  /** What it extends, unless any type or any object will do. `Record<K, A>` is more telling than its mapped type. */
  const boundOf = ({ constraint }: TypeParameter): Type | undefined => {
    const meaning = constraint && behindAlias(constraint)
    if (!meaning || isKeyword(meaning, "any", "unknown", "object") || meaning.text === "{}") return undefined
    if (typeParameterNamed(signature, meaning)) return undefined
    return hasMappedOrConditional(meaning) ? constraint : meaning
  }

  /** The types that it has to be a union of, so that `Exclude<A, B>` has something to take out, and something to leave. */
  const partsOf = ({ name }: TypeParameter): Array<string> => {
    const subtypes = typeParameters.filter(({ constraint }) => constraint?.text === name)
    const excluded = filtersIn(signature).map(behindAlias).flatMap(membersOf).flatMap((each) => excludedBy(each, name))
    return [...new Set([...subtypes.map((each) => each.name), ...excluded.map(({ text }) => text)])]
  }

  /** `K extends keyof O` is one key of several, so that `Omit<O, K>` has something to leave. */
  const keysOf = (owner: TypeParameter): Array<TypeParameter> => {
    const isFree = !boundOf(owner) && partsOf(owner).length === 0
    return isFree ? typeParameters.filter((each) => isKeyOf(each, owner)) : []
  }

  return { boundOf, partsOf, keysOf }
}
