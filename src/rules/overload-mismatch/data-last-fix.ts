import * as Arr from "effect/Array"
import { codeErrors } from "../../probe/body.ts"
import { all, filter, type Inquiry, known } from "../../probe/inquiry.ts"
import { calleeOf } from "../../probe/probes.ts"
import { ownSignature, satisfies } from "../../resolve/own-signature.ts"
import type { Revision } from "../../rewrite/revision.ts"
import type { Overloads, Site } from "../../sites/site.ts"
import { alignedSignature, losesInference, withTypesOf } from "../../types/alignment.ts"
import { isSpelledAs, shapeOf } from "../../types/fingerprint.ts"
import { namesIn, substitute } from "../../types/names.ts"
import { inNamesOf } from "../../types/pairing.ts"
import { mapTypes, printSignature, type Signature, signaturesOf } from "../../types/signature.ts"
import { type DataLast, uncurry, withCurried } from "../../types/styles.ts"
import { childrenOf, keyword, mapChildren, named } from "../../types/type.ts"
import type { Fix } from "../rule.ts"
import { resultFor, withResult } from "../shared-fixes/result.ts"
import type { Disagreement } from "./pairs.ts"

// Makes a data-last overload agree with its data-first twin, by the smallest change that does it.

/** Takes a data-last overload, with the data as its first parameter, a step towards its twin. */
type Change = (flat: Signature, first: Signature) => Signature

/** Takes over from the twin the types that `isTaken` picks: a parameter by its place, or the result. */
const takingOver = (isTaken: (slot: number | "result") => boolean): Change => (flat, first) => {
  const whole = alignedSignature(flat, first)
  return {
    ...flat,
    typeParameters: Arr.unionWith(flat.typeParameters, first.typeParameters, (a, b) => a.name === b.name),
    parameters: flat.parameters.map((each, index) => isTaken(index) && whole.parameters[index] || each),
    result: isTaken("result") ? whole.result : flat.result
  }
}

/** The smallest first. */
const changesFor = ({ parameters }: Signature, first: Signature): Array<Change> => [
  takingOver((slot) => slot === "result"),
  ...parameters.length === first.parameters.length
    ? parameters.map((_, index) => takingOver((slot) => slot === index))
    : [],
  alignedSignature
]

/** `With<S, Infer<S>>` becomes `With<S, B>`, for a `B` that the twin's result has and this one leaves out. */
const withOneTypeArgument = (flat: Signature, first: Signature): Array<Change> => {
  const left = flat.typeParameters.map(({ name }) => name)
    .filter((name) => namesIn(first.result).includes(name) && !namesIn(flat.result).includes(name))
  const places = flat.result.kind === "reference" ? [...childrenOf(flat.result).keys()].slice(1) : []
  return left.flatMap((name) =>
    places.map((place): Change => (each) =>
      withResult(each, mapChildren(each.result, (child, index) => index === place ? named(name) : child))
    )
  )
}

/** `filter(test)(data)` beside `filter(test, data)`: no change of types would make `dual` move the data. */
const movesData = ({ first, kind, last }: Disagreement): boolean => {
  const data = last.curried.parameters[0]!
  const theirs = first.parameters[0]!
  if (kind === "swapped-names") return data.name !== theirs.name
  return kind === "reordered" && shapeOf(data.type, last, last.curried) !== shapeOf(theirs.type, first)
}

function* isBorneOut(site: Site, first: Signature): Inquiry<boolean> {
  const own = site.impl[0] ?? (yield* ownSignature(site))
  const { errors, isSatisfied } = yield* all({
    isSatisfied: own ? satisfies(site, own, first) : known(false),
    errors: codeErrors(site, first)
  })
  return isSatisfied || errors?.length === 0
}

/** The twin, with the names that the data-last overload has for its type parameters. */
const inWordsOf = (last: DataLast, first: Signature): Signature => {
  // Where the returned function declares a name again, the name is to go to the counterpart of the first call's.
  const isTwice = (name: string) =>
    [last, last.curried].every(({ typeParameters }) => typeParameters.some((each) => each.name === name))
  const typeParameters = last.curried.typeParameters.filter(({ name }) => !isTwice(name))
  const curried = mapTypes(
    { ...last.curried, typeParameters },
    (type) => substitute(type, (name) => isTwice(name) ? keyword("unknown") : undefined)
  )
  return inNamesOf(uncurry(withCurried(last, curried)), first)
}

const revise = (before: DataLast, first: Signature, change: Change): Revision & { after: DataLast } => (
  { style: "dataLast", before, after: withTypesOf(before, change(uncurry(before), inWordsOf(before, first))) }
)

export function* followDataFirst(site: Site, disagreement: Disagreement): Inquiry<Fix | undefined> {
  const { first, kind, last } = disagreement
  const returnsOverloads = (signaturesOf(last.result)?.length ?? 1) > 1
  if (movesData(disagreement) || returnsOverloads || !first.parameters[0] || first.parameters[0].rest) return undefined
  const flat = uncurry(last)
  const { isTrue, result } = yield* all({
    isTrue: isBorneOut(site, first),
    result: kind === "promises-more" ? resultFor(site, flat, calleeOf(first)) : known(undefined)
  })
  if (!isTrue) return undefined

  const corrected: Array<Change> = result ? [(each) => withResult(each, result)] : []
  const inResult = [...corrected, ...withOneTypeArgument(flat, inWordsOf(last, first))]
  const changes = kind.includes("-more") || kind.includes("-less")
    ? [...inResult, ...changesFor(flat, first)]
    : [alignedSignature]
  // `uncurry` renames a type parameter that is declared twice, and nobody wants to read that name.
  const written = [last, last.curried, inWordsOf(last, first)].flatMap(({ typeParameters }) =>
    typeParameters.map(({ name }) => name)
  )
  const candidates = Arr.dedupeWith(
    changes.map((change) => ({ change, revision: revise(last, first, change) })),
    (a, b) => printSignature(a.revision.after) === printSignature(b.revision.after)
  ).filter(({ revision: { after } }) =>
    !losesInference(last, after) && uncurry(after).typeParameters.every(({ name }) => written.includes(name))
  )
  // One overload with a computed result may stand for several of the other style, and so equal none of them.
  const standsForSeveral = site.overloads.dataFirst.length > site.overloads.dataLast.length
  const [best] = yield* filter(candidates, function*({ change, revision }) {
    const after = uncurry(revision.after)
    const { isServed, serves } = yield* all({
      serves: satisfies(site, after, first),
      isServed: satisfies(site, first, after)
    })
    return serves && (isServed || standsForSeveral && inResult.includes(change))
  })
  if (!best) return undefined

  const repeat = (overloads: Overloads) => {
    const before = overloads.dataLast.find((each) => isSpelledAs(each, last))
    const twin = overloads.dataFirst.find((each) => isSpelledAs(each, first))
    return before && twin && !corrected.includes(best.change) ? [revise(before, twin, best.change)] : []
  }
  return {
    description: "Make the data-last overload agree with the data-first one.",
    revisions: [best.revision],
    repeat
  }
}
