import { type RuleId, ruleIds } from "../report/rule-ids.ts"
import type { IgnoreComment } from "../sites/directives.ts"
import type { Module } from "../sites/module.ts"
import type { Call } from "../sites/site.ts"
import type { Span } from "../text/edit.ts"
import { didYouMean } from "../text/nearest.ts"
import type { Finding, Rule } from "./rule.ts"
import { listed, quoted } from "./wording.ts"

export const unusedIgnore: Rule = { id: "unused-ignore" }

export interface CommentFinding extends Finding {
  readonly rule: "unused-ignore"
  readonly at: NonNullable<Finding["at"]>
  readonly comment: IgnoreComment
  /** The first site under the comment. */
  readonly site: Span | undefined
  /** The rules that its fix leaves in the comment. Absent if it has no fix. */
  readonly kept?: ReadonlyArray<string>
}

/** What is wrong with one ignore comment, if anything. `used` are the names in it that have silenced a finding. */
const faultOf = (
  comment: IgnoreComment,
  coversSite: boolean,
  used: ReadonlyArray<string>,
  isOn: (rule: RuleId) => boolean
): Pick<CommentFinding, "message" | "kept"> | undefined => {
  const unknown = comment.rules.find((name) => !ruleIds.includes(name as RuleId))
  if (unknown) {
    const remedy = didYouMean(unknown, ruleIds) || " Put free text after `--`."
    return { message: `This comment names ${quoted(unknown)}, which is no rule.${remedy}` }
  }
  if (!coversSite) {
    const remedy = "Remove it, or move it above the declaration."
    return { message: `This comment silences nothing, as no call of \`dual\` follows it. ${remedy}`, kept: [] }
  }
  const unused = comment.rules.filter((name) => !used.includes(name) && isOn(name as RuleId))
  if (unused.length === 0) return undefined
  return {
    message: `This comment silences no finding of ${listed(unused.map((name) => quoted(name)))}. Remove that from it.`,
    kept: comment.rules.filter((name) => !unused.includes(name))
  }
}

/**
 * The findings about a module's ignore comments. A comment is judged only if all that it covers has been: `examined`
 * has the span of each such site, and the name of each redeclaration.
 */
export const unusedIgnores = (
  module: Module,
  examined: ReadonlySet<Span>,
  silenced: ReadonlyArray<readonly [IgnoreComment, string]>,
  isOn: (rule: RuleId) => boolean
): Array<CommentFinding> =>
  module.ignoreComments.flatMap((comment) => {
    const under = <A extends Pick<Call, "ignoreComments">>(all: ReadonlyArray<A>) =>
      all.filter((each) => each.ignoreComments.includes(comment))
    const sites = under(module.calls).map(({ span }) => span)
    const covered = [...sites, ...under(module.redeclarations).map(({ nameSpan }) => nameSpan)]
    const used = covered.every((each) => examined.has(each))
      ? silenced.filter(([each]) => each === comment).map(([, name]) => name)
      : comment.rules
    const fault = faultOf(comment, covered.length > 0, used, isOn)
    const at = { file: module.source.path, span: comment }
    return fault ? { ...fault, rule: "unused-ignore", severity: "warning", at, comment, site: sites[0] } : []
  })
