import { oncePer, remembering } from "../text/remembering.ts"
import { withoutNoInfer } from "../types/alignment.ts"
import { branchesOf } from "../types/branches.ts"
import { shapeOf } from "../types/fingerprint.ts"
import { fewestArguments, type Signature, signaturesOf } from "../types/signature.ts"
import { alternativesOf, type DataLast, withCurried } from "../types/styles.ts"
import { membersOf } from "../types/type.ts"
import { annotatedSignature } from "./annotations.ts"
import type { Call, Overloads } from "./site.ts"

// Tells the calling style of each overload.

const depth = (signature: Signature): number => signature.curried ? 1 + depth(signature.curried) : 0

/** Each overload is compared with each other, so these are worked out only once. */
const shapesOf = oncePer((signature: Signature) => {
  const { curried, parameters } = signature
  const data = curried?.parameters[0]
  return {
    at: remembering((index: number) => parameters[index] && shapeOf(withoutNoInfer(parameters[index].type), signature)),
    data: data && shapeOf(withoutNoInfer(data.type), curried, signature)
  }
})

/** The type of a parameter, in which all type parameters look alike. */
const shapeAt = (signature: Signature, index: number): string | undefined => shapesOf(signature).at(index)

/** The same for the parameter of the returned function. */
const dataOf = (last: Signature): string | undefined => shapesOf(last).data

/** Whether `first` has the parameters of `last`, from its parameter at `offset` on. */
const continuesWith = (first: Signature, last: Signature, offset: number): boolean =>
  last.parameters.every((_, index) => shapeAt(last, index) === shapeAt(first, index + offset))

/** Whether `first` looks like `last` with the argument of the second call moved to the front. */
const pairsWith = (last: Signature, first: Signature): boolean => {
  if (!dataOf(last) || first.parameters.length !== last.parameters.length + 1) return false
  // `(self, a)` and `(self, a, b)` may both return a function that takes another `self`.
  const onlyAddsOne = continuesWith(first, last, 0) && !continuesWith(first, last, 1)
  return depth(first) < depth(last) || dataOf(last) === shapeAt(first, 0) && !onlyAddsOne
}

/** `(n) => (self, extra) => …` is data-last in intent if a longer overload begins with `self`, and goes on with `n`. */
const takesDataFirstOf = (last: Signature, all: ReadonlyArray<Signature>, { dispatch: { arity } }: Call): boolean =>
  (arity === undefined || last.parameters.length < arity) &&
  all.some((other) =>
    other.parameters.length > last.parameters.length && shapeAt(other, 0) === dataOf(last) &&
    (shapeAt(last, 0) !== dataOf(last) || depth(other) < depth(last))
  )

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
  const own = shapeAt(signature, 0)
  if (all.some((other) => !other.curried && own && shapeAt(other, 0) !== own && shapeAt(other, 1) === own)) return true
  const { literal } = call.body
  const body = literal?.parameters[0]?.annotation && annotatedSignature(literal)
  const takesData = !!body && shapeAt(body, 0) === dataOf(signature)
  if (takesData && shapeAt(body, 0) !== own) return true
  const { arity } = call.dispatch
  if (arity !== undefined) return fewestArguments(signature) < arity
  if (body && !takesData && shapeAt(body, 0) === own) return false
  return !literal || literal.parameters.length > signature.parameters.length ||
    literal.parameters.some(({ rest }) => rest)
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
    written: [...dataLast, ...either, ...dataFirst],
    inOrder: signatures
  }
}
