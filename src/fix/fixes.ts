import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { Breakage, Caller, Surroundings, Unchecked } from "../gate/breakage.ts"
import { all, filter, type Inquiry, known } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import type { Safety } from "../report/report.ts"
import { revised } from "../rewrite/revision.ts"
import { addsImport, editsOf } from "../rewrite/rewrite.ts"
import { type AuditedSite, heardFindings, type RuleFinding } from "../rules/audit.ts"
import type { Site } from "../sites/site.ts"
import { contains } from "../text/edit.ts"
import { oncePer } from "../text/remembering.ts"
import { configOf } from "../workspace/project.ts"
import { breakagesOf, pendingUsers } from "./callers.ts"
import {
  type Context,
  doesNotCompile,
  type FixOptions,
  ifFindingEnds,
  isWhyNoFix,
  type Proposal,
  propose,
  toRedeclarations,
  type WhyNoFix,
  withoutUnusedImports
} from "./propose.ts"

export interface ConfirmedFix extends Proposal {
  readonly safety: Safety
  /** Why it is unsafe. Its `risk` is the part of that which does not depend on the repository's callers. */
  readonly reason: string | undefined
  /** The places that would no longer compile. */
  readonly callers: ReadonlyArray<Caller>
  readonly unchecked: Unchecked | undefined
  /** In an isolated run, the files that have to be rewritten in one run with it. */
  readonly sharedWith: ReadonlyArray<string>
}

/** A data-last overload that follows its data-first twin is no concern of any other. */
const onlyFollowsTwin = ({ after, finding, fix, site }: Proposal): boolean =>
  finding.rule === "overload-mismatch" && !fix.dispatch && after.site.impl === site.impl &&
  fix.revisions.every(({ before, style }) => before && style === "dataLast")

const editsIn = oncePer((proposal: Proposal) => editsOf([proposal]))

/** Two fixes of one declaration, of a site and its copy, or in one alias that two sites share, cannot be made at once. */
const collide = (a: Proposal, b: Proposal): boolean => {
  const others = editsIn(b)
  const [ours, theirs] = [a.finding.redeclaration, b.finding.redeclaration]
  const isOneDeclaration = a.site === b.site && (!ours || !theirs || ours === theirs)
  return isOneDeclaration && !(onlyFollowsTwin(a) && onlyFollowsTwin(b)) ||
    Array.from(editsIn(a)).some(([file, edits]) =>
      edits.some((edit) =>
        !addsImport(edit) && others.get(file)?.some((other) => other.start <= edit.end && edit.start <= other.end)
      )
    )
}

/** As many as can be made at once, the earlier ones first. */
export const compatible = <A extends Proposal>(rewrites: ReadonlyArray<A>): Array<A> =>
  rewrites.reduce<Array<A>>(
    (chosen, next) => chosen.some((each) => collide(each, next)) ? chosen : [...chosen, next],
    []
  )

/** With more fixes than this at one site, one audit for each would make the work grow with their square. */
const mostAuditedAlone = 8

/** The proposals that end their findings when they are all made together, at the sites that have many. */
function* endingTogether(
  contextOf: (site: Site) => Context,
  proposals: ReadonlyArray<Proposal>
): Inquiry<Set<Proposal>> {
  const independent = proposals.filter((each) => onlyFollowsTwin(each) && each.after.redeclarations.length === 0)
  const groups = Object.values(Arr.groupBy(independent, ({ site }) => `${site.span.start} ${site.file}`))
  const ending = yield* filter(groups.filter(({ length }) => length > mostAuditedAlone), function*(group) {
    const [{ fix, site }] = group
    const { audited, ...context } = contextOf(site)
    const revisions = group.flatMap((each) => each.fix.revisions)
    const after = { redeclarations: [], site: { ...site, overloads: revised(site.overloads, revisions) } }
    const findings = audited.findings.filter((each) => !group.some(({ finding }) => finding === each))
    const merged = { ...group[0], fix: { ...fix, revisions }, after }
    return group.every(({ edits }) => edits.length > 0) &&
      !isWhyNoFix(yield* ifFindingEnds({ ...context, audited: { ...audited, findings } }, merged))
  })
  return new Set(ending.flat())
}

/** Whether the error is in what the fix has changed or left unused, and not in a caller. */
const isOwnError = ({ after, site }: Proposal, { file, isAboutUnusedCode, position }: Caller): boolean =>
  !!isAboutUnusedCode ||
  file === site.file && contains(site.statement, position) ||
  after.redeclarations.some((each) =>
    each.file === file && contains({ start: each.nameSpan.start, end: each.target.end }, position)
  )

/**
 * Whether the finding may only be a consequence of an error in the site's types. Its fix would then spread the mistake.
 */
