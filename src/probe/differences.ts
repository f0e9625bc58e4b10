import * as Arr from "effect/Array"
import { type Difference, isFatal, readDifference } from "../types/difference.ts"
import { mostArguments, type Parameter, plainTypeParameter, type Signature } from "../types/signature.ts"
import { all, type Anchor, type Inquiry, probeFor } from "./inquiry.ts"
import { callerOf } from "./probes.ts"

// Asks where two types differ. The compiler is handed them as the elements of a tuple.

function* differences(at: Anchor, scope: Signature, value: string, types: ReadonlyArray<string>) {
  const before = `${callerOf(scope).head} => { const $value = ${value}; return `
  const answer = yield* probeFor("differences", at, before, `null! as [${types.join(", ")}]`, " }")
  // TypeScript 5 and 6 give the members of a union in the order in which they happened to meet them.
  return answer.map((found) =>
    found.map((each) => readDifference(each, scope.typeParameters)).sort((a, b) => a.key.localeCompare(b.key, "en"))
  )
}

const resultText = ({ result }: Signature): string => result.kind === "predicate" ? "boolean" : result.text

/**
 * Where a `value` does not fit the result of each of the signatures. It may use the parameters of the first. Type
 * parameters of one name are taken to be the same.
 */
export function* resultDifferences(
  at: Anchor,
  value: string,
  signatures: Arr.NonEmptyReadonlyArray<Signature>
): Inquiry<Array<Array<Difference>>> {
  const typeParameters = Arr.dedupeWith(signatures.flatMap((each) => each.typeParameters), (a, b) => a.name === b.name)
    .map(({ constraint, name }) => plainTypeParameter(name, constraint))
  const found = yield* differences(at, { ...signatures[0], typeParameters }, value, [
    "typeof $value",
    ...signatures.map(resultText)
  ])
  return signatures.map((_, index) => found[index] ?? [])
}

/** The type of the argument at `index`. */
const typeAt = ({ parameters }: Signature, index: number): string => {
  const parameter: Parameter | undefined = parameters[index] ?? parameters.find(({ rest }) => rest)
  if (!parameter) return "undefined"
  const { optional, rest, type } = parameter
  if (rest) return `(${type.text})[${index - parameters.length + 1}]`
  return optional ? `(${type.text}) | undefined` : type.text
}

/** Where the arguments that `calls` allows do not fit `callee`. Each path begins with the element of that argument. */
export function* argumentDifferences(at: Anchor, calls: Signature, callee: Signature): Inquiry<Array<Difference>> {
  const count = Math.min(Math.max(calls.parameters.length, callee.parameters.length), mostArguments(callee))
  const indexes = Array.from({ length: count }, (_, index) => index)
  const given = indexes.map((index) => typeAt(calls, index))
  const expected = indexes.map((index) => typeAt(callee, index))
  const withGenerics = function*(typeParameters: Signature["typeParameters"]) {
    const generics = typeParameters.map(({ declaration }) => declaration.text).join(", ")
    const parameters = expected.map((type, index) => `$${index}: ${type}`).join(", ")
    // Even a call that fails has its type arguments inferred.
    const args = given.map((type) => `null! as ${type}`).join(", ")
    const call = `(null! as ${generics && `<${generics}>`}(${parameters}) => [${expected.join(", ")}])(${args})`
    const [found = []] = yield* differences(at, calls, call, [`[${given.join(", ")}]`, "typeof $value"])
    return found
  }
  const hasSameNames = callee.typeParameters.every(({ name }) =>
    calls.typeParameters.some((each) => each.name === name)
  )
  const { byName, inferred } = yield* all({
    inferred: withGenerics(callee.typeParameters),
    byName: withGenerics(hasSameNames ? [] : callee.typeParameters)
  })
  // A wrong first argument can make the compiler infer an `A` that the right second one does not fit. So where both
  // signatures have an `A`, they are taken to mean the same.
  return inferred.some(isFatal) && byName.some(isFatal) ? byName : inferred
}
