import { codeErrors } from "../../probe/body.ts"
import { all, type Inquiry, some } from "../../probe/inquiry.ts"
import type { Severity } from "../../report/report.ts"
import { satisfies } from "../../resolve/own-signature.ts"
import type { Site } from "../../sites/site.ts"
import type { Difference } from "../../types/difference.ts"
import { casesOf } from "../../types/form.ts"
import { withUnknownResult } from "../../types/instances.ts"
import type { Signature } from "../../types/signature.ts"
import { uncurry } from "../../types/styles.ts"
import { vaguenessOf } from "../../types/type.ts"
import type { Fix } from "../rule.ts"
import { followDataLast } from "../shared-fixes/data-first.ts"
import { bodySpeaksFor, risks } from "../shared-fixes/witnesses.ts"
import { followDataFirst } from "./data-last-fix.ts"
import { withDispatch } from "./dispatch-fix.ts"
import type { Disagreement } from "./pairs.ts"

// Decides which of two overloads that disagree has to give way, and whether the body vouches for that.

export interface Weighed extends Disagreement {
  readonly severity: Severity
  readonly differences: ReadonlyArray<Difference>
  /** Whether the body's code fails with the data-last overload. */
  readonly failsInCode: boolean
  /** Whether the body agrees with the data-first twin. */
  readonly isBehind: boolean
}

/** Whether the body's parameters have the names that the signature gives them, wherever the other has another. */
const hasNamesOf = ({ body }: Site, signature: Signature, other: Signature): boolean =>
  signature.parameters.every(({ name }, index) =>
    name === other.parameters[index]?.name || name === body.code?.literal.parameters[index]?.name
  )

/** `Set<A> | null` beside `Array<A>`: the body may fail only on `null`, and then a call with a set was right. */
function* takesMoreThanTwin(site: Site, flat: Signature, first: Signature): Inquiry<boolean> {
  const calls = flat.parameters.flatMap((parameter, index) =>
    (casesOf(parameter.type).length > 1 ? casesOf(parameter.type) : []).map((type) =>
      withUnknownResult({ ...flat, parameters: flat.parameters.with(index, { ...parameter, type }) })
    )
  )
  return yield* some(calls, function*(call) {
    const { errors, isTaken } = yield* all({ errors: codeErrors(site, call), isTaken: satisfies(site, first, call) })
    return !isTaken && errors?.length === 0
  })
}

/** `self[n]` compiles without the `undefined` that one of the overloads may be right to have. */
const mayHideNullish = ({ body }: Site, differences: ReadonlyArray<Difference>): boolean =>
  !body.literal?.returnsPlainly && differences.some(({ meaning }) => meaning === "nullish")

/** Whether the body agrees with the data-first overload, and not with the data-last one. */
function* sidesWithDataFirst(site: Site, weighed: Weighed): Inquiry<boolean> {
  const { failsInCode, first, isBehind, kind, last, severity } = weighed
  const flat = uncurry(last)
  // The body has the parameters of the one, and not of the other.
  if (isBehind && first.parameters.length !== flat.parameters.length && site.body.code) return true
  switch (kind) {
    case "swapped-names":
      return hasNamesOf(site, first, flat)
    case "reordered":
      return hasNamesOf(site, first, flat) ||
        (yield* bodySpeaksFor(site, first)) && !(yield* bodySpeaksFor(site, flat))
    case "promises-more":
    case "takes-more":
      // Any body fits a result of `unknown`, and says nothing by that.
      if (vaguenessOf(first.result) > vaguenessOf(flat.result) && !site.body.literal?.result) return false
      if (severity === "warning" || !failsInCode && !(yield* bodySpeaksFor(site, first))) return false
      return kind === "promises-more" || !failsInCode || !(yield* takesMoreThanTwin(site, flat, first))
    default:
      return yield* bodySpeaksFor(site, first)
  }
}

function* fixOne(site: Site, weighed: Weighed): Inquiry<Fix | undefined> {
  const { differences, first, kind, last, severity } = weighed
  const isAboutResult = kind === "promises-more" || kind === "promises-less"
  if (isAboutResult && severity === "warning" && mayHideNullish(site, differences)) return undefined
  const mayBeRight = kind === "swapped-names"
    ? hasNamesOf(site, uncurry(last), first)
    : kind === "promises-more" && severity === "warning"
  const ofDataFirst = mayBeRight ? yield* followDataLast(site, first, last) : undefined
  // A body that keeps the stronger promise keeps the weaker one too, and so is no witness against it.
  if (ofDataFirst) return { ...ofDataFirst, risk: kind === "promises-more" ? risks.bodyIsSilent : undefined }
  const { fix, isSure } = yield* all({
    fix: followDataFirst(site, weighed, weighed.isBehind),
    isSure: sidesWithDataFirst(site, weighed)
  })
  return fix && { ...fix, risk: isSure ? undefined : risks.bodyIsSilent }
}

/** One fix for all the overloads that a finding stands for. */
export function* fixDisagreements(site: Site, group: ReadonlyArray<Weighed>): Inquiry<Fix | undefined> {
  const found = yield* all(group.map((each) => fixOne(site, each)))
  const fixes = found.filter((each) => each !== undefined)
  const revisions = fixes.flatMap((each) => each.revisions)
  const revisesOneTwice = new Set(revisions.map(({ before }) => before)).size < revisions.length
  if (!found[0]) return undefined
  const whole = revisesOneTwice ? found[0] : {
    ...found[0],
    revisions,
    repeat: (overloads, copy) => fixes.flatMap((each) => each.repeat?.(overloads, copy) ?? []),
    risk: fixes.find(({ risk }) => risk)?.risk
  } satisfies Fix
  return group.every(({ kind }) => kind.startsWith("promises")) ? whole : yield* withDispatch(site, whole)
}
