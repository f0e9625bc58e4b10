import * as Effect from "effect/Effect"
import { type Breakage, breakages, breakagesIn, type Surroundings, usersHere } from "../confirm/users.ts"
import type { Session } from "../probe/session.ts"
import type { Rewrite } from "../rewrite/rewrite.ts"
import { aliasesIn } from "../sites/mentions.ts"
import { skim } from "../workspace/source.ts"
import type { Proposal } from "./propose.ts"

// Tells which fixes would keep some file from compiling.

export interface CallerOptions extends Surroundings {
  /** The files that a rejected fix broke in the pass before. They are tried first, as it will break them again. */
  readonly brokenBefore: ReadonlyArray<string>
}

/** `dual(`, under any name that the text gives it. A rewritten call begins with `dual<`. */
const hasPlainCall = (text: string): boolean =>
  ["dual", ...aliasesIn(text, ["dual"])].some((name) => text.includes(`${name}(`))

/**
 * The other files that use the fixed site, and still have calls to rewrite. Those rewrites are confirmed against the
 * site's type as it is now, so they cannot be made apart from a fix that changes what a call gives.
 */
export const pendingUsers = (session: Session, { project }: Surroundings, proposal: Proposal): Array<string> => {
  const { fix, site } = proposal
  if (fix.dispatch || fix.keepsCalls) return []
  return usersHere(session, project, [proposal]).filter((file) => file !== site.file && hasPlainCall(skim(file)))
}

/** What each fix breaks. With those fixes left out, the others together break nothing. */
export const breakagesOf = Effect.fnUntraced(
  function*(session: Session, options: CallerOptions, proposals: ReadonlyArray<Proposal>) {
    const found = new Map<Rewrite, Breakage>(yield* breakagesIn(session, options, [], proposals, options.brokenBefore))
    while (found.size < proposals.length) {
      const broken = yield* breakages(session, options, [], proposals.filter((each) => !found.has(each)))
      if (broken.size === 0) break
      for (const [proposal, breakage] of broken) found.set(proposal, breakage)
    }
    return found
  }
)
