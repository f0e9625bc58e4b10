import { descriptions, pendingRule, type RuleId, ruleIds } from "../report/index.ts"
import type { FindingReport } from "../report/report.ts"

export interface LinterRule {
  readonly name: string
  readonly description: string
  /** A page of the manual. */
  readonly docs: string
  /** In the plugin's configs, which leave out a rule that is off. */
  readonly level: "error" | "warn" | "off"
}

/** A linter gives a rule one severity. So the warnings of these go to a rule of their own. */
const withErrors: ReadonlyArray<string> = [
  "arity-mismatch",
  "overload-mismatch",
  "predicate-mismatch",
  "impl-mismatch",
  "redeclaration-mismatch"
] satisfies Array<RuleId>

export const ruleNameOf = ({ rule, severity }: FindingReport): string =>
  severity === "warning" && withErrors.includes(rule) ? `${rule}-warning` : rule

export const cannotProcess = "cannot-process"

export const makeDual = "make-dual"

export const linterRules: ReadonlyArray<LinterRule> = [
  ...ruleIds.flatMap((id): Array<LinterRule> => {
    const rule = { name: id, description: descriptions[id], docs: `rules.md#${id}`, level: "warn" } as const
    return withErrors.includes(id)
      ? [
        { ...rule, level: "error" },
        { ...rule, name: `${id}-warning`, description: `The warnings of ${id}. ${rule.description}` }
      ]
      : [rule]
  }),
  { name: pendingRule.id, description: pendingRule.description, docs: "rewrites.md", level: "error" },
  { name: makeDual, description: "An exported function can be made dual.", docs: "make-dual.md", level: "off" },
  {
    name: cannotProcess,
    description: "The file could not be checked.",
    docs: "skips.md#what-cannot-be-processed",
    level: "error"
  }
]
