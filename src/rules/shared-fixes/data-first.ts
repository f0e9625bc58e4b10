import { all, type Inquiry } from "../../probe/inquiry.ts"
import type { Revision } from "../../rewrite/revision.ts"
import type { Overloads, Site } from "../../sites/site.ts"
import { alignedSignature } from "../../types/alignment.ts"
import { isSpelledAs } from "../../types/fingerprint.ts"
import { inNamesOf } from "../../types/pairing.ts"
import { defaultsLast, type Signature, type TypeParameter } from "../../types/signature.ts"
import { type DataLast, uncurry } from "../../types/styles.ts"
import type { Fix } from "../rule.ts"
import { bodySpeaksFor, sayTheSame } from "./witnesses.ts"

// Makes a data-first overload agree with its data-last twin, where the body speaks for that one.

export const dataLastTwin = ({ overloads: { dataFirst, dataLast } }: Site, first: Signature): DataLast | undefined =>
  dataFirst.length === dataLast.length ? dataLast[dataFirst.indexOf(first)] : undefined

/** The type parameters keep their order, which calls with type arguments rely on. */
const revise = (before: Signature, last: DataLast): Revision => {
  const aligned = alignedSignature(before, inNamesOf(before, uncurry(last)))
  const old = before.typeParameters.map(({ name }) => name)
  const rank = ({ name }: TypeParameter) => old.includes(name) ? old.indexOf(name) : old.length
  const typeParameters = defaultsLast(aligned.typeParameters.toSorted((a, b) => rank(a) - rank(b)))
  return { style: "dataFirst", before, after: { ...aligned, typeParameters } }
}

export function* followDataLast(site: Site, first: Signature, last: DataLast): Inquiry<Fix | undefined> {
  const flat = uncurry(last)
  const revision = revise(first, last)
  const checks = yield* all([bodySpeaksFor(site, flat), sayTheSame(site, revision.after, flat)])
  if (checks.includes(false)) return undefined
  const repeat = ({ dataFirst, dataLast }: Overloads) => {
    const before = dataFirst.find((each) => isSpelledAs(each, first))
    const twin = dataLast.find((each) => isSpelledAs(each, last))
    return before && twin ? [revise(before, twin)] : []
  }
  return { description: "Make the data-first overload agree with the data-last one.", revisions: [revision], repeat }
}
