import { pendingRule, type RuleId, ruleIds, ruleTable } from "../report/index.ts"
import type { FindingReport } from "../report/report.ts"

export interface LinterRule {
  readonly name: string
  readonly description: string
  /** A page of the manual. */
  readonly docs: string
  /** Whether it writes rewrites, and so takes the option `style`. */
  readonly hasStyle?: boolean
  /** In the plugin's configs, which leave out a rule that is off. */
  readonly level: "error" | "warn" | "off"
}

/** A linter gives a rule one severity. So if a rule has errors, its warnings go to a rule of their own. */
const hasErrors = (id: RuleId): boolean => ruleTable[id].severities[0] === "error"

export const ruleNameOf = ({ rule, severity }: FindingReport): string =>
  severity === "warning" && hasErrors(rule as RuleId) ? `${rule}-warning` : rule

export const cannotProcess = "cannot-process"

export const makeDual = "make-dual"

export const linterRules: ReadonlyArray<LinterRule> = [
  ...ruleIds.flatMap((id): Array<LinterRule> => {
    const { description } = ruleTable[id]
    const rule = { name: id, description, docs: `rules.md#${id}`, level: "warn" } as const
    const warnings = { ...rule, name: `${id}-warning`, description: `The warnings of ${id}. ${description}` }
    return hasErrors(id) ? [{ ...rule, level: "error" }, warnings] : [rule]
  }),
  { name: pendingRule.id, description: pendingRule.description, docs: "rewrites.md", level: "error", hasStyle: true },
  {
    name: makeDual,
    description: "An exported function can be made dual.",
    docs: "make-dual.md",
    level: "off",
    hasStyle: true
  },
  {
    name: cannotProcess,
    description: "The file could not be checked.",
    docs: "skips.md#what-cannot-be-processed",
    level: "error"
  }
]
