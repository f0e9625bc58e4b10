import * as Arr from "effect/Array"
import { all, type Anchor, type Inquiry, probe, probeFor } from "../probe/inquiry.ts"
import { callerOf } from "../probe/probes.ts"
import { type Difference, isReversed } from "../types/difference.ts"
import { behindAlias, formOf } from "../types/form.ts"
import { inNamesOf, pairTypeParameters } from "../types/pairing.ts"
import { mostArguments, type Parameter, plainTypeParameter, type Signature } from "../types/signature.ts"
import { countAny, membersOf } from "../types/type.ts"
import { constraintsBehindResult, exampleOf, hasExample } from "./example.ts"
import { countsInExample, isFatal } from "./policy.ts"
import { readDifference } from "./read-difference.ts"

// Asks where two types differ. The compiler is handed them as the elements of a tuple.

/** `declarations` are statements that come before the `value`, and before the scope's parameters. */
function* differences(at: Anchor, scope: Signature, value: string, types: ReadonlyArray<string>, declarations = "") {
  const before = `() => { ${declarations} return ${callerOf(scope).head} => { const $value = ${value}; return `
  const answer = yield* probeFor("differences", at, before, `null! as [${types.join(", ")}]`, " } }")
  // TypeScript 5 and 6 give the members of a union in the order in which they happened to meet them.
  return answer.map((found) =>
    found.map((each) => readDifference(each, scope.typeParameters)).sort((a, b) => a.key.localeCompare(b.key, "en"))
  )
}

const resultText = ({ result }: Signature): string => result.kind === "predicate" ? "boolean" : result.text

/** Where a `value` does not fit the result of the signature, whose parameters it may use. */
export function* resultDifferences(at: Anchor, value: string, signature: Signature): Inquiry<Array<Difference>> {
  const [found = []] = yield* differences(at, signature, value, ["typeof $value", resultText(signature)])
  return found
}

/** The same, and then for each of the `siblings`, whose type parameters are taken for their counterparts. */
export function* differencesWithSiblings(
  at: Anchor,
  value: string,
  signature: Signature,
  siblings: ReadonlyArray<Signature>
): Inquiry<Array<Array<Difference>>> {
  const signatures = [signature, ...siblings.map((each) => inNamesOf(signature, each))]
  const typeParameters = Arr.dedupeWith(signatures.flatMap((each) => each.typeParameters), (a, b) => a.name === b.name)
    .map(({ constraint, name }) => plainTypeParameter(name, constraint))
  const found = yield* differences(at, { ...signature, typeParameters }, value, [
    "typeof $value",
    ...signatures.map(resultText)
  ])
  return signatures.map((_, index) => found[index] ?? [])
}

/** Where a value does not fit the result in one example call. Each of these shows the signature to be wrong. */
export function* differencesInExample(
  at: Anchor,
  generic: Signature,
  valueFor: (signature: Signature) => string
): Inquiry<Array<Difference>> {
  if (!hasExample(generic)) return []
  const { declarations, excluded, signature } = exampleOf(generic)
  const value = valueFor(signature)
  const constraints = generic.typeParameters.flatMap(({ constraint, name }) =>
    constraint ? `((_: ${constraint.text}) => {})(null! as ${name});` : []
  )
  const { errors, found: [found = []] } = yield* all({
    found: differences(at, signature, value, ["typeof $value", resultText(signature)], declarations),
    errors: probe(at, [
      "() => { ",
      { test: `${declarations}${constraints.join("")} ${callerOf(signature).head} => {}` },
      "}"
    ])
  })
  // An example that breaks a constraint is no call that anybody could make.
  if (errors?.[0]?.length !== 0) return []
  const hasBranches = generic.result.kind === "predicate" ||
    membersOf(formOf(generic.result)).some(({ kind }) => kind === "conditional")
  return found.filter((each) =>
    countsInExample(each, { hasBranches, wasExcluded: excluded.includes(each.member.text) })
  )
}

/** Whether the result is made from a type parameter that has an `any` in its constraint, or behind the alias there. */
export const passesAnyOn = (overload: Signature): boolean =>
  constraintsBehindResult(overload).some((each) => countAny(each) + countAny(behindAlias(each)) > 0)

/** The type of the argument at `index`. */
const typeAt = ({ parameters }: Signature, index: number): string => {
  const parameter: Parameter | undefined = parameters[index] ?? parameters.find(({ rest }) => rest)
  if (!parameter) return "undefined"
  const { optional, rest, type } = parameter
  if (rest) return `(${type.text})[${index - parameters.length + 1}]`
  return optional ? `(${type.text}) | undefined` : type.text
}

/** Where the arguments that `calls` allows do not fit `callee`. Each path begins with the element of that argument. */
export function* argumentDifferences(at: Anchor, calls: Signature, taker: Signature): Inquiry<Array<Difference>> {
  const callee = inNamesOf(calls, taker)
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
  const arePaired = pairTypeParameters(taker, calls).size === taker.typeParameters.length
  const { asPaired, inferred } = yield* all({
    inferred: withGenerics(callee.typeParameters),
    asPaired: withGenerics(arePaired ? [] : callee.typeParameters)
  })
  // A wrong first argument can make the compiler infer an `A` that the right second one does not fit. So where each type
  // parameter has a counterpart, it is taken for that.
  const isWider = (found: ReadonlyArray<Difference>, inCallback: boolean) =>
    found.length > 0 && found.every(({ meaning, path }) => meaning === "refined" && isReversed(path) === inCallback)
  const isMisplaced = inferred.some(isFatal)
    ? asPaired.some(isFatal)
    : isWider(inferred, true) && isWider(asPaired, false)
  return isMisplaced ? asPaired : inferred
}
