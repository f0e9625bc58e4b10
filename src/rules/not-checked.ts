import { truthsFor } from "../dispatch/predicate-truth.ts"
import { callableOverloads } from "../dispatch/run-time.ts"
import { every, type Inquiry } from "../probe/inquiry.ts"
import type { NotChecked } from "../report/report.ts"
import { targetsOf } from "../resolve/own-signature.ts"
import { isIgnored } from "../sites/directives.ts"
import type { Site } from "../sites/site.ts"
import { codeSpan } from "../text/code-span.ts"
import { isKeyword } from "../types/type.ts"
import { isMismatch, type Verdict } from "../verdict/verdict.ts"

// What the rules could not look at. A site without a finding would otherwise pass for a sound one.

/** Why the body, or some of it, went unchecked. */
const aboutBody = (site: Site, verdict: Verdict): string | undefined => {
  const { doubt } = verdict
  const { body, bodySignatures, suppression, unresolved } = site
  if (unresolved) return `${codeSpan(unresolved.name)} does not resolve.`
  if (suppression === "file") return "Its file has `@ts-nocheck`."
  if (isMismatch(doubt)) return undefined
  if (body.isCast) return "The whole body is cast."
  if (bodySignatures?.length === 0) return "The type of the body is `any`."
  if (doubt?.kind === "unnameable") return "Its types have no name here."
  if (doubt?.kind === "untyped") return "It has no overloads."
  if (doubt?.kind === "any") return `The body has \`any\` in ${doubt.where}.`
  if (verdict.status === "skipped" && verdict.reason === "checks-nothing") {
    return "The body has only a type that takes anything."
  }
  const promisesNothing = targetsOf(site).every(({ result }) => isKeyword(result, "any", "unknown", "void"))
  const cast = ["any", "never", "unknown"].find((word) => body.resultCasts.some((type) => isKeyword(type, word)))
  return cast && !promisesNothing
    ? `A result of the body is cast ${cast === "unknown" ? "by way of" : "to"} \`${cast}\`.`
    : undefined
}

/** Why it is not known that each call takes its own path. */
export function* whyDispatchIsUnchecked(declared: Site): Inquiry<string | undefined> {
  const { arity, predicate } = declared.dispatch
  if (arity !== undefined || isIgnored(declared)) return undefined
  if (!predicate) return "The code of the predicate, or the arity, is out of sight."
  const site = { ...declared, overloads: yield* callableOverloads(declared) }
  const { dataFirst, dataLast } = site.overloads
  const isKnown = yield* every([...dataFirst, ...dataLast], function*(overload) {
    const open = dataFirst.includes(overload) ? "sometimes" : "not-always"
    const truths = yield* truthsFor(site, predicate, overload)
    return !!truths?.length && truths.every(([, truth]) => truth !== "unknown" && truth !== open)
  })
  return isKnown ? undefined : "The types do not tell what the predicate gives for each call."
}

export const notCheckedAt = (site: Site, verdict: Verdict, aboutDispatch: string | undefined): Array<NotChecked> => {
  const body = isIgnored(site) ? undefined : aboutBody(site, verdict)
  return [
    ...body ? [{ part: "body", reason: body } as const] : [],
    ...aboutDispatch ? [{ part: "dispatch", reason: aboutDispatch } as const] : []
  ]
}
