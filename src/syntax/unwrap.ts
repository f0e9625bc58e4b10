import { ts } from "ts-morph"

type Wrapper = ts.ParenthesizedExpression | ts.NonNullExpression | ts.SatisfiesExpression | ts.AssertionExpression

export interface Unwrapping {
  /** For code that needs the type as well as the value. */
  readonly keepsCasts?: boolean
}

/** Whether it has the value of the expression inside it: `(x)`, `x!`, `x satisfies T` or `x as T`. */
export const isWrapper = (node: ts.Node, { keepsCasts = false }: Unwrapping = {}): node is Wrapper =>
  ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isSatisfiesExpression(node) ||
  !keepsCasts && ts.isAssertionExpression(node)

export const unwrap = (node: ts.Node, how?: Unwrapping): ts.Node =>
  isWrapper(node, how) ? unwrap(node.expression, how) : node
