import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { filesOf, reasonFor } from "../compiler/diagnostics.ts"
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
import type { Site } from "../sites/site.ts"
import { contains, type Edit, type Span } from "../text/edit.ts"
import { printSignature } from "../types/signature.ts"
import { skipped, type Verdict } from "../verdict/verdict.ts"
import { blame } from "./blame.ts"
import { inspect, type Inspection } from "./inspection.ts"
import { type Breakage, breakages, type Surroundings } from "./users.ts"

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

const record = ({ options, verdicts }: State, site: Site, chosen: Verdict): void => {
  const keep = (verdict: Verdict, edits: ReadonlyArray<Edit> = []) =>
    void verdicts.set(site.span, { site, verdict, edits })
  if (chosen.status !== "rewritten") return keep(chosen)
  const { candidate, doubt, proof } = chosen
  if (proofs.indexOf(proof) > proofs.indexOf(options.minProof)) {
    return keep({ status: "skipped", reason: "below-min-proof", doubt })
  }
  const edits = render(site, candidate, options.layoutOf(site.file))
  return edits ? keep(chosen, edits) : keep({ status: "skipped", reason: "lint-comment", doubt })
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

const confirmKeptTypes = Effect.fnUntraced(function*(state: State, inspection: Inspection) {
  const { confirmed } = state
  let files = [...new Set(pending(state, true).map(({ site }) => site.file))]
  while (true) {
    const errors = yield* inspection.newErrors([...confirmed, ...pending(state, true)], files)
    if (!Arr.isArrayNonEmpty(errors)) break
    files = filesOf(errors)
    const suspects = pending(state, true).filter(({ site }) => files.includes(site.file))
    const culprits = yield* blame(inspection, [...confirmed], suspects, errors)
    yield* fallBack(state, Array.from(culprits, ([rewrite, error]) => [rewrite, reasonFor(error)]))
  }
  for (const each of pending(state, true)) confirmed.add(each)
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
    const surroundings = { ...state.options, objectors: undefined }
    const broken = yield* breakages(state.session, surroundings, [...state.confirmed], pending(state, false))
    if (broken.size === 0) break
    const own: Array<[Rewrite, string]> = []
    for (const [rewrite, breakage] of broken) {
      const { site, verdict } = state.verdicts.get(rewrite.site.span)!
      const { cause, detail = cause, error } = breakage
      const mayWriteOverloads = verdict.status === "rewritten" && verdict.candidate.publicType
      if (mayWriteOverloads || error?.file === site.file && contains(site.span, error.position)) {
        own.push([rewrite, detail])
      } else record(state, site, withdrawn(site, breakage))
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
    const inspection = inspect(session, false)
    while (true) {
      yield* confirmKeptTypes(state, inspection)
      const retyped = yield* confirmNewTypes(state)
      if (retyped.length === 0) return [...state.verdicts.values()]
      yield* retrySkipped(state, retyped)
    }
  }
)
