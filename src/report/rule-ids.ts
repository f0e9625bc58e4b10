// The rules are listed here, and not in `rules`, so that the linter and the formats can read this without a compiler.

const withErrors = (description: string) => ({ description, severities: ["error", "warning"] } as const)

const warningsOnly = (description: string) => ({ description, severities: ["warning"] } as const)

/** What each rule finds. The compiler holds a rule to its `severities`. */
export const ruleTable = {
  "arity-mismatch": withErrors("A numeric arity sends a declared call down the wrong path, or drops an argument."),
  "overload-mismatch": withErrors("The data-last and data-first overloads disagree in order, parameters or result."),
  "predicate-mismatch": withErrors("The predicate rejects a data-first call, or accepts a data-last one."),
  "impl-mismatch": withErrors("The body gives what its declaration leaves out, or cannot take what that lets in."),
  "impl-unproven": warningsOnly(
    "Nothing shows the declaration to be wrong, but the compiler cannot prove that the body satisfies it."
  ),
  "redeclaration-mismatch": withErrors(
    "A second copy of a site's type, as in `export const f: T = internal.f`, has drifted from the site."
  ),
  "missing-overload": warningsOnly("Only one of the two calling styles is declared."),
  "misplaced-type-parameter": warningsOnly(
    "A type parameter of a data-last overload is on the call that cannot infer it."
  ),
  "untyped": warningsOnly("A site has no declared type, and none could be written."),
  "unused-ignore": warningsOnly("A `dual-codemod-ignore` comment names an unknown rule, or silences nothing.")
}

export type RuleId = keyof typeof ruleTable

export const ruleIds = Object.keys(ruleTable) as ReadonlyArray<RuleId>
