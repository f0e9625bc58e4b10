import { isAboutPointlessTest, isAboutUntypedIndex, reasonFor, spanOfError } from "../compiler/diagnostics.ts"
import { codeErrors, type Errors, resultOf } from "../probe/body.ts"
import { all, filter, type Inquiry, known, probeFor, query } from "../probe/inquiry.ts"
import { inScopeOf } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { characterAt } from "../text/edit.ts"
import { argumentIndex, type Difference, isReversed, type Step } from "../types/difference.ts"
import { instantiate, withUnknownResult } from "../types/instances.ts"
import { namesIn } from "../types/names.ts"
import { changeAt } from "../types/places.ts"
import { parseType } from "../types/read.ts"
import { functionType, type Signature } from "../types/signature.ts"
import { hasToken, keyword, membersOf, nodesOf, type Type } from "../types/type.ts"
import { isStandardLibrary } from "../workspace/packages.ts"
import { argumentDifferences, resultDifferences } from "./differences.ts"
import type { Misfit } from "./misfit.ts"
import { isFatal, type Objection, outcomeOfArguments } from "./policy.ts"
import { type Fault, faultFor } from "./verdict.ts"

// Gathers the facts about a body that fails on its arguments.

/** For `<S>(self: S, key: keyof S)`: the type parameter `S` that types are computed from. */
function* computedFrom(site: Site, signature: Signature): Inquiry<Array<string>> {
  const { parameters, typeParameters } = signature
  const used = nodesOf(functionType(withUnknownResult(signature)))
    .filter((node) => ["mapped", "conditional", "indexed"].includes(node.kind) || hasToken(node, "keyof"))
    .flatMap(namesIn)
  const mayBeWhole = typeParameters.filter(({ constraint, name }) =>
    constraint && !used.includes(name) && parameters.some(({ type }) => type.text === name)
  )
  const names = mayBeWhole.map(({ name }) => name)
  const facts = names.length > 0
    ? yield* probeFor("facts", site, inScopeOf(signature), `null! as [${names.join(", ")}]`)
    : []
  return typeParameters.map(({ name }) => name)
    .filter((name) => used.includes(name) || facts[names.indexOf(name)]?.isWholeType)
}

/** `f: (value: V) => V1` with the result `Trie<V | V1>`, for a body that has only a `V`. */
const isAddedToResult = (
  { result }: Signature,
  { expected, isGeneric, meaning, member, othersFit, path }: Difference
): boolean =>
  isGeneric && meaning === "wrong" && !othersFit && !isReversed(path) &&
  nodesOf(result).filter(({ kind }) => kind === "union").map(membersOf)
    .some((members) => [member, expected].every(({ text }) => members.some((each) => each.text === text)))

/** The `has` of a `Set` takes anything at run time. A method of the project's own need not. */
function* isLookup({ body, file }: Site, position: number): Inquiry<boolean> {
  const callee = body.lookups.get(position)
  const definition = callee === undefined ? undefined : yield* query("definition", file, characterAt(callee))
  return !!definition && isStandardLibrary(definition.file)
}

/** The errors that stay if these type parameters are `any`. */
const errorsWithout = (site: Site, overload: Signature, names: ReadonlyArray<string>): Inquiry<Errors | undefined> => {
  const loosened = instantiate(
    withUnknownResult(overload),
    ({ name }) => names.includes(name) ? keyword("any") : undefined
  )
  // The code may still name them.
  return codeErrors(site, loosened, { pairedAs: overload, scope: inScopeOf(overload) })
}

function* objectionsIn(
  { overload, argumentErrors = [], site }: Misfit,
  computed: ReadonlyArray<string>
): Inquiry<Array<Objection>> {
  const { lookups, plain } = yield* all({
    plain: computed.length > 0 && argumentErrors.length > 0
      ? errorsWithout(site, overload, computed)
      : known(undefined),
    lookups: all(argumentErrors.map(({ position }) => isLookup(site, position)))
  })
  return argumentErrors.map((error, index) => ({
    isLookup: lookups[index]!,
    isPointless: isAboutPointlessTest(error),
    isUntypedIndex: isAboutUntypedIndex(error),
    isAboutComputedType: !!plain &&
      !plain.some(({ code, position }) => position === error.position && code === error.code),
    isInChoice: site.body.callbacks.includes(error.position)
  }))
}

/** Whether the result is computed too, so that no body could have the declared types. */
function* isBeyondAnyBody({ overload, site, written }: Misfit): Inquiry<boolean> {
  const found = yield* all(
    [resultOf(site, written, overload), "null! as unknown"].map((each) => resultDifferences(site, each, overload))
  )
  return found.flat().some(({ meaning }) => meaning === "computed")
}

/** A property is narrowed from outside, as it may be optional, or behind a name. */
const narrowedAt = (type: Type, path: ReadonlyArray<Step>, wanted: Type): Type | undefined => {
  const names = path.flatMap((step) => step.kind === "property" ? JSON.stringify(step.name) : [])
  if (names.length === 0 || names.length < path.length) return changeAt(type, path, () => wanted)
  return parseType(`(${type.text}) & ${names.reduceRight((inner, name) => `{ ${name}: ${inner} }`, wanted.text)}`)
}

/** Each costs a compilation of the body. */
const mostTried = 8

/** Several annotations may differ from the overload. The code fails on a difference if it has fewer errors without it. */
const failingAmong = ({ argumentErrors = [], overload, site }: Misfit, differences: ReadonlyArray<Difference>) =>
  filter(
    new Set(differences.map(({ place }) => place)).size > 1 ? differences.slice(0, mostTried) : [],
    function*(each) {
      const index = argumentIndex(each)
      const parameter = overload.parameters[index]
      const wanted = isReversed(each.path) ? each.given : each.expected
      if (!parameter || parameter.rest) return false
      const type = narrowedAt(parameter.type, each.path.slice(1), wanted)
      const mended = type && { ...parameter, type, optional: parameter.optional && each.meaning !== "nullish" }
      const signature = mended &&
        withUnknownResult({ ...overload, parameters: overload.parameters.with(index, mended) })
      const errors = signature && (yield* codeErrors(site, signature, { pairedAs: overload }))
      return !!errors && errors.length < argumentErrors.length
    }
  )

/** Gives no fault where no body at all could compile with the overload. */
export function* argumentFault(misfit: Misfit): Inquiry<Fault | undefined> {
  const { overload, own, argumentErrors = [], siblings, site } = misfit
  const computed = yield* computedFrom(site, overload)
  const { differences, objections } = yield* all({
    differences: own ? argumentDifferences(site, overload, own) : known([]),
    objections: objectionsIn(misfit, computed)
  })
  const outcome = outcomeOfArguments({
    objections,
    differences,
    hasSiblings: siblings.length > 0,
    hasComputedTypes: computed.length > 0,
    areAddedToResult: differences.every((each) => isAddedToResult(overload, each))
  })
  if (outcome === "computed" && own && (yield* isBeyondAnyBody(misfit))) return undefined

  const argumentError = argumentErrors.find((_, index) => !objections[index]!.isLookup) ?? argumentErrors[0]
  const culprits = outcome === "nothing" ? [] : yield* failingAmong(misfit, differences)
  const rank = (difference: Difference) => Number(!culprits.includes(difference)) * 2 + Number(!isFatal(difference))
  return faultFor(outcome, {
    overload,
    side: "arguments",
    differences: differences.toSorted((a, b) => rank(a) - rank(b)),
    cause: argumentError ? reasonFor(argumentError) : misfit.cause,
    at: argumentError ? spanOfError(argumentError) : site.body
  })
}
