import { oncePer } from "../text/remembering.ts"
import { typeFingerprint } from "./fingerprint.ts"
import { compact, flatten } from "./flatten.ts"
import { namesIn, substitute } from "./names.ts"
import { functionType, mapTypes, plainTypeParameter, type Signature, typeParametersIn } from "./signature.ts"
import { childrenOf, keyword, membersOf, named, type Type, unionOf } from "./type.ts"

// From one calling style to the other.

export interface DataLast extends Signature {
  readonly curried: Signature
}

/** The overload with another signature for its second call. */
export const withCurried = (last: Signature, curried: Signature): DataLast => ({
  ...last,
  curried,
  result: functionType(curried),
  standIn: undefined
})

/** The data-first signature that a data-last overload amounts to. */
export const uncurry = oncePer((last: DataLast): Signature => {
  const outer = new Set(last.typeParameters.map(({ name }) => name))
  const shadowing = new Set(last.curried.typeParameters.map(({ name }) => name).filter((name) => outer.has(name)))
  const inner = shadowing.size === 0
    ? last.curried
    : mapTypes(last.curried, (type) => substitute(type, (name) => shadowing.has(name) ? named(`${name}_`) : undefined))
  const [self] = inner.parameters
  return {
    // A type parameter with a default may not come before one without, and none is needed to compare calls.
    typeParameters: [...last.typeParameters, ...inner.typeParameters].map(({ constraint, name }) =>
      plainTypeParameter(name, constraint)
    ),
    thisType: undefined,
    parameters: [
      { ...self!, optional: false },
      ...last.parameters.map((each) => each.name === self!.name ? { ...each, name: `${each.name}_` } : each)
    ],
    result: inner.result,
    curried: inner.curried
  }
})

/** The data-last overload for a data-first one, with each type parameter on the first call that can infer it. */
export const curry = (first: Signature): DataLast | undefined => {
  const [self, ...parameters] = first.parameters
  if (!self || self.rest || first.thisType) return undefined
  // Before the data is given, `typeof self` would mean some other `self`.
  if (parameters.some(({ type }) => namesIn(type).includes(self.name))) return undefined
  const outer = typeParametersIn(parameters.map(({ type }) => type), first.typeParameters)
  const curried: Signature = {
    typeParameters: first.typeParameters.filter(({ name }) => !outer.has(name)),
    thisType: undefined,
    parameters: [{ ...self, optional: false }],
    result: first.result,
    curried: first.curried
  }
  return {
    typeParameters: first.typeParameters.filter(({ name }) => outer.has(name)),
    thisType: undefined,
    parameters,
    result: functionType(curried),
    curried
  }
}

const anyOf = (types: ReadonlyArray<Type>): Type => {
  const distinct = [...new Map(types.map((type) => [typeFingerprint(type), type])).values()]
  return unionOf(distinct.length === 1 ? distinct : distinct.map((type) => type.lead ? flatten(type) : compact(type)))
}

/** One signature that takes whatever any of the overloads takes, as an author would write for their body. */
export const merge = (overloads: ReadonlyArray<Signature>): Signature | undefined => {
  const longest = overloads.toSorted((a, b) => a.parameters.length - b.parameters.length).at(-1)
  if (!longest || overloads.some(({ parameters }) => parameters.some(({ rest }) => rest))) return undefined
  return {
    typeParameters: [
      ...new Map(overloads.flatMap(({ typeParameters }) => typeParameters.map((each) => [each.name, each]))).values()
    ],
    thisType: longest.thisType,
    parameters: longest.parameters.map((parameter, index) => ({
      ...parameter,
      type: anyOf(overloads.flatMap(({ parameters }) => parameters[index]?.type ?? [])),
      optional: overloads.some(({ parameters }) => parameters[index]?.optional ?? true)
    })),
    result: anyOf(overloads.map(({ result }) => result.kind === "predicate" ? keyword("boolean") : result))
  }
}

/** What a result may turn out to be: each branch of a conditional type, and each member of a union. */
export const alternativesOf = (type: Type): Array<Type> =>
  membersOf(type).flatMap((each) =>
    each.kind === "conditional" ? childrenOf(each).slice(2).flatMap(alternativesOf) : each
  )
