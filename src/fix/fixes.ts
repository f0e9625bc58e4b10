import * as Effect from "effect/Effect"
import type { Caller, Unchecked } from "../confirm/users.ts"
import { all } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import type { Safety } from "../report/report.ts"
import { addsImport, editsOf, type Rewrite } from "../rewrite/rewrite.ts"
import { type AuditedSite, heardFindings, type RuleFinding } from "../rules/audit.ts"
import { contains } from "../text/edit.ts"
import { breakagesOf, type CallerOptions, pendingUsers } from "./callers.ts"
import { begin, type FixOptions, isCure, type Proposal, spread } from "./propose.ts"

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

/** While a type is wrong, a fix for a warning beside it, or for a copy of it, might only spread the mistake. */
const mayFollowFromError = ({ findings }: AuditedSite, { redeclaration, severity }: RuleFinding): boolean =>
  findings.some((other) =>
    other.severity === "error" && other.rule !== "arity-mismatch" && other.rule !== "predicate-mismatch" &&
    (other.redeclaration === redeclaration ? severity === "warning" : !other.redeclaration)
  )

/** The confirmed fix of each finding that has one, and that no comment silences. Those of errors come first. */
export const confirmFixes = Effect.fnUntraced(
  function*(session: Session, options: FixOptions & CallerOptions, sites: ReadonlyArray<AuditedSite>) {
    const contextOf = new Map(sites.map((audited) => [audited.site, { session, options, audited }]))
    const beginnings = sites.flatMap((audited) =>
      heardFindings(audited).filter((each) => each.fix && !mayFollowFromError(audited, each)).toSorted((a, b) =>
        a.severity.localeCompare(b.severity)
      )
        .map((finding) => begin(contextOf.get(audited.site)!, finding))
    )
    const confirmed: Array<ConfirmedFix> = []
    for (
      let waiting = (yield* inquire(session, all(beginnings))).filter((each) => each !== undefined);
      waiting.length > 0;
    ) {
      const batch = compatible(waiting)
      waiting = waiting.filter((each) => !batch.includes(each))
      const whole = yield* inquire(
        session,
        all(batch.map((each) => spread(contextOf.get(each.site)!, each))),
        editsOf(batch)
      )
      const tried = compatible(whole)
      const isCured = yield* inquire(
        session,
        all(tried.map((each) => isCure(contextOf.get(each.site)!, each))),
        editsOf(tried)
      )
      const cures = tried.filter((_, index) => isCured[index])
      // Whoever uses a fixed site is compiled, so only those that may be changing too are a matter for isolation.
      const broken = yield* breakagesOf(session, { ...options, isIsolated: false }, cures)
      const users = pendingUsers(options, options.isIsolated ? cures : [])
      for (const cure of cures) {
        const { callers = [], unchecked } = broken.get(cure) ?? {}
        const safety = broken.has(cure) || cure.isRisky ? "unsafe" : "safe"
        if (callers.some((each) => isOwnError(cure, each))) continue
        confirmed.push({ ...cure, safety, callers, unchecked, sharedWith: users.get(cure) ?? [] })
      }
    }
    return confirmed
  }
)
