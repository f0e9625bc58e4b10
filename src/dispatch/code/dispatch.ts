import type { Span } from "../../text/edit.ts"

/** The first argument of `dual`, which tells the two calling styles apart at run time. */
export interface Dispatch extends Span {
  /** Where it is only a name. */
  readonly name: Span & { readonly text: string } | undefined
  readonly arity: number | undefined
  readonly predicate: Test | undefined
  readonly isFunction: boolean
  /** What a fix is going to write in its place. */
  readonly code?: string
}

/** A predicate over `args`, reduced to what can be reasoned about. */
export type Test =
  | { readonly kind: "and" | "or"; readonly left: Test; readonly right: Test }
  | { readonly kind: "not"; readonly operand: Test }
  | Count
  | Guard
  | { readonly kind: "opaque" | "true" | "false" }

/** A comparison of `args.length` with a number, and what it gives for a count below, at and above that number. */
export interface Count {
  readonly kind: "count"
  readonly limit: number
  readonly results: readonly [below: boolean, at: boolean, above: boolean]
}

export interface Guard {
  readonly kind: "guard"
  /** Which argument it tests, or "args" for the arguments object itself. */
  readonly operand: number | "args"
  /** The test's code before and after its operand. */
  readonly code: readonly [string, string]
  /**
   * What it asks, if not whether a type guard holds. For `in`, the code before the operand is the key. For `equals`, the
   * code after it is the string that it is compared with.
   */
  readonly asks?: "truthy" | "in" | "equals"
  /** For `equals`, the property that is compared in the operand's place. It is optional behind `?.`. */
  readonly property?: { readonly name: string; readonly isOptional: boolean } | undefined
  /** The tag that a `typeof` test compares with. */
  readonly tag: string | undefined
}
