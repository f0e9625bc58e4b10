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
import { unusedIgnore } from "./unused-ignore.ts"

export const rules: ReadonlyArray<Rule> = [
  arityMismatch,
  overloadMismatch,
  predicateMismatch,
  implMismatch,
  implUnproven,
  redeclarationMismatch,
  missingOverload,
  misplacedTypeParameter,
  untyped,
  unusedIgnore
]
