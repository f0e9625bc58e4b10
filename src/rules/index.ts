import type { RuleId } from "../report/rule-ids.ts"
import { arityMismatch } from "./arity-mismatch/rule.ts"
import { implMismatch } from "./impl-mismatch/rule.ts"
import { implUnproven } from "./impl-unproven/rule.ts"
import { misplacedTypeParameter } from "./misplaced-type-parameter/rule.ts"
import { missingOverload } from "./missing-overload/rule.ts"
import { overloadMismatch } from "./overload-mismatch/rule.ts"
import { predicateMismatch } from "./predicate-mismatch/rule.ts"
import { redeclarationMismatch } from "./redeclaration-mismatch/rule.ts"
import type { Rule } from "./rule.ts"
import { untyped } from "./untyped/rule.ts"

/** The rules that look at a site. `unused-ignore` looks at the findings of these, and so runs after them. */
export const siteRules: { readonly [Id in Exclude<RuleId, "unused-ignore">]: Rule<Id> } = {
  "arity-mismatch": arityMismatch,
  "overload-mismatch": overloadMismatch,
  "predicate-mismatch": predicateMismatch,
  "impl-mismatch": implMismatch,
  "impl-unproven": implUnproven,
  "redeclaration-mismatch": redeclarationMismatch,
  "missing-overload": missingOverload,
  "misplaced-type-parameter": misplacedTypeParameter,
  "untyped": untyped
}
