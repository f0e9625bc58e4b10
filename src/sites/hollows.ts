import { ts } from "ts-morph"
import type { Edit } from "../rewrite/edit.ts"
import { forEachDescendant, spanOf } from "./syntax.ts"

const anything = "(0 as any)"

const replacementFor = (node: ts.Node, isSite: (node: ts.Node) => boolean): string | undefined => {
  const { parent } = node
  if (ts.isVariableDeclaration(parent) && parent.initializer === node && parent.type) {
    // The initializer narrows a union, and is the identity of a `unique symbol`.
    return ts.isUnionTypeNode(parent.type) || ts.isTypeOperatorNode(parent.type) ? undefined : anything
  }
  if ("body" in parent && parent.body === node && ts.isFunctionLike(parent) && parent.type) {
    return ts.isBlock(node) ? "{ throw 0 }" : anything
  }
  return ts.isCallExpression(parent) && parent.typeArguments && parent.arguments[1] === node && isSite(parent)
    ? anything
    : undefined
}

/**
 * Edits that remove what no type depends on: documentation, and code that has an annotation in front of it. A file
 * that is compiled only for the sake of probes is far cheaper without. They nest, outermost first.
 */
export const findHollows = (source: ts.SourceFile, isSite: (node: ts.Node) => boolean): Array<Edit> => {
  const hollows: Array<Edit> = []
  forEachDescendant(source, (node) => {
    // The comments at the top of a file may be directives.
    if (node.pos === 0) return
    if (ts.isTypeElement(node) || ts.isClassElement(node) || ts.isStatement(node)) {
      const gap = { start: node.pos, end: node.getStart(source) }
      if (gap.end - gap.start > 80 && source.text.slice(gap.start, gap.end).includes("\n")) {
        hollows.push({ ...gap, text: "\n" })
      }
    }
    const text = replacementFor(node, isSite)
    if (text) hollows.push({ ...spanOf(node), text })
    // Only the members of an object type can have documentation.
    return !ts.isTypeReferenceNode(node) && !ts.isFunctionTypeNode(node) && !ts.isCallSignatureDeclaration(node)
  })
  return hollows
}
