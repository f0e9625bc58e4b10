import * as Arr from "effect/Array"
import * as Record from "effect/Record"
import { all, type Inquiry, known } from "../probe/inquiry.ts"
import type { RuleId } from "../report/rule-ids.ts"
import { anchorOf, isTypeQuery, overloadsOf } from "../resolve/copies.ts"
import { inWordsOf, repeatsOneOf } from "../resolve/copy-names.ts"
import { isIgnored } from "../sites/directives.ts"
import type { Redeclaration, Site } from "../sites/site.ts"
import type { Signature } from "../types/signature.ts"
import { withoutShadowed } from "../verdict/shadowed.ts"
import type { Verdict } from "../verdict/verdict.ts"
import { siteRules } from "./index.ts"
import type { Finding, Rule } from "./rule.ts"

export interface RuleFinding extends Finding {
  readonly rule: RuleId
  readonly explainsVerdict?: boolean
  /** The findings that have one cause, and are reported as this one. */
  readonly standsFor?: ReadonlyArray<RuleFinding>
}

/** A site, and all that is known about it before its rewrite is confirmed. */
export interface AuditedSite {
  readonly site: Site
  readonly verdict: Verdict
  readonly redeclarations: ReadonlyArray<Redeclaration>
  /** Those of the rules that are on, also if a comment silences them. */
  readonly findings: ReadonlyArray<RuleFinding>
  /** Why its dispatch could not be checked. */
  readonly uncheckedDispatch: string | undefined
}

export type IsOn = (rule: RuleId) => boolean

const activeRules = (isOn: IsOn) => Record.toEntries(siteRules).filter(([id]) => isOn(id))

/** A rule's findings about one copy. A fix of the dispatch would be one of the site, and so is left out. */
function* auditCopy(rule: Rule<RuleId>, site: Site, redeclaration: Redeclaration): Inquiry<Array<Finding>> {
  const declared = yield* overloadsOf(site, redeclaration)
  if (declared.written.every((each) => repeatsOneOf(site, site.overloads.written, redeclaration, each))) return []
  const inSite = <A extends Signature>(list: ReadonlyArray<A>) =>
    list.map((each) => inWordsOf(site, redeclaration, each))
  const { dataFirst, dataLast, either, written } = declared
  const isInSite = rule.auditsCopiesIn === "site"
  const copy = isInSite
    ? {
      ...site,
      overloads: { written, dataFirst: inSite(dataFirst), dataLast: inSite(dataLast), either: inSite(either) }
    }
    : { ...site, ...anchorOf(redeclaration), overloads: declared }
  return (yield* rule.audit!({ ...copy, name: redeclaration.name }, [])).map((finding) => ({
    ...finding,
    fix: isInSite ? undefined : finding.fix,
    at: { file: redeclaration.file, span: redeclaration.nameSpan },
    alsoIgnoredAs: "redeclaration-mismatch",
    redeclaration
  }))
}

function* auditAsDeclared(
  site: Site,
  redeclarations: ReadonlyArray<Redeclaration>,
  isOn: IsOn
): Inquiry<Array<RuleFinding>> {
  const copies = site.isDeclared ? redeclarations.filter((each) => !isIgnored(each) && !isTypeQuery(each)) : []
  const found = yield* all(
    activeRules(isOn).map(function*([id, rule]) {
      const { ofCopies, own } = yield* all({
        own: rule.audit ? rule.audit(site, redeclarations) : known([]),
        ofCopies: all((rule.auditsCopiesIn ? copies : []).map((each) => auditCopy(rule, site, each)))
      })
      // A copy of a site with that finding is likely to have it too, and to lose it with the site's fix.
      return (own.length > 0 ? own : ofCopies.flat()).map((finding) => ({ ...finding, rule: id }))
    })
  )
  return found.flat()
}

/** Whatever is found only in an overload that is never chosen is left out. */
export function* audit(
  site: Site,
  redeclarations: ReadonlyArray<Redeclaration>,
  isOn: IsOn
): Inquiry<Array<RuleFinding>> {
  const found = isIgnored(site) ? [] : yield* auditAsDeclared(site, redeclarations, isOn)
  const reduced = found.some(({ redeclaration }) => !redeclaration) ? yield* withoutShadowed(site) : undefined
  if (!reduced) return found
  const again = yield* auditAsDeclared(reduced, [], isOn)
  const replacements = found.flatMap((finding) => {
    const alike = again.filter(({ rule, severity }) => rule === finding.rule && severity === finding.severity)
    const stays = finding.redeclaration || alike.some(({ message }) => message === finding.message)
    return stays ? finding : alike.slice(0, 1)
  })
  return Arr.dedupeWith(replacements, (a, b) => a.message === b.message && a.redeclaration === b.redeclaration)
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
