import type { Test } from "../dispatch/code/dispatch.ts"
import type { InFile, Need } from "../dispatch/guard-search.ts"
import { findPredicate } from "../dispatch/predicate-search.ts"
import type { Overloaded } from "../dispatch/predicate-truth.ts"
import type { Inquiry } from "../probe/inquiry.ts"
import type { Overloads } from "../sites/site.ts"
import { fewestArguments, mostArguments } from "../types/signature.ts"

// Writes the first argument of `dual` for some overloads.

export interface NewDispatch {
  readonly arity: number | undefined
  readonly predicate: Test | undefined
  readonly code: string
  /** What that has to import. */
  readonly needs: ReadonlyArray<Need>
}

/** The one number that fits every overload. */
export const arityFor = ({ dataFirst, dataLast, either }: Overloads): number | undefined => {
  const [count = 0, other] = new Set([
    ...dataFirst.flatMap((each) => [fewestArguments(each), mostArguments(each)]),
    ...dataLast.map((each) => mostArguments(each) + 1)
  ])
  return either.length === 0 && other === undefined && count >= 2 && count < Infinity ? count : undefined
}

/** A number wherever one fits, and otherwise a predicate, if there is one that tells the styles apart. */
export function* dispatchFor(
  site: Overloaded & InFile,
  mayImport: (need: Need) => boolean
): Inquiry<NewDispatch | undefined> {
  const arity = arityFor(site.overloads)
  if (arity !== undefined) return { arity, predicate: undefined, code: `${arity}`, needs: [] }
  const found = yield* findPredicate(site, mayImport)
  return found && { arity, predicate: found.test, code: found.code, needs: found.needs }
}
