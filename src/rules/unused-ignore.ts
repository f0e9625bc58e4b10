import { type RuleId, ruleIds } from "../report/rule-ids.ts"
import type { IgnoreComment } from "../sites/directives.ts"
import type { Module } from "../sites/module.ts"
import type { Call } from "../sites/site.ts"
import type { Span } from "../text/edit.ts"
import { didYouMean } from "../text/nearest.ts"
import type { Finding, Rule } from "./rule.ts"
import { listed, quoted } from "./wording.ts"

export const unusedIgnore: Rule = { id: "unused-ignore" }

/** What is wrong with one ignore comment, if anything. `used` are the names in it that have silenced a finding. */
const faultOf = (
  comment: IgnoreComment,
  coversSite: boolean,
  used: ReadonlyArray<string>,
  isOn: (rule: RuleId) => boolean
): string | undefined => {
  const unknown = comment.rules.find((name) => !ruleIds.includes(name as RuleId))
  if (unknown) {
    return `This comment names ${quoted(unknown)}, which is no rule.${
      didYouMean(unknown, ruleIds) || " Put free text after `--`."
    }`
  }
  if (!coversSite) {
    return "This comment silences nothing, as no call of `dual` follows it. Remove it, or move it above the declaration."
  }
  const unused = comment.rules.filter((name) => !used.includes(name) && isOn(name as RuleId))
  return unused.length > 0
    ? `This comment silences no finding of ${listed(unused.map((name) => quoted(name)))}. Remove that from it.`
    : undefined
}

/**
 * The findings about a module's ignore comments, each with the first site under its comment. A comment is judged only
 * if all that it covers has been: `examined` has the span of each such site, and the name of each redeclaration.
 */
export const unusedIgnores = (
  module: Module,
  examined: ReadonlySet<Span>,
  silenced: ReadonlyArray<readonly [IgnoreComment, string]>,
  isOn: (rule: RuleId) => boolean
): Array<readonly [site: Span | undefined, Finding]> =>
  module.ignoreComments.flatMap((comment) => {
    const under = <A extends Pick<Call, "ignoreComments">>(all: ReadonlyArray<A>) =>
      all.filter((each) => each.ignoreComments.includes(comment))
    const sites = under(module.calls).map(({ span }) => span)
    const covered = [...sites, ...under(module.redeclarations).map(({ nameSpan }) => nameSpan)]
    const used = covered.every((each) => examined.has(each))
      ? silenced.filter(([each]) => each === comment).map(([, name]) => name)
      : comment.rules
    const message = faultOf(comment, covered.length > 0, used, isOn)
    return message
      ? [[sites[0], { severity: "warning", message, at: { file: module.source.path, span: comment } }] as const]
      : []
  })
