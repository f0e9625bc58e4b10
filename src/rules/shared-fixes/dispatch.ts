import { dispatchFor, type NewDispatch } from "../../derive/dispatch.ts"
import type { Need } from "../../dispatch/guard-search.ts"
import { withImporters } from "../../modules/graph.ts"
import { type Inquiry, known } from "../../probe/inquiry.ts"
import type { Site } from "../../sites/site.ts"
import { takeAsMany } from "../../types/signature.ts"
import { uncurry } from "../../types/styles.ts"
import { isInstalled } from "../../workspace/packages.ts"
import { disagreementsIn } from "../overload-mismatch/pairs.ts"
import type { Fix } from "../rule.ts"
import { quoted } from "../wording/phrases.ts"

/** An import of a value must not close a circle, in which that value might not be there yet. */
const mayImportAt = ({ file, graph }: Site) => ({ specifier }: Need): boolean =>
  isInstalled(file, specifier) ||
  !graph.resolve(specifier, file).some((each) => withImporters(graph, [file]).has(each))

export const changesDispatch = "It changes what the program does."

export const dispatchAt = (site: Site): Inquiry<NewDispatch | undefined> => dispatchFor(site, mayImportAt(site))

/** The dispatch that fits the overloads. There is none while one of them is behind the other. */
export function* rightDispatch(site: Site): Inquiry<NewDispatch | undefined> {
  const isBehind = (yield* disagreementsIn(site)).some(({ first, isTwin, last }) =>
    isTwin && !takeAsMany(first, uncurry(last))
  )
  return isBehind ? undefined : yield* dispatchAt(site)
}

export const shownDispatch = ({ arity, code }: NewDispatch): string =>
  arity === undefined ? `the predicate ${quoted(code, 120)}` : `arity ${arity}`

/** The fix of a wrong arity and of a wrong predicate. */
export const fixDispatch = (dispatch: NewDispatch | undefined): Inquiry<Fix | undefined> =>
  known(
    dispatch &&
      {
        description: `Use ${shownDispatch(dispatch)}.`,
        revisions: [],
        dispatch,
        risk: changesDispatch,
        bringsImplAlong: true
      }
  )
