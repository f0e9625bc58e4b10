import { all, type Inquiry, paired, query } from "../probe/inquiry.ts"
import { definitionKey } from "../resolve/copies.ts"
import type { Redeclaration, Site } from "../sites/site.ts"
import { characterAt } from "../text/edit.ts"
import { isMismatch, skipped, type Verdict } from "./verdict.ts"

export interface Decided {
  readonly site: Site
  readonly verdict: Verdict
}

/** The declarations of the functions that a body calls. */
export function* calleesOf({ body, file }: Site): Inquiry<Array<{ readonly file: string; readonly name: string }>> {
  const found = yield* all(body.callees.map((position) => query("definition", file, characterAt(position))))
  return found.filter((each) => each !== undefined)
}

/**
 * If `f` has lost an error in its declaration, and the body of `g` calls `f`, then `g` compiles without that error too.
 * An annotation on `g` that still has the error looks out of date, but is right. So `g` gets a fault as well.
 */
export function* withInheritedFaults<A extends Decided>(
  decided: ReadonlyArray<A>,
  copiesOf: (site: Site) => ReadonlyArray<Redeclaration>
): Inquiry<ReadonlyArray<A>> {
  const wrong = decided.flatMap(({ site, verdict: { doubt } }) =>
    isMismatch(doubt) && site.isTopLevel ? { side: doubt.side, keys: [site, ...copiesOf(site)].map(definitionKey) } : []
  )
  const suspects = decided.filter(({ verdict: { stale } }) => wrong.some(({ side }) => side === stale?.side))
  const callees = new Map(yield* paired(suspects, ({ site }) => calleesOf(site)))
  const next = decided.map((entry): A => {
    const { site, verdict: { stale } } = entry
    const inherits = wrong.some(({ keys, side }) =>
      side === stale?.side && keys.some((key) => callees.get(entry)!.some((each) => definitionKey(each) === key))
    )
    if (!inherits) return entry
    const doubt = { ...stale!, excuse: undefined }
    return { ...entry, verdict: site.typeArguments ? { status: "explicit", doubt } : skipped(doubt) }
  })
  return next.every((entry, index) => entry === decided[index]) ? decided : yield* withInheritedFaults(next, copiesOf)
}
