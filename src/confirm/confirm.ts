import * as Effect from "effect/Effect"
import type { Breakage, Surroundings } from "../gate/breakage.ts"
import { breakages } from "../gate/gate.ts"
import { all, type Inquiry } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import type { ProofOptions } from "../prove/attempt.ts"
import { decide } from "../prove/decide.ts"
import { proofs } from "../report/choices.ts"
import type { Proof, RewriteStyle } from "../report/report.ts"
import { resolveSite } from "../resolve/resolve.ts"
import { candidateKey } from "../rewrite/candidate.ts"
import type { Layout } from "../rewrite/layout.ts"
import { render } from "../rewrite/render.ts"
import { editsOf, keepsType, type Rewrite } from "../rewrite/rewrite.ts"
import { importRemovals } from "../rewrite/unused-imports.ts"
import type { Site } from "../sites/site.ts"
import { contains, type Edit, type Span, touchesAny } from "../text/edit.ts"
import { printSignature } from "../types/signature.ts"
import { skipped, type Verdict } from "../verdict/verdict.ts"
import { configOf } from "../workspace/project.ts"

export interface SiteVerdict extends Rewrite {
  readonly site: Site
  readonly verdict: Verdict
  /** Only in the signatures style: which form the site has, and why it keeps the default one. */
  readonly style?: RewriteStyle
  readonly styleReason?: string
}

export interface ConfirmOptions extends Surroundings, ProofOptions {
  readonly layoutOf: (file: string) => Layout
  readonly minProof: Proof
}

/** The verdicts so far. Each step below replaces some of them, or confirms them. */
interface State {
  readonly session: Session
  readonly options: ConfirmOptions
  /** By the call's span, which stays the same object when a site is resolved again. */
  readonly verdicts: Map<Span, SiteVerdict>
  readonly failedCandidates: Map<Span, ProofOptions["refused"]>
  readonly confirmed: Set<SiteVerdict>
}

const record = ({ options, session, verdicts }: State, site: Site, chosen: Verdict): void => {
  const keep = (verdict: Verdict, edits: ReadonlyArray<Edit> = []) =>
    void verdicts.set(site.span, { site, verdict, edits })
  if (chosen.status !== "rewritten") return keep(chosen)
  const { candidate, doubt, proof } = chosen
  if (proofs.indexOf(proof) > proofs.indexOf(options.minProof)) {
    return keep({ status: "skipped", reason: "below-min-proof", doubt })
  }
  const edits = render(site, candidate, options.layoutOf(site.file))
  if (!edits) return keep({ status: "skipped", reason: "lint-comment", doubt })
  if (!site.typeArguments) return keep(chosen, edits)
  // An `Impl` that has fallen behind may hold the last use of an import.
  const others = [...verdicts.values()].filter((each) => each.site.file === site.file && each.site.span !== site.span)
  const earlier = others.flatMap((each) => each.edits)
  const removals = importRemovals(session.graph.index, configOf(options.project), site.file, edits, earlier)
  keep(chosen, [...edits, ...removals.filter((each) => !touchesAny(earlier)(each))])
}

const pending = ({ confirmed, verdicts }: State, keepingType: boolean): Array<SiteVerdict> =>
  [...verdicts.values()].filter((each) =>
    each.verdict.status === "rewritten" && keepsType(each) === keepingType && !confirmed.has(each)
  )

function* decideAgain(state: State, site: Site): Inquiry<void> {
  record(state, site, yield* decide(site, { ...state.options, refused: state.failedCandidates.get(site.span) }))
}

/** Only the rewrites that change a type need to be in place while the compiler is asked. */
const ask = ({ confirmed, session }: State, inquiries: ReadonlyArray<Inquiry<void>>) =>
  inquire(session, all(inquiries), editsOf([...confirmed].filter((each) => !keepsType(each))))

/** Has each refused site fall back on its next candidate. */
const fallBack = (state: State, causes: ReadonlyArray<readonly [Rewrite, string]>) =>
  ask(
    state,
    causes.map(([rewrite, cause]) => {
      const { site, verdict } = state.verdicts.get(rewrite.site.span)!
      if (verdict.status === "rewritten") {
        state.failedCandidates.set(
          site.span,
          new Map(state.failedCandidates.get(site.span)).set(candidateKey(verdict.candidate), cause)
        )
      }
      return decideAgain(state, site)
    })
  )

