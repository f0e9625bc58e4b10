import * as Effect from "effect/Effect"
import { causeInFull } from "../gate/breakage.ts"
import { breakages } from "../gate/gate.ts"
import { withOtherOverloads } from "../gate/overloads.ts"
import { all, type Inquiry } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import { asDeclared, hasOurTypeArguments } from "../prove/decide.ts"
import type { StyleOption } from "../report/report.ts"
import { renderMove } from "../rewrite/render.ts"
import type { Rewrite } from "../rewrite/rewrite.ts"
import type { ConfirmOptions, SiteVerdict } from "./confirm.ts"
import { obstacleTo } from "./move-obstacles.ts"
import { recursionFinder } from "./recursion.ts"

// The signatures style. It starts from the confirmed default rewrites, and replaces each that it can with a move of the
// overloads into the call. So a site has the same findings in both styles, and always has a form to fall back on.

/** A site that cannot move. One that has type arguments already keeps them up to date in either case. */
const stayingIn = (style: StyleOption) => (each: SiteVerdict, styleReason: string): SiteVerdict =>
  style === "signatures-only" && !each.site.typeArguments
    ? {
      ...each,
      edits: [],
      styleReason,
      verdict: { status: "skipped", reason: "cannot-move", doubt: each.verdict.doubt }
    }
    : { ...each, style: "default", styleReason }

/** The const's type is the same overloads, but now as an intersection, and so all its users are compiled. */
const feltEverywhere = ({ edits, site }: SiteVerdict): Rewrite => ({
  edits,
  site: { ...site, declaration: { reach: "project" } }
})

export const moveOverloads = Effect.fnUntraced(
  function*(
    session: Session,
    options: ConfirmOptions & { readonly style: StyleOption },
    verdicts: ReadonlyArray<SiteVerdict>
  ) {
    const staying = stayingIn(options.style)
    const isRecursive = recursionFinder(session.graph)

    const propose = function*(each: SiteVerdict): Inquiry<SiteVerdict> {
      const { site, verdict } = each
      if (verdict.status === "skipped") return each
      if (verdict.status === "explicit" && !hasOurTypeArguments(site)) {
        return site.declaration.annotateAt === undefined ? each : { ...each, style: "signatures" }
      }
      const isPublicType = verdict.status === "rewritten" && verdict.candidate.publicType
      const obstacle = isPublicType ? "its type has a name" : obstacleTo(site)
      if (obstacle) return staying(each, obstacle)
      if (site.typeArguments?.hasExtras) return staying(each, "a comment would have no place")
      const proved = yield* asDeclared(site, verdict, options)
      if (!proved) return staying(each, "its proof is not `declared`")
      // A call with only type arguments is taken to be checked by `tsc`, so the warning might be lost.
      if (proved.doubt) return staying(each, "it has a warning about its body")
      if (isRecursive(site)) return staying(each, "its body calls it, directly or through others")
      const edits = renderMove(site, proved.candidate, options.layoutOf(site.file))
      return { site, edits, verdict: proved, style: "signatures" }
    }
    const results = yield* inquire(session, all(verdicts.map(propose)))

    const isMove = (each: SiteVerdict, index: number) =>
      each.style === "signatures" && each.edits !== verdicts[index]!.edits
    // No other process can change what the users of a move see.
    const surroundings = { ...options, isIsolated: false }
    while (true) {
      const moves = results.filter(isMove)
      const suspects = moves.map(feltEverywhere)
      const others = results.filter((each, index) => !isMove(each, index))
      const broken = yield* breakages(session, surroundings, others, suspects)
      const reasons = new Map(
        broken.size > 0
          ? Array.from(broken, ([suspect, breakage]) => [suspect.site.span, causeInFull(breakage)])
          : (yield* withOtherOverloads(session, verdicts, results, moves.map(({ site }) => site)))
            .map(({ span }) => [span, "its const would not have the same overloads"])
      )
      if (reasons.size === 0) return results
      for (const [index, each] of verdicts.entries()) {
        const reason = reasons.get(each.site.span)
        if (reason) results[index] = staying(each, reason)
      }
    }
  }
)
