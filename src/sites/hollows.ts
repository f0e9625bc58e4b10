import { ts } from "ts-morph"
import type { Edit } from "../rewrite/edit.ts"
import { forEachDescendant, spanOf } from "./syntax.ts"

const documentation = /\s*\/\*\*\r?\n/y

/** Whether all that it removes is a comment. */
export const isDocumentation = ({ text }: Edit): boolean => text === "\n"

const anything = "(0 as any)"

const replacementFor = (node: ts.Node, sites: ReadonlySet<ts.Node>): string | undefined => {
  const { parent } = node
  if (ts.isVariableDeclaration(parent) && parent.initializer === node && parent.type) {
    // The initializer narrows a union, and is the identity of a `unique symbol`.
    return ts.isUnionTypeNode(parent.type) || ts.isTypeOperatorNode(parent.type) ? undefined : anything
  }
  if ("body" in parent && parent.body === node && ts.isFunctionLike(parent) && parent.type) {
    return ts.isBlock(node) ? "{ throw 0 }" : anything
  }
  return ts.isCallExpression(parent) && parent.typeArguments && parent.arguments[1] === node && sites.has(parent)
    ? anything
    : undefined
}

/**
 * Edits that remove what no type depends on: documentation, and code that has an annotation in front of it. A file
 * that is compiled only for the sake of probes is far cheaper without. They nest, outermost first.
 */
export const findHollows = (source: ts.SourceFile, sites: ReadonlySet<ts.Node>): Array<Edit> => {
  const holders = new Set<ts.Node>()
  for (const site of sites) ts.findAncestor(site, (node) => holders.has(node) || !holders.add(node))
  const { text } = source
  const hollows: Array<Edit> = []
  forEachDescendant(source, (node) => {
    // The comments at the top of a file may be directives.
    if (node.pos === 0) return
    documentation.lastIndex = node.pos
    if (node.parent.pos !== node.pos && documentation.test(text)) {
      hollows.push({ start: node.pos, end: text.indexOf("*/", documentation.lastIndex) + 2, text: "\n" })
    }
    const replacement = replacementFor(node, sites)
    if (replacement) hollows.push({ ...spanOf(node), text: replacement })
    // Of types, only the members of an object type have documentation.
    return replacement
      ? holders.has(node)
      : !ts.isTypeReferenceNode(node) && !ts.isFunctionTypeNode(node) && !ts.isCallSignatureDeclaration(node)
  })
  return hollows
}

/** Those of the hollows that are not inside another. */
export const outermost = (hollows: ReadonlyArray<Edit>): Array<Edit> => {
  const found: Array<Edit> = []
  for (const hollow of hollows) if (hollow.start >= (found.at(-1)?.end ?? 0)) found.push(hollow)
  return found
}
