import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { keyOf } from "../rewrite/candidate.ts"
import { contains } from "../rewrite/edit.ts"
import { render } from "../rewrite/render.ts"
import type { Style } from "../rewrite/style.ts"
import type { Site } from "../sites/site.ts"
import { blame } from "./blame.ts"
import { filesOf, reasonFor } from "./checker.ts"
import { inspect } from "./confirm.ts"
import { decide } from "./decide.ts"
import { all } from "./inquiry.ts"
import { type Outcome, skipped } from "./outcome.ts"
import { resolveSite } from "./resolve.ts"
import { editsOf, isSealed, type Rewrite } from "./rewrites.ts"
import { inquire } from "./rounds.ts"
import type { Session } from "./session.ts"
import { type Breakage, breakages, type Surroundings } from "./users.ts"

export interface Verdict extends Rewrite {
  readonly outcome: Outcome
}

export interface Settings extends Surroundings {
  readonly keepAnnotations: boolean
  readonly styleOf: (file: string) => Style
}

const isRewritten = ({ outcome }: Verdict): boolean => outcome.status === "rewritten"

const withdrawn = (site: Site, { cause, isShared }: Breakage): Outcome => {
  if (site.typeArguments) return { status: "explicit" }
  const outcome = skipped({ kind: site.isDeclared ? "does-not-compile" : "untyped", cause })
  return isShared ? { ...outcome, status: "skipped", reason: "shared-type" } : outcome
}

/**
 * Confirms the text of the chosen rewrites. A refused site falls back on its next candidate, and holds back no
 * other. Sealed sites go first, so that any error that the others then bring out is known to be theirs.
 */
export const settle = Effect.fnUntraced(
  function*(session: Session, settings: Settings, chosen: ReadonlyArray<readonly [Site, Outcome]>) {
    const refusals = new Map<Site, Map<string, string>>()
    const termsFor = (site: Site) => ({
      keepAnnotations: settings.keepAnnotations,
      isThorough: session.isThorough,
      refused: refusals.get(site) ?? new Map()
    })
    const verdictOf = (site: Site, outcome: Outcome): Verdict => ({
      site,
      outcome,
      edits: outcome.status === "rewritten" ? render(site, outcome.candidate, settings.styleOf(site.file)) : []
    })
    let verdicts = chosen.map(([site, outcome]) => verdictOf(site, outcome))
    const confirmed = new Set<Rewrite>()
    const inspection = inspect(session, false)

    const revise = (changes: ReadonlyMap<Rewrite, Verdict>) => {
      verdicts = verdicts.map((verdict) => changes.get(verdict) ?? verdict)
    }
    /** Sealed edits change no type, so only the others need to be in place while the compiler is asked. */
    const visibleEdits = () => editsOf([...confirmed].filter((each) => !isSealed(each)))

    const fallBack = Effect.fnUntraced(function*(causes: ReadonlyMap<Rewrite, string>) {
      const refused = verdicts.filter((verdict) => causes.has(verdict))
      for (const verdict of refused) {
        const { outcome, site } = verdict
        if (outcome.status === "rewritten") {
          refusals.set(site, new Map(refusals.get(site)).set(keyOf(outcome.candidate), causes.get(verdict)!))
        }
      }
      const outcomes = yield* inquire(
        session,
        visibleEdits(),
        all(refused.map(({ site }) => decide(site, termsFor(site))))
      )
      revise(new Map(refused.map((verdict, index) => [verdict, verdictOf(verdict.site, outcomes[index]!)])))
    })

    const pending = (sealed: boolean) =>
      verdicts.filter((each) => isRewritten(each) && isSealed(each) === sealed && !confirmed.has(each))

    const settleSealed = Effect.gen(function*() {
      let files = Arr.dedupe(pending(true).map(({ site }) => site.file))
      while (true) {
        const errors = yield* inspection.newErrors([...confirmed, ...pending(true)], files)
        if (!Arr.isArrayNonEmpty(errors)) break
        files = filesOf(errors)
        const culprits = yield* blame(
          inspection,
          [...confirmed],
          pending(true).filter(({ site }) => files.includes(site.file)),
          errors
        )
        yield* fallBack(new Map(Array.from(culprits, ([rewrite, error]) => [rewrite, reasonFor(error)])))
      }
      for (const each of pending(true)) confirmed.add(each)
    })

    const settleUnsealed = Effect.gen(function*() {
      while (pending(false).length > 0) {
        const broken = [...yield* breakages(session, settings, [...confirmed], pending(false))]
        if (broken.length === 0) break
        const isOwn = ([{ site }, { error }]: (typeof broken)[number]) =>
          error?.file === site.file && contains(site.span, error.position)
        revise(
          new Map(
            broken.filter((each) => !isOwn(each)).map((
              [rewrite, breakage]
            ) => [rewrite, verdictOf(rewrite.site, withdrawn(rewrite.site, breakage))])
          )
        )
        yield* fallBack(new Map(broken.filter(isOwn).map(([rewrite, { cause }]) => [rewrite, cause])))
      }
      const narrowed = pending(false)
      for (const each of narrowed) confirmed.add(each)
      return narrowed
    })

    // A site that has gained a type may be what another one lacked. Leaving that to a second run would change files.
    while (true) {
      yield* settleSealed
      const narrowed = yield* settleUnsealed
      if (narrowed.length === 0) return verdicts
      const isReached = (file: string) =>
        narrowed.some(({ site }) => site.file === file || site.declaration.reach === "project")
      const stuck = verdicts.filter(({ outcome, site }) =>
        outcome.status === "skipped" && ["untyped", "unnameable"].includes(outcome.reason) && isReached(site.file)
      )
      const retried = yield* inquire(
        session,
        visibleEdits(),
        all(stuck.map(function*({ site: old }) {
          const site = (yield* resolveSite(old)) ?? old
          const isSame = JSON.stringify(site.overloads) === JSON.stringify(old.overloads)
          return isSame && !site.isDeclared ? undefined : verdictOf(site, yield* decide(site, termsFor(old)))
        }))
      )
      revise(new Map(stuck.flatMap((verdict, index) => retried[index] ? [[verdict, retried[index]] as const] : [])))
    }
  }
)
