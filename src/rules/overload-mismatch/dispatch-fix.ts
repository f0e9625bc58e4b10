import { arityFor } from "../../derive/dispatch.ts"
import { all, type Inquiry } from "../../probe/inquiry.ts"
import { revised } from "../../rewrite/revision.ts"
import type { Site } from "../../sites/site.ts"
import { takeAsMany } from "../../types/signature.ts"
import { arityMismatch } from "../arity-mismatch/rule.ts"
import { predicateMismatch } from "../predicate-mismatch/rule.ts"
import type { Fix } from "../rule.ts"
import { changesDispatch, dispatchAt, shownDispatch } from "../shared-fixes/dispatch.ts"

/** A fix of the parameters, with the dispatch that they then need. There is no fix if no dispatch would do. */
export function* withDispatch(site: Site, fix: Fix): Inquiry<Fix | undefined> {
  const fixed = { ...site, overloads: revised(site.overloads, fix.revisions) }
  const arity = arityFor(fixed.overloads)
  const changesCount = fix.revisions.some(({ after, before }) => before && !takeAsMany(before, after))
  const findings = yield* all([arityMismatch, predicateMismatch].map((rule) => rule.audit!(fixed, [])))
  const isWrong = findings.flat().some(({ severity }) => severity === "error")
  if (!isWrong && !(changesCount && arity !== undefined && arity !== site.dispatch.arity)) return fix
  const dispatch = yield* dispatchAt(fixed)
  return dispatch && {
    ...fix,
    description: `${fix.description.slice(0, -1)}, and use ${shownDispatch(dispatch)}.`,
    dispatch,
    risk: changesDispatch
  }
}
