import { fewestArguments, mapTypes, printSignature, type Signature, typeParametersIn } from "./signature.ts"
import type { Call, DataLast, Overloads } from "./site.ts"
import { flatten, namesIn, normalize, rename, staysOpen } from "./type-text.ts"

const depth = (signature: Signature): number => signature.curried ? 1 + depth(signature.curried) : 0

/** Whether `first` looks like `last` with the argument of the second call moved to the front. */
const pairsWith = (last: Signature, first: Signature): boolean => {
  const [self] = first.parameters
  const [curriedSelf] = last.curried?.parameters ?? []
  if (!self || !curriedSelf || first.parameters.length !== last.parameters.length + 1) return false
  return depth(first) < depth(last) || self.name === curriedSelf.name ||
    normalize(self.type) === normalize(curriedSelf.type) && self.name !== last.parameters[0]?.name
}

/** A data-first overload may return a function too, so its siblings and then the call itself are the evidence. */
const isDataLast = (signature: Signature, all: ReadonlyArray<Signature>, call: Call): signature is DataLast => {
  const { curried } = signature
  if (!curried || curried.parameters.length === 0 || fewestArguments(curried) > 1) return false
  const isFirstOfPair = all.some((other) => pairsWith(other, signature) && depth(other) > depth(signature))
  if (!isFirstOfPair && all.some((other) => pairsWith(signature, other))) return true
  if (all.some((other) => pairsWith(other, signature))) return false
  const bodySelf = call.body.literal?.parameters[0]?.name
  if (bodySelf && curried.parameters[0]!.name === bodySelf) return true
  const { arity } = call.dispatch
  return arity === undefined
    ? signature.parameters[0]?.name !== (bodySelf ?? "self")
    : fewestArguments(signature) < arity
}

/** `(selfOrOptions?: Arg) => Arg extends Stream ? Stream : (self: Stream) => Stream`, and its kin. */
const servesEither = (signature: Signature): boolean =>
  !signature.curried && /\bextends\b[^]*\?[^]*=>/.test(signature.result)

export const classify = (signatures: ReadonlyArray<Signature>, call: Call): Overloads => {
  const dataLast = signatures.filter((signature) => isDataLast(signature, signatures, call))
  const rest = signatures.filter((signature) => !dataLast.includes(signature as DataLast))
  const either = dataLast.length === 0 ? rest.filter(servesEither) : []
  return { dataLast, either, dataFirst: rest.filter((signature) => !either.includes(signature)) }
}

/** The data-first signature that a data-last overload amounts to. */
export const uncurry = (last: DataLast): Signature => {
  const outer = new Set(last.typeParameters.map(({ name }) => name))
  const shadowing = new Set(last.curried.typeParameters.map(({ name }) => name).filter((name) => outer.has(name)))
  const inner = mapTypes(last.curried, (type) => rename(type, (name) => shadowing.has(name) ? `${name}_` : undefined))
  const [self] = inner.parameters
  const isTaken = (name: string) => name === self!.name
  return {
    // A type parameter with a default may not come before one without, and none is needed to compare calls.
    typeParameters: [...last.typeParameters, ...inner.typeParameters].map((each) => ({
      ...each,
      text: each.constraint ? `${each.name} extends ${each.constraint}` : each.name
    })),
    thisType: undefined,
    parameters: [
      { ...self!, optional: false },
      ...last.parameters.map((each) => isTaken(each.name) ? { ...each, name: `${each.name}_` } : each)
    ],
    result: inner.result,
    curried: inner.curried
  }
}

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
    result: printSignature(curried),
    curried
  }
}

const union = (types: ReadonlyArray<string>): string => {
  const distinct = [...new Map(types.map((type) => [normalize(type), type])).values()]
  return distinct.length === 1
    ? distinct[0]!
    : distinct.map((type) => staysOpen(type) && !type.startsWith("\n") ? type : flatten(type)).map((type) =>
      /=>|\bextends\b/.test(type) ? `(${type})` : type
    ).join(" | ")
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
      type: union(overloads.flatMap(({ parameters }) => parameters[index]?.type ?? [])),
      optional: overloads.some(({ parameters }) => parameters[index]?.optional ?? true)
    })),
    result: union(overloads.map(({ result }) => /^\S+ is /.test(result) ? "boolean" : result))
  }
}