const mayFollowFromError = ({ findings }: AuditedSite, { redeclaration, rule, severity }: RuleFinding): boolean =>
  findings.some((other) => {
    const isAboutDispatch = other.rule === "arity-mismatch" || other.rule === "predicate-mismatch"
    // Behind a wrong dispatch, a new overload would allow calls that go wrong.
    const matters = other.severity === "error" && (!isAboutDispatch || rule === "missing-overload")
    return matters && (other.redeclaration === redeclaration ? severity === "warning" : !other.redeclaration)
  })

/** The findings whose fixes are to be tried, the errors first. */
export const fixableFindings = (audited: AuditedSite): Array<RuleFinding> =>
  heardFindings(audited)
    .filter((each) => each.fix && !mayFollowFromError(audited, each))
    .sort((a, b) => a.severity.localeCompare(b.severity))

export interface Fixes {
  readonly confirmed: ReadonlyArray<ConfirmedFix>
  /** Why each of the other findings that might have had a fix has none. */
  readonly refused: ReadonlyMap<RuleFinding, WhyNoFix>
}

export const noFixes: Fixes = { confirmed: [], refused: new Map() }

const reasonOf = (breakage: Breakage | undefined): string | undefined =>
  breakage &&
  (breakage.unchecked ? `Not all of its users can be checked: ${breakage.cause}.` : `With it, ${breakage.cause}.`)

/** The fixes that end their findings, each with its safety. */
export const confirmFixes = Effect.fnUntraced(
  function*(session: Session, options: FixOptions & Surroundings, sites: ReadonlyArray<AuditedSite>) {
    const contextOf = new Map(sites.map((audited) => [audited.site, { session, options, audited }]))
    const refused = new Map<RuleFinding, WhyNoFix>()
    const noting = function*(finding: RuleFinding, inquiry: Inquiry<Proposal | WhyNoFix>) {
      const outcome = yield* inquiry
      if (isWhyNoFix(outcome)) refused.set(finding, outcome)
      return isWhyNoFix(outcome) ? [] : [outcome]
    }
    const askWithEdits = (
      proposals: ReadonlyArray<Proposal>,
      step: (context: Context, proposal: Proposal) => Inquiry<Proposal | WhyNoFix>
    ) => {
      const steps = proposals.map((each) => noting(each.finding, step(contextOf.get(each.site)!, each)))
      return Effect.map(inquire(session, all(steps), editsOf(proposals)), Arr.flatten)
    }

    for (const audited of sites) {
      for (const finding of audited.findings.filter((each) => each.fix && mayFollowFromError(audited, each))) {
        refused.set(finding, "It may only follow from the site's error, which has to go first.")
      }
    }
    const beginnings = sites.flatMap((audited) =>
      fixableFindings(audited).map((finding) => noting(finding, propose(contextOf.get(audited.site)!, finding)))
    )
    let waiting = (yield* inquire(session, all(beginnings))).flat()
    const confirmed: Array<ConfirmedFix> = []
    while (waiting.length > 0) {
      const batch = compatible(waiting)
      const carried = yield* askWithEdits(batch, toRedeclarations)
      const whole = compatible(carried)
      waiting = waiting.filter(({ finding }) => !whole.some((each) => each.finding === finding))
      const together = yield* inquire(session, endingTogether((site) => contextOf.get(site)!, whole), editsOf(whole))
      const audited = yield* askWithEdits(
        whole,
        (context, each) => together.has(each) ? known(each) : ifFindingEnds(context, each)
      )
      const tidied = audited.map((each) => withoutUnusedImports(session, configOf(options.project), each))
      // Two that remove neighbouring imports are confirmed one after the other.
      const cures = compatible(tidied)
      waiting.push(
        ...batch.filter(({ finding }) => tidied.some((each) => each.finding === finding && !cures.includes(each)))
      )
      // Even an isolated run compiles the users of a fix. `pendingUsers` finds those that may be changing too.
      const broken = yield* breakagesOf(session, { ...options, isIsolated: false }, cures)
      for (const cure of cures) {
        const { callers = [], harms, unchecked } = broken.get(cure) ?? {}
        if (harms || callers.some((each) => isOwnError(cure, each))) {
          refused.set(cure.finding, harms ? reasonOf(broken.get(cure))! : doesNotCompile)
          continue
        }
        const reason = cure.risk ?? reasonOf(broken.get(cure))
        const sharedWith = options.isIsolated ? yield* pendingUsers(session, options, cure) : []
        confirmed.push({ ...cure, safety: reason ? "unsafe" : "safe", reason, callers, unchecked, sharedWith })
      }
    }
    return { confirmed, refused } satisfies Fixes
  }
)
