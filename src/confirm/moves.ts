import * as Effect from "effect/Effect"
import { all, type Inquiry } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import { asDeclared, hasOurTypeArguments } from "../prove/decide.ts"
import { renderMove } from "../rewrite/render.ts"
import type { Rewrite } from "../rewrite/rewrite.ts"
import type { ConfirmOptions, SiteVerdict } from "./confirm.ts"
import { obstacleFinder } from "./move-obstacles.ts"
import { recursionFinder } from "./recursion.ts"
import { breakages } from "./users.ts"

// The signatures style. It starts from the confirmed default rewrites, and replaces each that it can with a move of the
// overloads into the call. So a site has the same findings in both styles, and always has a form to fall back on.

const staying = (each: SiteVerdict, styleReason: string): SiteVerdict => ({ ...each, style: "default", styleReason })

/** The const's type is the same overloads, but now as an intersection, and so all its users are compiled. */
const feltEverywhere = ({ edits, site }: SiteVerdict): Rewrite => ({
  edits,
  site: { ...site, declaration: { reach: "project" } }
})

export const moveOverloads = Effect.fnUntraced(
  function*(session: Session, options: ConfirmOptions, verdicts: ReadonlyArray<SiteVerdict>) {
    const obstacleTo = obstacleFinder(session, options)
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
      return edits
        ? { site, edits, verdict: proved, style: "signatures" }
        : staying(each, "a lint comment would miss its code")
    }
    const results = yield* inquire(session, all(verdicts.map(propose)))

    // No other process can change what these users see, and one that imports built output sees the same overloads.
    const surroundings = { ...options, objectors: undefined, isIsolated: false, skipsBuiltOutput: true }
    while (true) {
      const isMove = (each: SiteVerdict, index: number) => each.edits !== verdicts[index]!.edits
      const moves = new Map(
        results.flatMap((each, index) => isMove(each, index) ? [[feltEverywhere(each), index]] : [])
      )
      const others = results.filter((each, index) => !isMove(each, index))
      const broken = moves.size > 0
        ? yield* breakages(session, surroundings, others, [...moves.keys()])
        : new Map<Rewrite, never>()
      if (broken.size === 0) return results
      for (const [move, { cause, detail }] of broken) {
        const index = moves.get(move)!
        results[index] = staying(verdicts[index]!, detail ? `${cause}: ${detail}` : cause)
      }
    }
  }
)
