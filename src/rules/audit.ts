import * as Record from "effect/Record"
import { all, type Inquiry } from "../probe/inquiry.ts"
import type { Verdict } from "../prove/verdict.ts"
import type { RuleId } from "../report/rule-ids.ts"
import { isIgnored } from "../sites/directives.ts"
import type { Redeclaration, Site } from "../sites/site.ts"
import { siteRules } from "./index.ts"
import type { Finding } from "./rule.ts"

export interface RuleFinding extends Finding {
  readonly rule: RuleId
  readonly explainsVerdict?: boolean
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

const activeRules = (isOn: IsOn) => Record.toEntries(siteRules).filter(([id]) => isOn(id))

export function* audit(
  site: Site,
  redeclarations: ReadonlyArray<Redeclaration>,
  isOn: IsOn
): Inquiry<Array<RuleFinding>> {
  if (isIgnored(site)) return []
  const found = yield* all(
    activeRules(isOn).map(function*([id, rule]) {
      const findings = rule.audit ? yield* rule.audit(site, redeclarations) : []
      return findings.map((finding) => ({ ...finding, rule: id }))
    })
  )
  return found.flat()
}

/** The findings of the audit, and those that explain this verdict. Any that explained an earlier verdict are dropped. */
export const withExplanation = (
  findings: ReadonlyArray<RuleFinding>,
  site: Site,
  verdict: Verdict,
  isOn: IsOn
): Array<RuleFinding> =>
  activeRules(isOn).flatMap(([id, { explain }]) => {
    const audited = findings.filter(({ explainsVerdict, rule }) => rule === id && !explainsVerdict)
    const explanation = explain?.(site, verdict)
    return explanation ? [...audited, { ...explanation, rule: id, explainsVerdict: true }] : audited
  })

/** Each comment that silences a finding, with the name in it that does. */
export const silencersOf = (site: Site, { alsoIgnoredAs, redeclaration, rule }: RuleFinding) =>
  [...site.ignoreComments, ...redeclaration?.ignoreComments ?? []].flatMap((comment) =>
    comment.rules.filter((name) => name === rule || name === alsoIgnoredAs).map((name) => ({ comment, name }))
  )

/** The findings that no comment silences. */
export const heardFindings = ({ findings, site }: Pick<AuditedSite, "site" | "findings">): Array<RuleFinding> =>
  findings.filter((finding) => silencersOf(site, finding).length === 0)
