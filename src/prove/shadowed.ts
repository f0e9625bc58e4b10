import { filter, type Inquiry, some } from "../probe/inquiry.ts"
import { isAssignable, typeOf } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { withAnyResult } from "../types/instances.ts"
import { fewestArguments, mostArguments, printSignature, type Signature } from "../types/signature.ts"

/** Whether an earlier overload takes each call of this one, so that it is never chosen. */
export function* isShadowed(site: Site, overload: Signature): Inquiry<boolean> {
  const { inOrder = [] } = site.overloads
  const earlier = inOrder.slice(0, Math.max(0, inOrder.indexOf(overload))).filter((each) =>
    fewestArguments(each) <= fewestArguments(overload) && mostArguments(each) >= mostArguments(overload)
  )
  return yield* some(earlier, (each) => isAssignable(site, typeOf(each), printSignature(withAnyResult(overload))))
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
