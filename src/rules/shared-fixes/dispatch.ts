import type { Need } from "../../dispatch/guard-search.ts"
import { findPredicate } from "../../dispatch/predicate-search.ts"
import { withImporters } from "../../modules/graph.ts"
import { type Inquiry, known } from "../../probe/inquiry.ts"
import type { Site } from "../../sites/site.ts"
import { fewestArguments, mostArguments } from "../../types/signature.ts"
import { isInstalled } from "../../workspace/packages.ts"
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

/** An import of a value must not close a circle, in which that value might not be there yet. */
const mayImportAt = ({ file, graph }: Site) => ({ specifier }: Need): boolean =>
  isInstalled(file, specifier) ||
  !graph.resolve(specifier, file).some((each) => withImporters(graph, [file]).has(each))

/** The dispatch that fits the overloads, if there is one. */
export function* rightDispatch(site: Site): Inquiry<Fix["dispatch"]> {
  const arity = rightArity(site)
  if (arity !== undefined) return { arity, predicate: undefined, code: `${arity}`, needs: [] }
  const found = yield* findPredicate(site, mayImportAt(site))
  return found && { arity, predicate: found.test, code: found.code, needs: found.needs }
}

export const shownDispatch = ({ arity, code }: NonNullable<Fix["dispatch"]>): string =>
  arity === undefined ? `the predicate ${quoted(code, 120)}` : `arity ${arity}`

/** The fix of a wrong arity and of a wrong predicate. */
export const fixDispatch = (dispatch: Fix["dispatch"]): Inquiry<Fix | undefined> =>
  known(
    dispatch &&
      {
        description: `Use ${shownDispatch(dispatch)}.`,
        revisions: [],
        dispatch,
        risk: "It changes what the program does."
      }
  )
