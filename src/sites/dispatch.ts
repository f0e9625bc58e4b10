import { type FunctionDeclaration, Node, SyntaxKind } from "ts-morph"
import type { Count, Dispatch, Guard, Test } from "./site.ts"
import {
  declarationsOf,
  entityName,
  type FunctionNode,
  isCast,
  isFunctionLiteral,
  spanOf,
  unwrap,
  valueOf
} from "./syntax.ts"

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

const withoutCasts = (node: Node): Node => {
  const inner = unwrap(node)
  return isCast(inner) ? withoutCasts(inner.getExpression()) : inner
}

/** Reads the expression of a predicate whose one parameter is `args`. Its guards must be in scope at `site`. */
const readTest = (root: Node, args: Node, site: Node): Test => {
  const isArgs = (node: Node) => Node.isIdentifier(args) && entityName(withoutCasts(node)) === args.getText()
  const isCount = (node: Node) =>
    Node.isPropertyAccessExpression(node) && node.getName() === "length" && isArgs(node.getExpression())

  const operandOf = (node: Node): Guard["operand"] => {
    if (isArgs(node)) return "args"
    const index = Node.isElementAccessExpression(node) && isArgs(node.getExpression())
      ? node.getArgumentExpression()
      : undefined
    if (Node.isNumericLiteral(index)) return index.getLiteralValue()
    return Node.isArrayBindingPattern(args)
      ? args.getElements().findIndex((each) => each.getText() === node.getText())
      : -1
  }

  const guard = (tested: Node, code: Guard["code"], tag?: string): Test => {
    const operand = operandOf(withoutCasts(tested))
    return operand === -1 ? opaque : { kind: "guard", operand, code, tag }
  }

  const visibleName = (node: Node) => {
    const name = entityName(node)
    const root = name?.split(".")[0] ?? ""
    return declarationsOf(root, node, "value")[0] === declarationsOf(root, site, "value")[0] ? name : undefined
  }

  const comparison = (left: Node, operator: string, right: Node, flipped: boolean): Test => {
    if (isCount(left) && Node.isNumericLiteral(right)) {
      const [below, at, above] = comparisons[operator]!
      return {
        kind: "count",
        limit: right.getLiteralValue(),
        results: flipped ? [above, at, below] : [below, at, above]
      }
    }
    const tag = Node.isStringLiteral(right) || Node.isNoSubstitutionTemplateLiteral(right)
      ? right.getLiteralText()
      : undefined
    const test = Node.isTypeOfExpression(left) && tag
      ? guard(left.getExpression(), ["typeof ", ` === ${JSON.stringify(tag)}`], tag)
      : entityName(right) === "undefined" && operator.length === 3
      ? guard(left, ["", " === undefined"], "undefined")
      : undefined
    if (!test || !["===", "==", "!==", "!="].includes(operator)) {
      return flipped ? opaque : comparison(right, operator, left, true)
    }
    return operator.startsWith("!") ? { kind: "not", operand: test } : test
  }

  const read = (wrapped: Node): Test => {
    const node = unwrap(wrapped)
    if (Node.isPrefixUnaryExpression(node) && node.getOperatorToken() === SyntaxKind.ExclamationToken) {
      return { kind: "not", operand: read(node.getOperand()) }
    }
    if (Node.isCallExpression(node) && node.getArguments().length === 1) {
      const callee = visibleName(node.getExpression())
      return callee ? guard(node.getArguments()[0]!, [`${callee}(`, ")"]) : opaque
    }
    if (!Node.isBinaryExpression(node)) return opaque
    const [left, operator, right] = [node.getLeft(), node.getOperatorToken().getText(), node.getRight()]
    if (operator === "&&" || operator === "||") {
      return { kind: operator === "&&" ? "and" : "or", left: read(left), right: read(right) }
    }
    const type = operator === "instanceof" && visibleName(right)
    if (type) return guard(left, ["", ` instanceof ${type}`])
    return operator in comparisons ? comparison(unwrap(left), operator, unwrap(right), false) : opaque
  }

  return read(root)
}

const readPredicate = (node: FunctionNode | FunctionDeclaration, site: Node): Test => {
  const [[parameter], body] = [node.getParameters(), node.getBody()]
  const [statement, more] = Node.isBlock(body) ? body.getStatements() : []
  const result = statement ? Node.isReturnStatement(statement) && !more && statement.getExpression() : body
  return parameter && !parameter.isRestParameter() && result ? readTest(result, parameter.getNameNode(), site) : opaque
}

export const readDispatch = (argument: Node): Dispatch => {
  const direct = withoutCasts(argument)
  const node = withoutCasts((Node.isIdentifier(direct) ? valueOf(direct) : undefined) ?? direct)
  return {
    ...spanOf(argument),
    name: entityName(argument),
    arity: Node.isNumericLiteral(node) ? node.getLiteralValue() : undefined,
    predicate: isFunctionLiteral(node) || Node.isFunctionDeclaration(node) ? readPredicate(node, argument) : undefined,
    isFunction: isFunctionLiteral(direct)
  }
}
