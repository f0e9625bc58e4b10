import {
  type Diagnostic,
  isAboutPointlessTest,
  isAboutUntypedIndex,
  reasonFor,
  spanOf
} from "../compiler/diagnostics.ts"
import { type Errors, resultOf } from "../probe/body.ts"
import { argumentDifferences, resultDifferences } from "../probe/differences.ts"
import { all, type Inquiry } from "../probe/inquiry.ts"
import { slice } from "../text/edit.ts"
import { lineEnd, lineStart } from "../text/lines.ts"
import { wordPattern } from "../text/words.ts"
import { argumentIndex, type Difference, isFatal, isReversed, isWholeType } from "../types/difference.ts"
import { typeParameterNamed, withAnyResult } from "../types/instances.ts"
import { namesIn } from "../types/names.ts"
import { functionType, type Signature } from "../types/signature.ts"
import { hasToken, membersOf, nodesOf } from "../types/type.ts"
import type { Trial } from "./trial.ts"
import type { Excuse, Fault } from "./verdict.ts"

// For a body that fails on its arguments. Callers can pass whatever is declared, so that is an error by default.

/** For `<S>(self: S, key: keyof S)`: the type parameter `S` that types are computed from, and the parameter `self`. */
const computedFrom = (signature: Signature): Array<string> => {
  const { parameters, typeParameters } = signature
  const used = nodesOf(functionType(withAnyResult(signature)))
    .filter((node) => ["mapped", "conditional", "indexed"].includes(node.kind) || hasToken(node, "keyof"))
    .flatMap(namesIn)
  const isWhole = (name: string) => parameters.some(({ type }) => type.text === name)
  const names = typeParameters.filter((each) =>
    used.includes(each.name) || isWhole(each.name) && isWholeType(each, typeParameters)
  )
    .map(({ name }) => name)
  return [...names, ...parameters.filter(({ type }) => names.includes(type.text)).map(({ name }) => name)]
}

/** `f: (value: V) => V1` with the result `Trie<V | V1>`, for a body that has only a `V`. */
const isAddedToResult = ({ result }: Signature, { expected, isGeneric, meaning, member, path }: Difference): boolean =>
  isGeneric && meaning === "wrong" && !isReversed(path) &&
  nodesOf(result).filter(({ kind }) => kind === "union").map(membersOf)
    .some((members) => [member, expected].every(({ text }) => members.some((each) => each.text === text)))

const excuseFor = (
  { overload, site }: Trial,
  refusals: Errors,
  differences: ReadonlyArray<Difference>
): Excuse | undefined => {
  const areAll = (test: (error: Diagnostic) => boolean) => refusals.length > 0 && refusals.every(test)
  if (areAll(({ position }) => site.body.lookups.includes(position))) return "lookup"
  if (differences.some(({ meaning, relation }) => relation === "absent" || meaning === "nullish")) return undefined
  const meanings = differences.map(({ meaning }) => meaning)
  if (meanings.length > 0 && meanings.every((each) => each === "implementation" || each === "computed")) {
    return meanings[0]
  }

  // `Object.keys` gives strings, where the callback is promised a `K`.
  const isKey = (each: Difference) =>
    isReversed(each.path) && each.meaning === "refined" && typeParameterNamed(overload, each.expected)
  if (differences.length > 0 && differences.every(isKey)) return "refined"

  const computed = computedFrom(overload)
  const mention = wordPattern(computed.filter((name) => overload.typeParameters.some((each) => each.name === name)))
  const isComputed = (error: Diagnostic) =>
    computed.includes(slice(site.text, spanOf(error))) || mention.test(error.messages.join())
  if (computed.length > 0 && areAll((each) => isComputed(each) || isAboutPointlessTest(each))) return "computed"
  if (areAll((each) => isAboutPointlessTest(each) || isAboutUntypedIndex(each))) return "unclear"
  const isUnclear = differences.length > 0
    ? differences.every((each) => isAddedToResult(overload, each))
    : refusals.every((each) => isAboutPointlessTest(each) || site.body.callbacks.includes(each.position))
  return isUnclear ? "unclear" : undefined
}

/** Whether the result is computed too, so that no body could have the declared types. */
function* isBeyondAnyBody({ overload, site, written }: Trial): Inquiry<boolean> {
  const found = yield* all(
    [resultOf(site, written, overload), "null! as unknown"].map((each) => resultDifferences(site, each, [overload]))
  )
  return found.flat(2).some(({ meaning }) => meaning === "computed")
}

/** Gives no fault where no body at all could compile with the overload. */
export function* argumentFault(trial: Trial): Inquiry<Fault | undefined> {
  const { overload, own, refusals = [], siblings, site } = trial
  const differences = own ? yield* argumentDifferences(site, overload, own) : []
  const excuse = excuseFor(trial, refusals, differences)
  // `f: (e: EB) => …` beside `f: (e: E) => …`: an overload may refine what the body passes to a callback.
  const refines = (each: Difference) => !isFatal(each) && (each.meaning !== "refined" || isReversed(each.path))
  if (siblings.length > 0 && differences.length > 0 && differences.every(refines)) return undefined
  if (siblings.length > 0 && refusals.length > 0 && refusals.every(isAboutPointlessTest)) return undefined
  if (excuse === "computed" && own && (yield* isBeyondAnyBody(trial))) return undefined

  const refusal = refusals.find(({ position }) => !site.body.lookups.includes(position)) ?? refusals[0]
  // Several annotations may differ from the overload. The one to blame is of a parameter that the failing line uses.
  const { code } = site.body
  const lineAt = (at: number) =>
    site.text.slice(Math.max(lineStart(site.text, at), code!.literal.head.end), lineEnd(site.text, at))
  const line = refusal && lineAt(refusal.position)
  const rank = (difference: Difference) => {
    const name = code?.literal.parameters[argumentIndex(difference)]?.name
    return Number(!(line && name && wordPattern([name]).test(line))) * 2 + Number(!isFatal(difference))
  }
  return {
    kind: "fault",
    overload,
    side: "arguments",
    excuse,
    differences: differences.toSorted((a, b) => rank(a) - rank(b)),
    cause: refusal ? reasonFor(refusal) : trial.cause,
    at: refusal ? spanOf(refusal) : site.body
  }
}
