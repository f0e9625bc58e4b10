import { ts } from "ts-morph"
import type { Edit } from "../rewrite/edit.ts"
import { forEachDescendant, spanOf } from "./syntax.ts"

const replacementFor = (node: ts.Node, isSite: (node: ts.Node) => boolean): string | undefined => {
  const { parent } = node
  if (ts.isVariableDeclaration(parent) && parent.initializer === node && parent.type) {
    // The initializer narrows a union, and is the identity of a `unique symbol`.
    return ts.isUnionTypeNode(parent.type) || ts.isTypeOperatorNode(parent.type) ? undefined : "(0 as any)"
  }
  if (ts.isFunctionLike(parent) && "body" in parent && parent.body === node && parent.type) return "{ throw 0 }"
  return ts.isCallExpression(parent) && parent.typeArguments && parent.arguments[1] === node && isSite(parent)
    ? "(0 as any)"
    : undefined
}

/**
 * Edits that remove code on which no type depends, because an annotation stands in front of it. A file that is
 * checked only for the sake of its probes is much cheaper without that code. They nest, outermost first.
 */
export const findHollows = (source: ts.SourceFile, isSite: (node: ts.Node) => boolean): Array<Edit> => {
  const hollows: Array<Edit> = []
  for (const statement of source.statements) {
    forEachDescendant(statement, (node) => {
      if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return false
      const text = replacementFor(node, isSite)
      if (text) hollows.push({ ...spanOf(node), text })
    })
  }
  return hollows
}
