import * as Arr from "effect/Array"
import { Node, type SwitchStatement, SyntaxKind } from "ts-morph"
import { declarationsOf, entityName, type FunctionNode, inside, valueOf } from "../../syntax/nodes.ts"
import { remembering } from "../../text/remembering.ts"
import type { Count, Guard, Test } from "./dispatch.ts"

// Reduces the code of a predicate to a `Test`. What it cannot follow is opaque, and so may go either way.

/** Code that means at the site what `name` means at `node`, if there is any. */
export type CodeFor = (name: string, node: Node) => string | undefined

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

const not = (operand: Test): Test => ({ kind: "not", operand })

const choice = (condition: Test, yes: Test, no: Test): Test => ({
  kind: "or",
  left: { kind: "and", left: condition, right: yes },
  right: { kind: "and", left: not(condition), right: no }
})

export const readPredicate = (predicate: FunctionNode, codeFor: CodeFor): Test => {
  const [parameter] = predicate.getParameters()

  /** Sees through the predicate's own constants, and through any other that is a number or a string. */
  const follow = (wrapped: Node): Node => {
    const node = inside(wrapped)
    const value = Node.isIdentifier(node) ? valueOf(node) : undefined
    if (!value) return node
    const isOwn = predicate.containsRange(value.getPos(), value.getEnd())
    if (isOwn) return value.getEnd() <= node.getStart() ? follow(value) : node
    return Node.isLiteralExpression(inside(value)) ? inside(value) : node
  }

  const isArgs = (node: Node): boolean => operandOf(node) === "args"

  const operandOf = (wrapped: Node): Guard["operand"] | undefined => {
    const node = follow(wrapped)
    if (Node.isElementAccessExpression(node)) {
      const index = follow(node.getArgumentExpressionOrThrow())
      return Node.isNumericLiteral(index) && isArgs(node.getExpression()) ? index.getLiteralValue() : undefined
    }
    const [declaration] = Node.isIdentifier(node) ? declarationsOf(node.getText(), node, "value") : []
    if (declaration && declaration === parameter) return "args"
    if (!Node.isBindingElement(declaration) || declaration.getText() !== declaration.getName()) return undefined
    const pattern = declaration.getParent()
    const owner = pattern.getParent()
    const isOfArgs = owner === parameter || Node.isVariableDeclaration(owner) && isArgs(owner.getInitializer() ?? owner)
    return isOfArgs && Node.isArrayBindingPattern(pattern) ? pattern.getElements().indexOf(declaration) : undefined
  }

  const guard = (
    tested: Node,
    code: Guard["code"],
    more: Partial<Pick<Guard, "asks" | "property" | "tag">> = {}
  ): Test => {
    const operand = operandOf(tested)
    return operand === undefined ? opaque : { kind: "guard", operand, code, tag: undefined, ...more }
  }

  const isCount = (node: Node): boolean =>
    Node.isPropertyAccessExpression(node) && node.getName() === "length" && isArgs(node.getExpression())

  /** `x === undefined`, `x === null`, or with `==` either. */
  const nullTest = (tested: Node, operator: string, other: Node): Test | undefined => {
    const isUndefined = guard(tested, ["", " === undefined"], { tag: "undefined" })
    const isNull = guard(tested, ["", " === null"])
    if (!["undefined", "null"].includes(other.getText())) return undefined
    if (operator === "==" || operator === "!=") return { kind: "or", left: isUndefined, right: isNull }
    return other.getText() === "null" ? isNull : isUndefined
  }

  /** `x === "a"`, `x._tag === "a"` or `x?._tag === "a"`. */
  const textTest = (tested: Node, text: string): Test => {
    const code = ["", JSON.stringify(text)] as const
    if (!Node.isPropertyAccessExpression(tested)) return guard(tested, code, { asks: "equals" })
    const property = { name: tested.getName(), isOptional: tested.hasQuestionDotToken() }
    return guard(tested.getExpression(), code, { asks: "equals", property })
  }

  const codeOf = (node: Node): string | undefined => {
    const name = entityName(node)
    return Node.isStringLiteral(node) ? node.getText() : name && codeFor(name, node)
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
    const test = tag === undefined
      ? nullTest(left, operator, right)
      : Node.isTypeOfExpression(left)
      ? guard(left.getExpression(), ["typeof ", ` === ${JSON.stringify(tag)}`], { tag })
      : textTest(left, tag)
    if (!test || !["===", "==", "!==", "!="].includes(operator)) {
      return flipped ? opaque : comparison(right, operator, left, true)
    }
    return operator.startsWith("!") ? not(test) : test
  }

  /** A constant that is used many times is read once. */
  const read = (wrapped: Node): Test => readOnce(follow(wrapped))

  const readOnce = remembering((node: Node): Test => {
    if (Node.isTrueLiteral(node) || Node.isFalseLiteral(node)) {
      return { kind: Node.isTrueLiteral(node) ? "true" : "false" }
    }
    if (Node.isPrefixUnaryExpression(node) && node.getOperatorToken() === SyntaxKind.ExclamationToken) {
      return not(read(node.getOperand()))
    }
    if (Node.isConditionalExpression(node)) {
      return choice(read(node.getCondition()), read(node.getWhenTrue()), read(node.getWhenFalse()))
    }
    if (Node.isCallExpression(node)) {
      const [tested, ...others] = node.getArguments()
      if (tested && entityName(node.getExpression()) === "Boolean") return read(tested)
      const [callee, ...fixed] = [node.getExpression(), ...others].map(codeOf)
      return tested && callee && fixed.every(Boolean)
        ? guard(tested, [`${callee}(`, `${["", ...fixed].join(", ")})`])
        : opaque
    }
    if (isCount(node)) return { kind: "count", limit: 0, results: [false, false, true] }
    if (!Node.isBinaryExpression(node)) return guard(node, ["", ""], { asks: "truthy" })
    const left = node.getLeft()
    const operator = node.getOperatorToken().getText()
    const right = node.getRight()
    if (operator === "&&" || operator === "||") {
      return { kind: operator === "&&" ? "and" : "or", left: read(left), right: read(right) }
    }
    const key = operator === "in" && codeOf(left)
    if (key) return guard(right, [key, ""], { asks: "in" })
    const type = operator === "instanceof" && codeOf(right)
    if (type) return guard(left, ["", ` instanceof ${type}`])
    return operator in comparisons ? comparison(follow(left), operator, follow(right), false) : opaque
  })

  const resultOfAll = (statements: ReadonlyArray<Node>, next: Test, afterBreak: Test): Test =>
    statements.reduceRight((rest, each) => resultOf(each, rest, afterBreak), next)

  const resultOfSwitch = (statement: SwitchStatement, next: Test): Test => {
    const subject = follow(statement.getExpression())
    const clauses = statement.getClauses()
    // A clause that neither returns nor breaks goes on with the one below it.
    const results = Arr.scanRight(clauses, next, (below, clause) => resultOfAll(clause.getStatements(), below, next))
    const matches = (value: Node) =>
      Node.isTrueLiteral(subject) ? read(value) : comparison(subject, "===", follow(value), false)
    return clauses.reduceRight(
      (otherwise, clause, index) =>
        Node.isCaseClause(clause) ? choice(matches(clause.getExpression()), results[index]!, otherwise) : otherwise,
      results[clauses.findIndex(Node.isDefaultClause)] ?? next
    )
  }

  /** `next` is the result where the statement does not return. Both branches of an `if` share it. */
  const resultOf = (statement: Node, next: Test, afterBreak: Test): Test => {
    if (Node.isBlock(statement)) return resultOfAll(statement.getStatements(), next, afterBreak)
    if (Node.isReturnStatement(statement)) return read(statement.getExpression() ?? statement)
    if (Node.isSwitchStatement(statement)) return resultOfSwitch(statement, next)
    if (Node.isBreakStatement(statement) && !statement.getLabel()) return afterBreak
    if (Node.isIfStatement(statement)) {
      const otherwise = statement.getElseStatement()
      return choice(
        read(statement.getExpression()),
        resultOf(statement.getThenStatement(), next, afterBreak),
        otherwise ? resultOf(otherwise, next, afterBreak) : next
      )
    }
    return Node.isVariableStatement(statement) && statement.getDeclarationKind() === "const" ? next : opaque
  }

  const body = predicate.getBody()
  if (!body || !parameter || parameter.isRestParameter()) return opaque
  return Node.isBlock(body) ? resultOf(body, { kind: "false" }, opaque) : read(body)
}
