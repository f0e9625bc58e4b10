import { Node, ts } from "ts-morph"
import { lookUp } from "./scope.ts"
import type { Body } from "./site.ts"
import { type FunctionNode, isFunctionLiteral } from "./syntax.ts"
import { forEachDescendant, holds } from "./traverse.ts"

// What can be told of a body's code without types. Each goes through all of it, and so uses the compiler's nodes.

const lastNameIn = (node: ts.Node): string | undefined =>
  ts.isIdentifier(node) ? node.text : ts.isPropertyAccessExpression(node) ? node.name.text : undefined

const propertyNameIn = (node: ts.Node): ts.Node | undefined =>
  ts.isBindingElement(node)
    ? node.propertyName ?? node.name
    : ts.isPropertyAccessExpression(node) || ts.isObjectLiteralElement(node)
    ? node.name
    : undefined

export const readTraits = ({ compilerNode }: Node): Pick<Body, "hasCast" | "calls" | "properties"> => {
  const traits = { hasCast: false, calls: new Set<string>(), properties: new Set<string>() }
  forEachDescendant(compilerNode, (node) => {
    traits.hasCast ||= ts.isAssertionExpression(node) || node.kind === ts.SyntaxKind.AnyKeyword ||
      node.kind === ts.SyntaxKind.NeverKeyword
    const [callee, property] = [ts.isCallExpression(node) && lastNameIn(node.expression), propertyNameIn(node)]
    if (callee) traits.calls.add(callee)
    if (property && ts.isIdentifier(property)) traits.properties.add(property.text)
  })
  return traits
}

const isParameterOf = (literal: FunctionNode, node: ts.Node | undefined): boolean =>
  !!node && ts.isIdentifier(node) && lookUp(node.text, node, "value")[0]?.parent === literal.compilerNode

export const testsParameters = (literal: FunctionNode): boolean =>
  holds(literal.getBody(), (node) =>
    isParameterOf(
      literal,
      ts.isTypeOfExpression(node)
        ? node.expression
        : ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword
        ? node.left
        : ts.isCallExpression(node) && lastNameIn(node.expression)?.startsWith("is")
        ? node.arguments[0]
        : undefined
    ))

const asksForPresence = (condition: ts.Node): boolean => {
  let asks = false
  forEachDescendant(condition, (node) => {
    asks ||= ts.isPropertyAccessExpression(node) && ["has", "includes", "length", "size"].includes(node.name.text) ||
      node.kind === ts.SyntaxKind.InKeyword
  })
  return asks
}

const isFailure = (node: ts.Node | undefined): boolean =>
  !!node &&
  (ts.isNewExpression(node) ||
    ts.isCallExpression(node) && ["fail", "die", "failCause"].includes(lastNameIn(node.expression) ?? ""))

export const guardsAgainstNothing = (literal: FunctionNode): boolean => {
  const body = literal.getBody()
  const last = Node.isBlock(body) ? body.getStatements().at(-1) : undefined
  const isGuarded = holds(
    body,
    (node) =>
      ts.isConditionalExpression(node) && asksForPresence(node.condition) ||
      ts.isIfStatement(node) && asksForPresence(node.expression) ||
      ts.isExpressionStatement(node) && ts.isYieldExpression(node.expression) && isFailure(node.expression.expression)
  )
  const returnsNothing = !!last && !Node.isReturnStatement(last) && !Node.isThrowStatement(last) ||
    holds(body, (node) =>
      ts.isReturnStatement(node) && !node.expression ||
      (node.kind === ts.SyntaxKind.NullKeyword || ts.isIdentifier(node) && node.text === "undefined") &&
        !ts.isBinaryExpression(node.parent))
  return isGuarded && !returnsNothing
}

/** `Effect.fn(function*(self, n) { … })` has no signature until its context gives it one. */
export const wrapsBareFunction = (body: Node): boolean =>
  Node.isCallExpression(body) &&
  body.getArguments().slice(0, 1).some((each) =>
    isFunctionLiteral(each) &&
    each.getParameters().some((parameter) => !parameter.getTypeNode() && !parameter.hasInitializer())
  )

const mayPassOn = new Set([ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.CommaToken, ts.SyntaxKind.EqualsToken])

export const returnsPlainly = (literal: FunctionNode): boolean => {
  const isPlain = (node: ts.Node): boolean => {
    if (ts.isParenthesizedExpression(node)) return isPlain(node.expression)
    if (ts.isConditionalExpression(node)) return isPlain(node.whenTrue) && isPlain(node.whenFalse)
    if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken
      const isFallback = kind === ts.SyntaxKind.QuestionQuestionToken || kind === ts.SyntaxKind.BarBarToken
      return isFallback ? isPlain(node.right) : !mayPassOn.has(kind)
    }
    // A method of a parameter has the result that the parameter's type says.
    if (ts.isCallExpression(node)) {
      return ts.isPropertyAccessExpression(node.expression) && isPlain(node.expression.expression)
    }
    return ts.isLiteralExpression(node) || ts.isTemplateExpression(node) || ts.isNewExpression(node) ||
      isParameterOf(literal, node)
  }
  const { compilerNode: body } = literal.getBody()
  const results: Array<ts.Node> = ts.isBlock(body) ? [] : [body]
  forEachDescendant(body, (node) => {
    if (ts.isReturnStatement(node)) results.push(node.expression ?? node)
    return !ts.isFunctionLike(node) && !ts.isExpression(node)
  })
  return results.every(isPlain)
}
