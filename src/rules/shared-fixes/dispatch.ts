import { findPredicate } from "../../dispatch/predicate-search.ts"
import type { Inquiry } from "../../probe/inquiry.ts"
import type { Site } from "../../sites/site.ts"
import { fewestArguments, mostArguments } from "../../types/signature.ts"
import type { Fix } from "../rule.ts"
import { quoted } from "../wording/phrases.ts"

/** The one number that fits every overload. */
export const rightArity = ({ overloads }: Site): number | undefined => {
  const [count = 0, other] = new Set([
    ...overloads.dataFirst.flatMap((each) => [fewestArguments(each), mostArguments(each)]),
    ...overloads.dataLast.map((each) => mostArguments(each) + 1)
  ])
  return overloads.either.length === 0 && other === undefined && count >= 2 && count < Infinity ? count : undefined
}

/** The fix of a wrong arity and of a wrong predicate. */
export function* fixDispatch(site: Site): Inquiry<Fix | undefined> {
  const fix = (description: string, dispatch: NonNullable<Fix["dispatch"]>): Fix => (
    { description, revisions: [], dispatch, risk: "It changes what the program does." }
  )
  const arity = rightArity(site)
  if (arity !== undefined) return fix(`Use arity ${arity}.`, { arity, predicate: undefined, code: `${arity}` })
  const found = yield* findPredicate(site, () => false)
  return found &&
    fix(`Use the predicate ${quoted(found.code, 120)}.`, { arity, predicate: found.test, code: found.code })
}
