import { all, type Inquiry, known } from "../probe/inquiry.ts"
import type { Verdict } from "../prove/verdict.ts"
import type { RuleId } from "../report/rule-ids.ts"
import { type IgnoreComment, isIgnored } from "../sites/directives.ts"
import type { Redeclaration, Site } from "../sites/site.ts"
import { rules } from "./index.ts"
import type { Finding } from "./rule.ts"

export interface RuleFinding extends Finding {
  readonly rule: RuleId
}

/** A site, and all that is known about it before its rewrite is confirmed. */
export interface AuditedSite {
  readonly site: Site
  readonly verdict: Verdict
  readonly redeclarations: ReadonlyArray<Redeclaration>
  /** Those of the rules that are on, also if a comment silences them. */
  readonly findings: ReadonlyArray<RuleFinding>
}

export type IsOn = (rule: RuleId) => boolean

export function* audit(
  site: Site,
  redeclarations: ReadonlyArray<Redeclaration>,
  isOn: IsOn
): Inquiry<Array<RuleFinding>> {
  const active = rules.filter(({ id }) => !isIgnored(site) && isOn(id))
  const found = yield* all(active.map((rule) => rule.audit?.(site, redeclarations) ?? known([])))
  return found.flatMap((findings, index) => findings.map((finding) => ({ ...finding, rule: active[index]!.id })))
}

/** The findings, with those that explain the verdict in place of any that explained another. */
export const withExplanation = (
  findings: ReadonlyArray<RuleFinding>,
  site: Site,
  verdict: Verdict,
  isOn: IsOn
): Array<RuleFinding> =>
  rules.flatMap(({ explain, id }) => {
    if (!explain) return findings.filter(({ rule }) => rule === id)
    const finding = isOn(id) && explain(site, verdict)
    return finding ? { ...finding, rule: id } : []
  })

/** Each comment that silences a finding, with the name in it that does. */
export const silencersOf = (
  site: Site,
  { alsoIgnoredAs, redeclaration, rule }: RuleFinding
): Array<[IgnoreComment, string]> =>
  [...site.ignoreComments, ...redeclaration?.ignoreComments ?? []].flatMap((comment) =>
    comment.rules.filter((name) => name === rule || name === alsoIgnoredAs).map((
      name
    ): [IgnoreComment, string] => [comment, name])
  )

export const heardFindings = ({ findings, site }: Pick<AuditedSite, "site" | "findings">): Array<RuleFinding> =>
  findings.filter((finding) => silencersOf(site, finding).length === 0)
