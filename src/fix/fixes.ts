import * as Effect from "effect/Effect"
import type { Caller, Unchecked } from "../confirm/users.ts"
import { all, type Inquiry } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import type { Safety } from "../report/report.ts"
import { addsImport, editsOf, type Rewrite } from "../rewrite/rewrite.ts"
import { type AuditedSite, heardFindings, type RuleFinding } from "../rules/audit.ts"
import { contains } from "../text/edit.ts"
import { breakagesOf, type CallerOptions, pendingUsers } from "./callers.ts"
import { type Context, type FixOptions, ifFindingEnds, type Proposal, propose, toRedeclarations } from "./propose.ts"

export interface ConfirmedFix extends Proposal {
  readonly safety: Safety
  /** The places that would no longer compile. */
  readonly callers: ReadonlyArray<Caller>
  readonly unchecked: Unchecked | undefined
  /** In an isolated run, the files that have to be rewritten in one run with it. */
  readonly sharedWith: ReadonlyArray<string>
}

/** Two fixes at one site, or in one alias that two sites share, cannot be made at once. */
const collide = (a: Rewrite, b: Rewrite): boolean => {
  const others = editsOf([b])

  return a.site === b.site ||
    Array.from(editsOf([a])).some(([file, edits]) =>
      edits.some((edit) =>
        !addsImport(edit) && others.get(file)?.some((other) => other.start <= edit.end && edit.start <= other.end)
      )
    )
}

/** As many as can be made at once, the earlier ones first. */
export const compatible = <A extends Rewrite>(rewrites: ReadonlyArray<A>): Array<A> =>
  rewrites.reduce<Array<A>>(
    (chosen, next) => chosen.some((each) => collide(each, next)) ? chosen : [...chosen, next],
    []
  )

/** Whether the error is in what the fix has changed, and not in a caller. */
const isOwnError = ({ after, site }: Proposal, { file, position }: Caller): boolean =>
  file === site.file && contains(site.statement, position) ||
  after.redeclarations.some((each) =>
    each.file === file && contains({ start: each.nameSpan.start, end: each.target.end }, position)
  )

/**
 * Whether the finding may only be a consequence of an error in the site's types. Its fix would then spread the mistake.
 */
const mayFollowFromError = ({ findings }: AuditedSite, { redeclaration, severity }: RuleFinding): boolean =>
  findings.some((other) =>
    other.severity === "error" && other.rule !== "arity-mismatch" && other.rule !== "predicate-mismatch" &&
    (other.redeclaration === redeclaration ? severity === "warning" : !other.redeclaration)
  )

/** The findings whose fixes are to be tried, the errors first. */
export const fixableFindings = (audited: AuditedSite): Array<RuleFinding> =>
  heardFindings(audited)
    .filter((each) => each.fix && !mayFollowFromError(audited, each))
    .sort((a, b) => a.severity.localeCompare(b.severity))

/** The fixes that end their findings, each with its safety. */
export const confirmFixes = Effect.fnUntraced(
  function*(session: Session, options: FixOptions & CallerOptions, sites: ReadonlyArray<AuditedSite>) {
    const contextOf = new Map(sites.map((audited) => [audited.site, { session, options, audited }]))
    const askWithEdits = <A>(
      proposals: ReadonlyArray<Proposal>,
      step: (context: Context, proposal: Proposal) => Inquiry<A>
    ) => inquire(session, all(proposals.map((each) => step(contextOf.get(each.site)!, each))), editsOf(proposals))

    const beginnings = sites.flatMap((audited) =>
      fixableFindings(audited).map((finding) => propose(contextOf.get(audited.site)!, finding))
    )
    let waiting = (yield* inquire(session, all(beginnings))).filter((each) => each !== undefined)
    const confirmed: Array<ConfirmedFix> = []
    while (waiting.length > 0) {
      const batch = compatible(waiting)
      waiting = waiting.filter((each) => !batch.includes(each))
      const whole = compatible(yield* askWithEdits(batch, toRedeclarations))
      const cures = (yield* askWithEdits(whole, ifFindingEnds)).filter((each) => each !== undefined)
      // Even an isolated run compiles the users of a fix. `pendingUsers` finds those that may be changing too.
      const broken = yield* breakagesOf(session, { ...options, isIsolated: false }, cures)
      for (const cure of cures) {
        const { callers = [], unchecked } = broken.get(cure) ?? {}
        const safety = broken.has(cure) || cure.isRisky ? "unsafe" : "safe"
        if (callers.some((each) => isOwnError(cure, each))) continue
        const sharedWith = options.isIsolated ? pendingUsers(session, options, cure) : []
        confirmed.push({ ...cure, safety, callers, unchecked, sharedWith })
      }
    }
    return confirmed
  }
)
