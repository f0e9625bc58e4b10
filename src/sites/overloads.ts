import { branchesOf } from "../types/branches.ts"
import { isSameType } from "../types/fingerprint.ts"
import { fewestArguments, type Signature, signaturesOf } from "../types/signature.ts"
import { alternativesOf, type DataLast, withCurried } from "../types/styles.ts"
import { membersOf } from "../types/type.ts"
import type { Call, Overloads } from "./site.ts"

// Tells the calling style of each overload.

const depth = (signature: Signature): number => signature.curried ? 1 + depth(signature.curried) : 0

/** Whether `first` looks like `last` with the argument of the second call moved to the front. */
const pairsWith = (last: Signature, first: Signature): boolean => {
  const [self] = first.parameters
  const [curriedSelf] = last.curried?.parameters ?? []
  if (!self || !curriedSelf || first.parameters.length !== last.parameters.length + 1) return false
  return depth(first) < depth(last) || self.name === curriedSelf.name ||
    isSameType(self.type, curriedSelf.type) && self.name !== last.parameters[0]?.name
}

/** `(n) => (self, extra) => …` is data-last in intent if a longer overload begins with `self`. */
const takesDataFirstOf = ({ curried, parameters }: Signature, all: ReadonlyArray<Signature>, call: Call): boolean => {
  const { arity } = call.dispatch
  const self = curried!.parameters[0]!.name
  return parameters[0]?.name !== self && (arity === undefined || parameters.length < arity) &&
    all.some((other) => other.parameters[0]?.name === self && other.parameters.length > parameters.length)
}

/**
 * To return a function does not make an overload data-last. The other overloads decide, or else the body and the arity.
 */
const isDataLast = (signature: Signature, all: ReadonlyArray<Signature>, call: Call): signature is DataLast => {
  const { curried } = signature
  if (!curried || curried.parameters.length === 0) return false
  if (fewestArguments(curried) > 1) return takesDataFirstOf(signature, all, call)
  const isFirstOfPair = all.some((other) => pairsWith(other, signature) && depth(other) > depth(signature))
  if (!isFirstOfPair && all.some((other) => pairsWith(signature, other))) return true
  if (all.some((other) => pairsWith(other, signature))) return false
  // `(role, exact): Predicate<User>` beside `(user, role): boolean`.
  const { name } = signature.parameters[0] ?? {}
  if (
    all.some(({ curried, parameters: [self, second] }) =>
      !curried && name && self?.name !== name && second?.name === name
    )
  ) return true
  const bodySelf = call.body.literal?.parameters[0]?.name
  if (bodySelf && curried.parameters[0]!.name === bodySelf) return true
  const { arity } = call.dispatch
  return arity === undefined
    ? signature.parameters[0]?.name !== (bodySelf ?? "self")
    : fewestArguments(signature) < arity
}

/** `(selfOrOptions?: Arg) => Arg extends Stream ? Stream : (self: Stream) => Stream`, and its kin. */
const servesEither = ({ curried, result }: Signature): boolean =>
  !curried && membersOf(result).some(({ kind }) => kind === "conditional") &&
  alternativesOf(result).some((each) => signaturesOf(each)?.length)

/** An overload for each signature of the returned function that takes the data alone. */
const withEachResult = (last: DataLast): Array<DataLast> => {
  const results = (signaturesOf(last.result) ?? []).filter(({ parameters }) => parameters.length === 1)
  return results.length > 1 ? results.map((curried) => ({ ...withCurried(last, curried), node: undefined })) : [last]
}

export const classify = (signatures: ReadonlyArray<Signature>, call: Call): Overloads => {
  const dataLast = signatures.filter((signature) => isDataLast(signature, signatures, call))
  const rest = signatures.filter((signature) => !dataLast.includes(signature as DataLast))
  const either = dataLast.length === 0 ? rest.filter(servesEither) : []
  const dataFirst = rest.filter((signature) => !either.includes(signature))
  const branches = either.flatMap(branchesOf).filter(({ result }) => !servesEither({ ...either[0]!, result }))
  return {
    dataLast: [
      ...dataLast.flatMap(withEachResult),
      ...branches.filter((each): each is DataLast => !!each.curried?.parameters[0])
    ],
    dataFirst: [...dataFirst, ...branches.filter(({ curried }) => !curried)],
    either,
    written: [...dataLast, ...either, ...dataFirst]
  }
}
