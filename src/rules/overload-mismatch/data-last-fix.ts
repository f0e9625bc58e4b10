import * as Arr from "effect/Array"
import { modelsFor } from "../../derive/data-last.ts"
import { codeErrors } from "../../probe/body.ts"
import { all, type Inquiry, known } from "../../probe/inquiry.ts"
import { calleeOf } from "../../probe/probes.ts"
import { inWordsOfCopy } from "../../resolve/copy-names.ts"
import { ownSignature, satisfies } from "../../resolve/own-signature.ts"
import type { Revision } from "../../rewrite/revision.ts"
import type { Overloads, Redeclaration, Site } from "../../sites/site.ts"
import { alignedSignature, counterpartsIn, losesInference, withTypesOf } from "../../types/alignment.ts"
import { isSpelledAs, shapeOf } from "../../types/fingerprint.ts"
import { substitute } from "../../types/names.ts"
import { inNamesOf } from "../../types/pairing.ts"
import {
  defaultsLast,
  mapTypes,
  printSignature,
  type Signature,
  signaturesOf,
  takeAsMany,
  withoutUnused
} from "../../types/signature.ts"
import { type DataLast, uncurry, withCurried } from "../../types/styles.ts"
import { keyword } from "../../types/type.ts"
import { onlyRefinesTwin } from "../../verdict/policy.ts"
import type { Fix } from "../rule.ts"
import { callDifferences, resultFor, withResult } from "../shared-fixes/result.ts"
import { type Change, changesTowards, withOneTypeArgument } from "./changes.ts"
import { type Disagreement, disagreementsIn } from "./pairs.ts"

// Makes a data-last overload agree with its data-first twin, by the smallest change that does it.

/** `filter(test)(data)` beside `filter(test, data)`: no change of types would make `dual` move the data. */
const movesData = ({ first, kind, last }: Disagreement): boolean => {
  const data = last.curried.parameters[0]!
  const theirs = first.parameters[0]!
  if (kind === "swapped-names") return data.name !== theirs.name
  return kind === "reordered" && shapeOf(data.type, last, last.curried) !== shapeOf(theirs.type, first)
}

/** Whether the body shows the result of the overload to be right, and does not just fail to show it wrong. */
function* isBorneOut(site: Site, first: Signature): Inquiry<boolean> {
  const own = site.impl[0] ?? (yield* ownSignature(site))
  const { errors, isSatisfied } = yield* all({
    isSatisfied: own ? satisfies(site, own, first) : known(false),
    errors: codeErrors(site, first)
  })
  return isSatisfied || errors?.length === 0
}

/** The model, with the names that `own` has for its type parameters, although parameters have come, gone or moved. */
const inNamesOfOwn = (own: Signature, model: Signature): Signature => {
  const parameters = counterpartsIn(own, model)
    .map((each, index) => each ?? { ...model.parameters[index]!, type: keyword("unknown") })
  return inNamesOf(withoutUnused({ ...own, parameters }), model)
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
  return inNamesOfOwn(uncurry(withCurried(last, curried)), first)
}

const reviseLast = (before: DataLast, model: Signature, change: Change): Revision & { after: DataLast } => (
  { style: "dataLast", before, after: withTypesOf(before, change(uncurry(before), model)) }
)

/** Its type parameters come in the order of the model's, as calls with type arguments go to both. */
const reviseFirst = (before: Signature, twin: Signature, change: Change): Revision => {
  const model = inNamesOfOwn(before, twin)
  const changed = change(before, model)
  const { typeParameters } = withoutUnused(changed)
  const rank = (name: string) => model.typeParameters.findIndex((each) => each.name === name)
  const isAsBefore = typeParameters.every(({ name }) => before.typeParameters.some((each) => each.name === name))
  const ordered = isAsBefore
    ? typeParameters
    : defaultsLast(typeParameters.toSorted((a, b) => rank(a.name) - rank(b.name)))
  return { style: "dataFirst", before, after: { ...changed, typeParameters: ordered, standIn: undefined } }
}

