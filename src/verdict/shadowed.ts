import { filter, type Inquiry, some } from "../probe/inquiry.ts"
import { isAssignable, typeOf } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { withUnknownResult } from "../types/instances.ts"
import { fewestArguments, mostArguments, printSignature, type Signature } from "../types/signature.ts"

/** One probe for each pair would make the work grow with the square of the overloads. */
const mostEarlier = 8

/** No value has both types, as is plain from two literals. */
const areApart = (a: Signature, b: Signature): boolean =>
  a.parameters.some(({ optional, type }, index) => {
    const other = b.parameters[index]?.type
    return !optional && type.kind === "literal" && other?.kind === "literal" &&
      type.text.replaceAll("'", "\"") !== other.text.replaceAll("'", "\"")
  })

/** Whether an earlier overload takes each call of this one, so that it is never chosen. */
export function* isShadowed(site: Site, overload: Signature): Inquiry<boolean> {
  const { inOrder = [] } = site.overloads
  const earlier = inOrder.slice(0, Math.max(0, inOrder.indexOf(overload))).filter((each) =>
    fewestArguments(each) <= fewestArguments(overload) && mostArguments(each) >= mostArguments(overload) &&
    !areApart(each, overload)
  ).slice(-mostEarlier)
  return yield* some(earlier, (each) => isAssignable(site, typeOf(each), printSignature(withUnknownResult(overload))))
}

/** The site without the overloads that are never chosen, if it has any. */
export function* withoutShadowed(site: Site): Inquiry<Site | undefined> {
  const { overloads } = site
  const shadowed = yield* filter(overloads.inOrder ?? [], (each) => isShadowed(site, each))
  const chosen = <A extends Signature>(list: ReadonlyArray<A>) => list.filter((each) => !shadowed.includes(each))
  return shadowed.length === 0
    ? undefined
    : {
      ...site,
      overloads: { ...overloads, dataFirst: chosen(overloads.dataFirst), dataLast: chosen(overloads.dataLast) }
    }
}
