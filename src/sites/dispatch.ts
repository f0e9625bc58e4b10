import { ts } from "ts-morph"
import { lookUp, valueOf } from "./scope.ts"
import type { Count, Dispatch, Guard, Test } from "./site.ts"
import { entityName, isFunctionLiteral, spanOf, unwrap } from "./syntax.ts"

const opaque: Test = { kind: "opaque" }

const comparisons: Record<string, Count["results"]> = {
  "===": [false, true, false],
  "==": [false, true, false],
  "!==": [true, false, true],
  "!=": [true, false, true],
  "<": [true, false, false],
  "<=": [true, true, false],
  ">": [false, false, true],
  ">=": [false, true, true]
}

const withoutCasts = (node: ts.Expression): ts.Expression => {
  const inner = unwrap(node)
  return ts.isAssertionExpression(inner) ? withoutCasts(inner.expression) : inner
}

/** Reads the expression of a predicate whose one parameter is `args`. Its guards must be in scope at `site`. */
const readTest = (root: ts.Expression, args: ts.BindingName, site: ts.Node): Test => {
  const isArgs = (node: ts.Expression) => ts.isIdentifier(args) && entityName(withoutCasts(node)) === args.text
  const isCount = (node: ts.Expression) =>
    ts.isPropertyAccessExpression(node) && node.name.text === "length" && isArgs(node.expression)

  const guard = (tested: ts.Expression, code: Guard["code"], tag?: string): Test => {
    const node = withoutCasts(tested)
    const operand = isArgs(node)
      ? "args"
      : ts.isElementAccessExpression(node) && isArgs(node.expression) && ts.isNumericLiteral(node.argumentExpression)
      ? Number(node.argumentExpression.text)
      : ts.isArrayBindingPattern(args)
      ? args.elements.findIndex((element) => element.getText() === node.getText())
      : -1
    return operand === -1 ? opaque : { kind: "guard", operand, code, tag }
  }

  const visibleName = (node: ts.Expression) => {
    const name = entityName(node)
    const root = name?.split(".")[0] ?? ""
    return lookUp(root, node, "value")[0] === lookUp(root, site, "value")[0] ? name : undefined
  }

  const comparison = (left: ts.Expression, operator: string, right: ts.Expression, flipped: boolean): Test => {
    if (isCount(left) && ts.isNumericLiteral(right)) {
      const [below, at, above] = comparisons[operator]!
      return { kind: "count", limit: Number(right.text), results: flipped ? [above, at, below] : [below, at, above] }
    }
    const test = ts.isTypeOfExpression(left) && ts.isStringLiteralLike(right)
      ? guard(left.expression, ["typeof ", ` === ${JSON.stringify(right.text)}`], right.text)
      : entityName(right) === "undefined" && operator.length === 3
      ? guard(left, ["", " === undefined"], "undefined")
      : undefined
    if (!test || !operator.endsWith("=") || /[<>]/.test(operator)) {
      return flipped ? opaque : comparison(right, operator, left, true)
    }
    return operator.startsWith("!") ? { kind: "not", operand: test } : test
  }

  const read = (wrapped: ts.Expression): Test => {
    const node = unwrap(wrapped)
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
      return { kind: "not", operand: read(node.operand) }
    }
    if (ts.isCallExpression(node) && node.arguments.length === 1) {
      const callee = visibleName(node.expression)
      return callee ? guard(node.arguments[0]!, [`${callee}(`, ")"]) : opaque
    }
    if (!ts.isBinaryExpression(node)) return opaque
    const operator = node.operatorToken.getText()
    if (operator === "&&" || operator === "||") {
      return { kind: operator === "&&" ? "and" : "or", left: read(node.left), right: read(node.right) }
    }
    const type = operator === "instanceof" && visibleName(node.right)
    if (type) return guard(node.left, ["", ` instanceof ${type}`])
    return operator in comparisons ? comparison(unwrap(node.left), operator, unwrap(node.right), false) : opaque
  }

  return read(root)
}

const readPredicate = (node: ts.FunctionLikeDeclaration, site: ts.Node): Test => {
  const [parameter] = node.parameters
  const [statement, more] = node.body && ts.isBlock(node.body) ? node.body.statements : []
  const result = statement ? ts.isReturnStatement(statement) && !more && statement.expression : node.body
  return parameter && !parameter.dotDotDotToken && result && ts.isExpression(result)
    ? readTest(result, parameter.name, site)
    : opaque
}

export const readDispatch = (argument: ts.Expression): Dispatch => {
  const direct = withoutCasts(argument)
  const bound = ts.isIdentifier(direct) ? valueOf(direct) : undefined
  const node = bound && ts.isExpression(bound) ? withoutCasts(bound) : bound ?? direct
  return {
    ...spanOf(argument),
    arity: ts.isNumericLiteral(node) ? Number(node.text) : undefined,
    predicate: isFunctionLiteral(node) || ts.isFunctionDeclaration(node) ? readPredicate(node, argument) : undefined,
    isFunction: isFunctionLiteral(direct)
  }
}
