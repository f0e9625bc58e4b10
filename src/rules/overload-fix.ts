import { codeErrors } from "../probe/body.ts"
import { all, type Inquiry, known } from "../probe/inquiry.ts"
import { calleeOf } from "../probe/probes.ts"
import { ownSignature, satisfies } from "../prove/own-signature.ts"
import type { Revision } from "../rewrite/revision.ts"
import type { Overloads, Site } from "../sites/site.ts"
import { isSpelledAs } from "../types/fingerprint.ts"
import { type Parameter, type Signature, type TypeParameter, typesOf } from "../types/signature.ts"
import { curry, type DataLast, uncurry, withCurried } from "../types/styles.ts"
import { hasToken, some } from "../types/type.ts"
import type { Disagreement } from "./overload-pairs.ts"
import type { Fix } from "./rule.ts"
import { widenDataLast } from "./widen.ts"

/** In their old order, if they are the same ones. */
const inOrderOf = (
  old: ReadonlyArray<TypeParameter>,
  fresh: ReadonlyArray<TypeParameter>
): ReadonlyArray<TypeParameter> => {
  const kept = old.flatMap(({ name }) => fresh.find((each) => each.name === name) ?? [])
  const hasDefaults = (list: ReadonlyArray<TypeParameter>) =>
    list.map(({ declaration }) => hasToken(declaration, "=")).join()
  return hasDefaults(kept) === hasDefaults(fresh) ? kept : fresh
}

/** The data-last overload that follows from `first`, with the parameters' names of the old one where they still fit. */
const derived = (before: DataLast, first: Signature): Array<Revision> => {
  const fresh = curry(first)
  if (!fresh) return []
  const [old, names] = [uncurry(before), first].map(({ parameters }) => parameters.map(({ name }) => name))
  const isNamed = typesOf(first).some((type) => some(type, ({ kind }) => kind === "value"))
  const nameFor = (parameter: Parameter, index: number) =>
    isNamed || old!.length !== names!.length || names!.includes(old![index]!)
      ? parameter
      : { ...parameter, name: old![index]! }
  const curried = {
    ...fresh.curried,
    typeParameters: inOrderOf(before.curried.typeParameters, fresh.curried.typeParameters),
    parameters: fresh.curried.parameters.map(nameFor)
  }
  const after = withCurried({
    ...fresh,
    typeParameters: inOrderOf(before.typeParameters, fresh.typeParameters),
    parameters: fresh.parameters.map((each, index) => nameFor(each, index + 1))
  }, curried)
  return [{ style: "dataLast", before, after }]
}

/** Makes the data-last overload agree with the data-first one, where the body bears that one out. */
export function* followDataFirst(site: Site, { first, last }: Disagreement): Inquiry<Fix | undefined> {
  const own = site.impl[0] ?? (yield* ownSignature(site))
  const [isGiven, errors, wider] = yield* all([
    own ? satisfies(site, own, first) : known(undefined),
    codeErrors(site, first),
    widenDataLast(site, last, calleeOf(first))
  ])
  if (!isGiven?.holds && errors?.length !== 0) return undefined
  // The smaller change keeps more of what the author wrote.
  const flat = wider[0] && uncurry(wider[0].after as DataLast)
  const isEnough = flat &&
    (yield* all([satisfies(site, first, flat), satisfies(site, flat, first)])).every(({ holds }) => holds)
  const repeat = (overloads: Overloads) => {
    const [before, twin] = [
      overloads.dataLast.find((each) => isSpelledAs(each, last)),
      overloads.dataFirst.find((each) => isSpelledAs(each, first))
    ]
    return before && twin && !isEnough ? derived(before, twin) : []
  }
  return {
    description: "Derive the data-last overload from the data-first one.",
    revisions: isEnough ? wider : derived(last, first),
    repeat
  }
}
