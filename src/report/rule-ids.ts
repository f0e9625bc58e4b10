/** What each rule finds. Apart from the rules themselves, so that it can be read without loading a compiler. */
export const descriptions = {
  "arity-mismatch": "A numeric arity sends a declared call down the wrong path, or drops an argument.",
  "overload-mismatch": "The data-last and data-first overloads disagree in order, parameters or result.",
  "predicate-mismatch": "The predicate rejects a data-first call, or accepts a data-last one.",
  "impl-mismatch": "The body gives what its declaration leaves out, or cannot take what that lets in.",
  "impl-unproven":
    "Nothing shows the declaration to be wrong, but the compiler cannot prove that the body satisfies it.",
  "redeclaration-mismatch":
    "A second copy of a site's type, as in `export const f: T = internal.f`, has drifted from the site.",
  "missing-overload": "Only one of the two calling styles is declared.",
  "misplaced-type-parameter": "A type parameter of a data-last overload is on the call that cannot infer it.",
  "untyped": "A site has no declared type, and none could be written.",
  "unused-ignore": "A `dual-codemod-ignore` comment names an unknown rule, or silences nothing."
}

export type RuleId = keyof typeof descriptions

export const ruleIds = Object.keys(descriptions) as ReadonlyArray<RuleId>
