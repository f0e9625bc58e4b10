import { type RuleId, ruleIds } from "../../report/rule-ids.ts"
import { type IgnoreComment, isIgnored, makeDualName } from "../../sites/directives.ts"
import type { Module } from "../../sites/module.ts"
import type { Call } from "../../sites/site.ts"
import type { Span } from "../../text/edit.ts"
import { didYouMean } from "../../text/nearest.ts"
import { type AuditedSite, type IsOn, silencersOf } from "../audit.ts"
import type { Finding } from "../rule.ts"
import { listed, quoted } from "../wording/phrases.ts"

export interface CommentFinding extends Finding {
  readonly rule: "unused-ignore"
  readonly at: NonNullable<Finding["at"]>
  readonly comment: IgnoreComment
  /** The first site under the comment. */
  readonly site: Span | undefined
  /** The rules that its fix leaves in the comment. Absent if it has no fix. */
  readonly kept?: ReadonlyArray<string>
  /** The rules with which the comment has no finding. `--add-ignores` writes these. */
  readonly accepted: ReadonlyArray<string>
}

/** In a comment, it accepts the names there that are no rules. They silence nothing, and so hide nothing. */
const ownName = "unused-ignore"

/** What is wrong with one ignore comment, if anything. `used` are the names in it that have silenced a finding. */
const faultOf = (
  comment: IgnoreComment,
  coversSite: boolean,
  used: ReadonlyArray<string>,
  isOn: IsOn
): Pick<CommentFinding, "message" | "kept" | "accepted"> | undefined => {
  const unknown = comment.rules.filter((name) => name !== makeDualName && !ruleIds.includes(name as RuleId))
  const isNeeded = (name: string) =>
    name === ownName ? unknown.length > 0 : unknown.includes(name) || used.includes(name) || !isOn(name as RuleId)
  const needed = coversSite ? comment.rules.filter(isNeeded) : []
  if (unknown[0] && !comment.rules.includes(ownName)) {
    const remedy = didYouMean(unknown[0], ruleIds) || " Put free text after `--`."
    const accepted = coversSite ? [...needed, ownName] : []
    return { message: `This comment names ${quoted(unknown[0])}, which is no rule.${remedy}`, accepted }
  }
  if (!coversSite) {
    const remedy = "Remove it, or move it above the declaration."
    return {
      message: `This comment silences nothing, as no call of \`dual\` follows it. ${remedy}`,
      kept: [],
      accepted: []
    }
  }
  const unused = comment.rules.filter((name) => !isNeeded(name))
  if (unused.length === 0) return undefined
  return {
    message: `This comment silences no finding of ${listed(unused.map((name) => quoted(name)))}. Remove that from it.`,
    kept: needed,
    accepted: needed
  }
}

/** The findings about the ignore comments in the modules, once the other rules have run on the `sites`. */
export const unusedIgnores = (
  modules: ReadonlyArray<Module>,
  sites: ReadonlyArray<AuditedSite>,
  isOn: IsOn
): Array<CommentFinding> => {
  const judged = new Set(
    sites.filter(({ site }) => !isIgnored(site) && !site.unresolved)
      .flatMap(({ redeclarations, site }) => [site.span, ...redeclarations.map(({ nameSpan }) => nameSpan)])
  )
  const silencers = sites.flatMap(({ findings, site }) => findings.flatMap((finding) => silencersOf(site, finding)))
  return modules.flatMap(({ calls, ignoreComments, plainKeepers, redeclarations, source }) =>
    ignoreComments.flatMap((comment) => {
      const isBelow = (each: Pick<Call, "ignoreComments">) => each.ignoreComments.includes(comment)
      const spans = calls.filter(isBelow).map(({ span }) => span)
      const covered = [...spans, ...redeclarations.filter(isBelow).map(({ nameSpan }) => nameSpan)]
      // If the rules have not looked at all that a comment covers, each of its names may be needed.
      const silencing = covered.every((each) => judged.has(each))
        ? silencers.filter((each) => each.comment === comment).map(({ name }) => name)
        : comment.rules
      const keepsPlain = plainKeepers.has(comment)
      const used = [...silencing, ...keepsPlain ? [makeDualName] : []]
      const fault = faultOf(comment, covered.length > 0 || keepsPlain, used, isOn)
      const at = { file: source.path, span: comment }
      return fault ? { ...fault, rule: "unused-ignore", severity: "warning", at, comment, site: spans[0] } : []
    })
  )
}
