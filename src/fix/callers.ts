import * as Effect from "effect/Effect"
import type { Breakages, Surroundings } from "../gate/breakage.ts"
import { usersAround, usersHere } from "../gate/builds.ts"
import { breakages } from "../gate/gate.ts"
import { otherNamesIn } from "../modules/aliases.ts"
import { withoutOwners } from "../modules/names.ts"
import type { Outline } from "../modules/outline.ts"
import type { Session } from "../probe/session.ts"
import type { Proposal } from "./propose.ts"

// Tells which fixes would keep some file from compiling.

/** Whether it calls `dual` without type arguments, under any name that it gives it. */
const hasPlainCall = (outline: Outline): boolean => {
  const names = ["dual", ...otherNamesIn(outline, new Set(["dual"]))]
  return outline.statements.some(({ calls }) =>
    calls.some(({ callee, hasTypeArguments }) => !hasTypeArguments && names.includes(withoutOwners(callee)))
  )
}

/**
 * The other files that use the fixed site, and still have calls to rewrite. Those rewrites are confirmed against the
 * site's type as it is now, so they cannot be made apart from a fix that changes what a call gives.
 */
export const pendingUsers = Effect.fnUntraced(
  function*(session: Session, surroundings: Surroundings, proposal: Proposal) {
    const { fix, site } = proposal
    const users = fix.revisions.length === 0 || fix.keepsCalls
      ? []
      : yield* usersHere(session, surroundings, [proposal])
    return users.filter((file) => file !== site.file && hasPlainCall(session.graph.index.outlineOf(file)))
  }
)

/** What each fix breaks. With those fixes left out, the others together break nothing. */
export const breakagesOf = Effect.fnUntraced(
  function*(session: Session, options: Surroundings, proposals: ReadonlyArray<Proposal>) {
    const found: Breakages = new Map()
    const suspects = () => proposals.filter((each) => !found.has(each))
    for (let within: ReadonlySet<string> | undefined; suspects().length > 0;) {
      const broken: Breakages = yield* breakages(session, options, [], suspects(), within)
      for (const [proposal, breakage] of broken) found.set(proposal, breakage)
      if (broken.size === 0 || suspects().length === 0) break
      // Only a file that those have reached can compile in another way without them.
      within = (yield* usersAround(session, options, [...broken.keys()])).files
    }
    return found
  }
)
