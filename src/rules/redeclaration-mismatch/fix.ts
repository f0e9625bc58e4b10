import { all, every, type Inquiry, probe } from "../../probe/inquiry.ts"
import { callerOf } from "../../probe/probes.ts"
import { anchorOf, overloadsOfTarget } from "../../resolve/copies.ts"
import { inWordsOfCopy } from "../../resolve/copy-names.ts"
import { revised, type Revision } from "../../rewrite/revision.ts"
import type { Overloads, Redeclaration, Site } from "../../sites/site.ts"
import { alignedSignature, withTypesOf } from "../../types/alignment.ts"
import { isWritable } from "../../types/names.ts"
import { inNamesOf } from "../../types/pairing.ts"
import { fewestArguments, functionType, mostArguments, type Signature, signaturesOf } from "../../types/signature.ts"
import { uncurry } from "../../types/styles.ts"
import { someNode } from "../../types/type.ts"
import type { Fix } from "../rule.ts"
import { correctDataFirst, correctDataLast } from "../shared-fixes/result.ts"
import { quoted } from "../wording/phrases.ts"

/**
 * Has each result of the redeclaration say what the site gives. A call with a number of arguments that the `original`
 * does not take may pass for one of its other style, and so tells nothing.
 */
export function* correctRedeclaration(
  redeclaration: Redeclaration,
  overloads: Overloads,
  original: Overloads
): Inquiry<Array<Revision>> {
  const at = anchorOf(redeclaration)
  const isTaken = (flat: Signature) =>
    [...original.dataFirst, ...original.dataLast.map(uncurry)].some((each) =>
      fewestArguments(each) <= flat.parameters.length && flat.parameters.length <= mostArguments(each)
    )
  const corrections = [
    ...overloads.dataFirst.filter(isTaken).map((each) => correctDataFirst(at, each, redeclaration.target.text)),
    ...overloads.dataLast.filter((each) => isTaken(uncurry(each)))
      .map((each) => correctDataLast(at, each, redeclaration.target.text))
  ]
  return (yield* all(corrections)).flat()
}

/** Whether the new result says no more than the site gives. To add `B` to a wrong `A` would only make it vague. */
function* isExact(redeclaration: Redeclaration, { after, style }: Revision): Inquiry<boolean> {
  const flat = style === "dataLast" ? uncurry(after) : after
  const { args, head } = callerOf(flat)
  const opening = `${head} => { let $given = ${redeclaration.target.text}(${args.join(", ")}); `
  const errors = yield* probe(anchorOf(redeclaration), [
    opening,
    { test: `$given = null! as ${flat.result.text}` },
    "}"
  ])
  return errors?.[0]?.length === 0
}

/** Each of the `faulty` overloads, with the site's overload at the same place, or else with its last. */
const withModels = <A extends Signature>(
  own: ReadonlyArray<A>,
  models: ReadonlyArray<A>,
  faulty: ReadonlyArray<Signature>
) =>
  own.flatMap((before, index) => {
    const model = models.at(models.length === own.length ? index : -1)
    // The checker prints `A_1` for an `A` that hides another, and nobody would write that.
    const isReadable = model &&
      !someNode(functionType(model), ({ kind, text }) => kind === "name" && text.endsWith("_1"))
    return isReadable && faulty.includes(before) ? { before, model } : []
  })

const following = (
  overloads: Overloads,
  original: Pick<Overloads, "dataFirst" | "dataLast">,
  faulty: ReadonlyArray<Signature>
): Array<Revision> => [
  ...withModels(overloads.dataFirst, original.dataFirst, faulty).map(({ before, model }): Revision => (
    { style: "dataFirst", before, after: alignedSignature(before, inNamesOf(before, model)) }
  )),
  ...withModels(overloads.dataLast, original.dataLast, faulty).map(({ before, model }): Revision => {
    const flat = uncurry(before)
    const after = withTypesOf(before, alignedSignature(flat, inNamesOf(flat, uncurry(model))))
    return { style: "dataLast", before, after }
  })
]

/** Corrects the results if that is enough, and otherwise gives each faulty overload the site's signature in its place. */
export function* followSite(
  site: Site,
  redeclaration: Redeclaration,
  overloads: Overloads,
  faulty: ReadonlyArray<Signature>,
  isRight: (overloads: Overloads) => Inquiry<boolean>
): Inquiry<Fix> {
  const description = `Bring the overloads in line with ${quoted(redeclaration.target.text)}.`
  const corrected = yield* correctRedeclaration(redeclaration, overloads, site.overloads)
  if (
    (yield* isRight(revised(overloads, corrected))) && (yield* every(corrected, (each) => isExact(redeclaration, each)))
  ) {
    return { description, revisions: corrected }
  }
  const translated = <A extends Signature>(list: ReadonlyArray<A>) =>
    list.map((each) => inWordsOfCopy(site, redeclaration, each) as A)
  const { dataFirst, dataLast } = site.overloads
  const inAuthorsWords = dataLast.every(({ result }) => signaturesOf(result))
    ? following(overloads, { dataFirst: translated(dataFirst), dataLast: translated(dataLast) }, faulty)
    : []
  const isWritten = inAuthorsWords.length > 0 && inAuthorsWords.every(({ after }) => isWritable(functionType(after)))
  return isWritten && (yield* isRight(revised(overloads, inAuthorsWords)))
    ? { description, revisions: inAuthorsWords }
    : { description, revisions: following(overloads, yield* overloadsOfTarget(site, redeclaration), faulty) }
}