/** Makes the same change in a copy that repeats the old overload, and in that copy's data-first twin if it is behind too. */
const repeating =
  (site: Site, { first, last }: Disagreement, model: Signature, change: Change) =>
  (overloads: Overloads, copy: Redeclaration): Array<Revision> => {
    const counterpart = <A extends Signature>(theirs: ReadonlyArray<A>, ours: ReadonlyArray<A>, own: A) =>
      theirs.find((each) => isSpelledAs(each, own)) ??
        (theirs.length === ours.length ? theirs[ours.indexOf(own)] : undefined)
    const theirLast = counterpart(overloads.dataLast, site.overloads.dataLast, last)
    const theirFirst = counterpart(overloads.dataFirst, site.overloads.dataFirst, first)
    const hasOldList = (flat: Signature) => !takeAsMany(first, uncurry(last)) && takeAsMany(flat, uncurry(last))
    const isLastBehind = !!theirLast && (isSpelledAs(theirLast, last) || hasOldList(uncurry(theirLast)))
    const isFirstBehind = !!theirFirst && !isSpelledAs(theirFirst, first) &&
      (hasOldList(theirFirst) ||
        takeAsMany(first, uncurry(last)) && (isLastBehind || isSpelledAs(theirFirst, uncurry(last))))
    const translated = (signature: Signature) => inWordsOfCopy(site, copy, signature)
    const isOwnModel = theirFirst && isSpelledAs(theirFirst, model)
    return [
      ...isFirstBehind ? [reviseFirst(theirFirst, translated(first), change)] : [],
      ...isLastBehind
        ? [reviseLast(theirLast, inWordsOf(theirLast, isOwnModel ? theirFirst : translated(model)), change)]
        : []
    ]
  }

/** Whether nothing is left to report between the two. A result that is more precise on purpose may stay so. */
function* agrees(site: Site, { first, kind }: Disagreement, after: DataLast): Inquiry<boolean> {
  const [left] = yield* disagreementsIn({
    ...site,
    overloads: { ...site.overloads, dataFirst: [first], dataLast: [after] }
  })
  if (!left) return true
  const refinesOthers = site.overloads.dataLast.length > site.overloads.dataFirst.length
  if (left.kind !== "promises-more" || kind.startsWith("promises")) return false
  return refinesOthers || !site.body.hasCast && (yield* codeErrors(site, uncurry(after)))?.length === 0 &&
      onlyRefinesTwin(yield* callDifferences(site, calleeOf(first), uncurry(after)))
}

/** `isBehind` tells that the body agrees with the twin. */
export function* followDataFirst(site: Site, disagreement: Disagreement, isBehind: boolean): Inquiry<Fix | undefined> {
  const { first, kind, last } = disagreement
  const returnsOverloads = (signaturesOf(last.result)?.length ?? 1) > 1
  if (movesData(disagreement) || returnsOverloads || !first.parameters[0] || first.parameters[0].rest) return undefined
  const [flat, twin] = [uncurry(last), inWordsOf(last, first)]
  const { isTrue, models, result } = yield* all({
    isTrue: isBehind || !takeAsMany(first, flat) ? known(isBehind) : isBorneOut(site, first),
    models: modelsFor(site, twin, last),
    result: kind === "promises-more" ? resultFor(site, flat, calleeOf(first)) : known(undefined)
  })
  if (!isTrue) return undefined

  const corrected: Array<Change> = result ? [(each) => withResult(each, result)] : []
  const inResult = [...corrected, ...withOneTypeArgument(flat, twin)]
  const changes = kind.includes("-more") || kind.includes("-less")
    ? changesTowards(twin, inResult)
    : [alignedSignature]
  // `uncurry` renames a type parameter that is declared twice, and nobody wants to read that name.
  const written = [last, last.curried, ...models].flatMap(({ typeParameters }) =>
    typeParameters.map(({ name }) => name)
  )
  const candidates = Arr.dedupeWith(
    changes.flatMap((change) => models.map((model) => ({ change, model, revision: reviseLast(last, model, change) }))),
    (a, b) => printSignature(a.revision.after) === printSignature(b.revision.after)
  ).filter(({ revision: { after } }) =>
    printSignature(after) !== printSignature(last) && !losesInference(last, after) &&
    uncurry(after).typeParameters.every(({ name }) => written.includes(name))
  )
  // One overload with a computed result may stand for several of the other style, and so equal none of them.
  const standsForSeveral = site.overloads.dataFirst.length > site.overloads.dataLast.length
  const isRight = ({ change, revision: { after } }: typeof candidates[number]) =>
    standsForSeveral && inResult.includes(change)
      ? satisfies(site, uncurry(after), first)
      : agrees(site, disagreement, after)
  const best = candidates[(yield* all(candidates.map(isRight))).indexOf(true)]
  return best && {
    description: "Make the data-last overload agree with the data-first one.",
    revisions: [best.revision],
    bringsImplAlong: true,
    ...!corrected.includes(best.change) && { repeat: repeating(site, disagreement, best.model, best.change) }
  }
}
