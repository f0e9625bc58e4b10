import { spanOf } from "../compiler/diagnostics.ts"
import { bareCode, codeErrors, resultOf } from "../probe/body.ts"
import { resultDifferences } from "../probe/differences.ts"
import { type Inquiry } from "../probe/inquiry.ts"
import type { Site } from "../sites/site.ts"
import type { Span } from "../text/edit.ts"
import { wordPattern } from "../text/words.ts"
import { type Difference, isFatal, isLost } from "../types/difference.ts"
import { typeParameterNamed, withAnyResult } from "../types/instances.ts"
import { namesIn } from "../types/names.ts"
import { isKeyword, lastNameOf } from "../types/type.ts"
import type { Trial } from "./trial.ts"
import type { Fault } from "./verdict.ts"

// For a body that fails on its result. That is an error, unless a true cast would do, or no body could succeed.

/**
 * Where the `value` does not fit the overload's result. With overloads for `string` and for `number`, a body gives
 * `string | number`. So a difference is left out if a sibling overload declares that member. `found` tells whether
 * there was any difference at all.
 */
export function* unsharedDifferences(
  { overload, siblings, site }: Pick<Trial, "overload" | "siblings" | "site">,
  value: string
) {
  const [own = [], ...others] = yield* resultDifferences(site, value, [overload, ...siblings])
  const isAround = (outer: Difference, inner: Difference) =>
    outer.key === inner.key || outer.place !== inner.place && inner.place.startsWith(outer.place)
  // But if the overload takes an `Effect<A, E>`, its own result must mention `E`, whatever its siblings say.
  const isDropped = (each: Difference) =>
    isLost(each) && typeParameterNamed(overload, each.member) && !namesIn(overload.result).includes(each.member.text)
  const isShared = (each: Difference) =>
    !isDropped(each) && others.some((theirs) => !theirs.some((other) => isFatal(other) && isAround(other, each)))
  return { found: own.length > 0, differences: own.filter((each) => !isShared(each)) }
}

/** Where the body first names a lost error, as in `yield* new NotFound()`. */
const mentionOf = ({ body: { code }, text }: Site, differences: ReadonlyArray<Difference>): Span | undefined => {
  const names = differences.filter((each) => isLost(each) && !each.isGeneric).flatMap(({ member }) =>
    lastNameOf(member) ?? []
  )
  const from = code?.literal.head.end ?? 0
  const match = code && names.length > 0 ? wordPattern(names).exec(text.slice(from, code.end)) : null
  return match ? { start: from + match.index, end: from + match.index + match[0].length } : undefined
}

/** Asks for the result of the bare code, and if that shows no difference, for that of the body as it is written. */
function* differencesOf(trial: Trial) {
  const { overload, refusals, site, written } = trial
  if (refusals?.length === 0) {
    // A call in the body can infer its type from the declared result, and so hide the difference. Then try without.
    for (const context of [overload, withAnyResult(overload)]) {
      const bare = yield* unsharedDifferences(trial, resultOf(site, bareCode(site), context))
      if (bare.found) return bare
    }
  }
  const { differences, found } = yield* unsharedDifferences(trial, resultOf(site, written, overload))
  // A type parameter of the body that no argument supplies is inferred as `unknown`.
  return {
    found,
    differences: differences.filter(({ member }) => !isKeyword(member, "unknown") || trial.siblings.length === 0)
  }
}

export function* resultFault(trial: Trial): Inquiry<Fault | undefined> {
  const { cause, overload, siblings, site } = trial
  const { differences, found } = yield* differencesOf(trial)
  const fatal = differences.filter(isFatal)
  const refined = differences.filter(({ meaning }) => meaning !== "computed")
  // No body could prove a computed result, or several overloads that each refine its result.
  const isExplained = found ? refined.length === 0 : !!trial.refusals?.length
  if (fatal.length === 0 && (siblings.length > 0 || isExplained)) return undefined
  const [error] = (yield* codeErrors(site, overload, true)) ?? []
  const at = mentionOf(site, fatal) ?? (error ? spanOf(error) : site.body)
  const fault = { kind: "fault", overload, side: "result", cause, at } as const
  if (fatal.length > 0) return { ...fault, excuse: undefined, differences: fatal }
  return { ...fault, excuse: found ? "refined" : "unclear", differences: refined }
}
