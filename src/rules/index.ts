import type { RuleId } from "../report/rule-ids.ts"
import { arityMismatch } from "./arity-mismatch.ts"
import { implMismatch } from "./impl-mismatch.ts"
import { implUnproven } from "./impl-unproven.ts"
import { misplacedTypeParameter } from "./misplaced-type-parameter.ts"
import { missingOverload } from "./missing-overload.ts"
import { overloadMismatch } from "./overload-mismatch.ts"
import { predicateMismatch } from "./predicate-mismatch.ts"
import { redeclarationMismatch } from "./redeclaration-mismatch.ts"
import type { Rule } from "./rule.ts"
import { untyped } from "./untyped.ts"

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