/** The compiler's reason, and where it is given. */
const reasonOf = ({ build, cause, detail }: Breakage): string =>
  detail ? `${build ? `With ${build}: ` : ""}${detail}` : cause

/** A site is skipped for a comment. No other candidate would treat it better. */
const skipForComment = (state: State, { site, verdict }: SiteVerdict): void =>
  record(state, site, { status: "skipped", reason: "lint-comment", doubt: verdict.doubt })

const confirmKeptTypes = Effect.fnUntraced(function*(state: State) {
  for (let suspects = pending(state, true); suspects.length > 0; suspects = pending(state, true)) {
    const broken = yield* breakages(state.session, state.options, [...state.confirmed], suspects)
    const failing: Array<[Rewrite, string]> = []
    for (const each of suspects) {
      const breakage = broken.get(each)
      if (!breakage) state.confirmed.add(each)
      else if (breakage.harms === "comments") skipForComment(state, each)
      else failing.push([each, reasonOf(breakage)])
    }
    yield* fallBack(state, failing)
  }
})

const withdrawn = (site: Site, { cause, detail, isShared, remedy }: Breakage): Verdict => {
  if (site.typeArguments) return { status: "explicit" }
  const verdict = skipped(
    site.isDeclared ? { kind: "does-not-compile", cause: detail ?? cause } : { kind: "untyped", cause, remedy, detail }
  )
  return isShared ? { ...verdict, status: "skipped", reason: "shared-type" } : verdict
}

/** Gives the rewrites that it has confirmed. */
const confirmNewTypes = Effect.fnUntraced(function*(state: State) {
  while (pending(state, false).length > 0) {
    const broken = yield* breakages(state.session, state.options, [...state.confirmed], pending(state, false))
    if (broken.size === 0) break
    const own: Array<[Rewrite, string]> = []
    for (const [rewrite, breakage] of broken) {
      const current = state.verdicts.get(rewrite.site.span)!
      const { site, verdict } = current
      const { error, harms } = breakage
      const mayWriteOverloads = verdict.status === "rewritten" && verdict.candidate.publicType
      const isInCall = error?.file === site.file && contains(site.span, error.position)
      if (harms === "comments") skipForComment(state, current)
      else if (mayWriteOverloads || isInCall) own.push([rewrite, reasonOf(breakage)])
      else record(state, site, withdrawn(site, breakage))
    }
    yield* fallBack(state, own)
  }
  const retyped = pending(state, false)
  for (const each of retyped) state.confirmed.add(each)
  return retyped
})

/**
 * A skipped site may use one that has just gained a type. If that were left to a second run, the second run would
 * change files.
 */
const retrySkipped = (state: State, retyped: ReadonlyArray<Rewrite>) => {
  const isReached = (file: string) =>
    retyped.some(({ site }) => site.file === file || site.declaration.reach === "project")
  const stuck = [...state.verdicts.values()].filter(({ site, verdict }) =>
    verdict.status === "skipped" && ["untyped", "unnameable"].includes(verdict.reason) && isReached(site.file)
  )
  const spelled = (site: Site) => site.overloads.written.map((each) => printSignature(each)).join()
  return ask(
    state,
    stuck.map(function*({ site: old }) {
      const site = (yield* resolveSite(old, old.graph)) ?? old
      if (site.isDeclared || spelled(site) !== spelled(old)) yield* decideAgain(state, site)
    })
  )
}

/**
 * Confirms the text of the chosen rewrites. A refused site falls back on its next candidate, and holds back no
 * other. Sites that keep their type go first, so that any error that the others then bring out is known to be theirs.
 */
export const confirm = Effect.fnUntraced(
  function*(session: Session, options: ConfirmOptions, chosen: ReadonlyArray<Omit<SiteVerdict, "edits">>) {
    const state: State = { session, options, verdicts: new Map(), failedCandidates: new Map(), confirmed: new Set() }
    for (const { site, verdict } of chosen) record(state, site, verdict)
    while (true) {
      yield* confirmKeptTypes(state)
      const retyped = yield* confirmNewTypes(state)
      if (retyped.length === 0) return [...state.verdicts.values()]
      yield* retrySkipped(state, retyped)
    }
  }
)
