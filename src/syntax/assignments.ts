import { ts } from "ts-morph"
import { lookUp } from "./scope.ts"

const { FirstAssignment, LastAssignment } = ts.SyntaxKind

const assignmentTarget = (node: ts.Node): ts.Node | undefined => {
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return node.initializer
  if (ts.isPostfixUnaryExpression(node)) return node.operand
  if (ts.isPrefixUnaryExpression(node) && node.operator !== ts.SyntaxKind.ExclamationToken) return node.operand
  if (!ts.isBinaryExpression(node)) return undefined
  return FirstAssignment <= node.operatorToken.kind && node.operatorToken.kind <= LastAssignment ? node.left : undefined
}

/** Whether the code assigns to a variable that is declared outside it. */
export const assignsOutside = (code: ts.Node): boolean => {
  const namesOutside = (node: ts.Node): boolean =>
    ts.isIdentifier(node)
      ? lookUp(node.text, node, "value").some(({ end, pos }) => pos < code.pos || end > code.end)
      : !ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node) &&
        !!ts.forEachChild(node, namesOutside)
  const assigns = (node: ts.Node): boolean => {
    const target = assignmentTarget(node)
    return !!target && namesOutside(target) || !!ts.forEachChild(node, assigns)
  }
  return assigns(code)
}
