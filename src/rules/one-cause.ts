import * as Arr from "effect/Array"
import type { RuleId } from "../report/rule-ids.ts"
import type { Site } from "../sites/site.ts"
import { codeSpan } from "../text/code-span.ts"
import { counterpartsIn } from "../types/alignment.ts"
import { fewestArguments, labelOf, mostArguments, takeAsMany } from "../types/signature.ts"
import { uncurry } from "../types/styles.ts"
import { type AuditedSite, heardFindings, type RuleFinding } from "./audit.ts"
import { listedInFull, quoted } from "./wording/phrases.ts"

// An edit of the data-first overload and the body leaves several parts of a site behind. That is one finding, with one fix.

const isAboutDispatch = ({ rule, severity }: RuleFinding): boolean =>
  (rule === "arity-mismatch" || rule === "predicate-mismatch") && severity === "error"

const partOf = ({ redeclaration, rule }: RuleFinding): string =>
  redeclaration ? "its public copy" : rule === "predicate-mismatch" ? "its predicate" : "its arity"

const messageFor = ({ dispatch, name }: Site, cause: RuleFinding, consequences: ReadonlyArray<RuleFinding>): string => {
  const { first, last } = cause.behind!
  const flat = uncurry(last)
  const counterparts = counterpartsIn(flat, first)
  const namesOf = (parameters: typeof first.parameters) => listedInFull(parameters.map((each) => quoted(each.name)))
  const added = first.parameters.filter((_, index) => !counterparts[index])
  const removed = flat.parameters.filter((each) => !counterparts.includes(each))
  // An arity that fits the data-first overload fails only because the data-last one is behind.
  const isArityRight = [fewestArguments(first), mostArguments(first)].every((count) => count === dispatch.arity)
  const others = Arr.dedupe(consequences.map(partOf)).filter((part) => part !== "its arity" || !isArityRight)
  const parts = listedInFull(["its data-last overload", ...others])
  const [verb, them] = others.length > 0 ? ["do", "them"] : ["does", "it"]
  const remedy = `Make ${them} agree with the data-first overload.`
  if (added.length > 0) return `${codeSpan(name)} takes ${namesOf(added)}, and ${parts} ${verb} not. ${remedy}`
  if (removed.length > 0) return `${codeSpan(name)} takes no ${namesOf(removed)}, and ${parts} ${verb}. ${remedy}`
  const changed = first.parameters.find((each, index) =>
    labelOf({ ...each, name: "" }) !== labelOf({ ...counterparts[index]!, name: "" })
  )
  if (changed) {
    const takes = changed.rest ? "takes any number of" : changed.optional ? "can do without" : "needs one"
    return `${codeSpan(name)} ${takes} ${quoted(changed.name)}, and ${parts} ${verb} not allow for that. ${remedy}`
  }
  return others.length > 0 ? `${cause.message} The same goes for ${listedInFull(others)}.` : cause.message
}

/** The `merged` finding in the place of the first that it stands for, and without the others. */
const withMerged = (findings: ReadonlyArray<RuleFinding>, merged: RuleFinding): Array<RuleFinding> => {
  const [cause, ...consequences] = merged.standsFor!
  return findings.flatMap((each) => each === cause ? merged : consequences.includes(each) ? [] : each)
}

/**
 * The findings, with those that follow from a data-last overload that is behind, or from a wrong arity, taken into
 * that one. A finding that is silenced, or whose rule has a level of its own, stays apart.
 */
export const withOneCause = (
  audited: Pick<AuditedSite, "site" | "verdict" | "findings">,
  hasOwnLevel: (rule: RuleId) => boolean
): ReadonlyArray<RuleFinding> => {
  const { findings, site, verdict: { doubt } } = audited
  const heard = heardFindings(audited).filter(({ rule }) => !hasOwnLevel(rule))
  const cause = heard.find(({ behind }) => behind)
  const isAboutArity = doubt?.kind === "does-not-compile" && !!doubt.isArity
  const onlyFollowsArity = (each: RuleFinding) => !!each.explainsVerdict && isAboutArity
  if (!cause) {
    const wrong = heard.find((each) => isAboutDispatch(each) && !each.redeclaration)
    const skip = heard.find(onlyFollowsArity)
    return wrong && skip ? withMerged(findings, { ...wrong, standsFor: [wrong, skip] }) : findings
  }
  const hasOtherList = !takeAsMany(cause.behind!.first, uncurry(cause.behind!.last))
  const consequences = heard.filter((each) =>
    each.repeatsDataLast || hasOtherList && (isAboutDispatch(each) || onlyFollowsArity(each))
  )
  if (consequences.length === 0) return findings
  const all = [cause, ...consequences]
  // A call that takes the wrong path is the gravest of them, and gives the finding its rule.
  const { at, rule } = all.find((each) => isAboutDispatch(each) && !each.redeclaration) ?? cause
  return withMerged(findings, {
    ...cause,
    ...at && { at },
    rule,
    severity: all.some(({ severity }) => severity === "error") ? "error" : "warning",
    message: messageFor(site, cause, consequences),
    detail: [...all.map(({ message }) => message), cause.detail].filter(Boolean).join("\n"),
    standsFor: all
  })
}
