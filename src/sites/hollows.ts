import { ts } from "ts-morph"
import { type Edit, slice } from "../rewrite/edit.ts"
import { wordPattern } from "./mentions.ts"
import { forEachDescendant, spanOf } from "./syntax.ts"

/** An edit that removes what no type depends on. */
export interface Hollow extends Edit {
  readonly kind: "documentation" | "code"
}

const documentation = /\s*\/\*\*\r?\n/y

const anything = "(0 as any)"

/** Any other type may be a union, which an initializer narrows, or a `unique symbol`, whose identity it is. */
const isPlainObject = (type: ts.TypeNode): boolean =>
  ts.isTypeLiteralNode(type) || ts.isFunctionTypeNode(type) || ts.isArrayTypeNode(type)

const replacementFor = (node: ts.Node, sites: ReadonlySet<ts.Node>): string | undefined => {
  const { parent } = node
  if (ts.isVariableDeclaration(parent) && parent.initializer === node && parent.type) {
    return isPlainObject(parent.type) ? anything : undefined
  }
  if ("body" in parent && parent.body === node && ts.isFunctionLike(parent) && parent.type) {
    return ts.isBlock(node) ? "{ throw 0 }" : anything
  }
  return ts.isCallExpression(parent) && parent.typeArguments && parent.arguments[1] === node && sites.has(parent)
    ? anything
    : undefined
}

/** Whether it is the name of a `let` outside all functions. */
const isSharedVariable = (node: ts.Node): node is ts.Identifier =>
  ts.isIdentifier(node) && (ts.isVariableDeclaration(node.parent) || ts.isBindingElement(node.parent)) &&
  node.parent.name === node && (ts.getCombinedNodeFlags(node.parent) & ts.NodeFlags.Let) !== 0 &&
  !ts.findAncestor(node, ts.isFunctionLike)

/**
 * Finds the documentation, and the code that has an annotation in front of it. A file is far cheaper to compile
 * without. They nest, outermost first.
 */
export const findHollows = (source: ts.SourceFile, sites: ReadonlySet<ts.Node>): Array<Hollow> => {
  const holders = new Set<ts.Node>()
  for (const site of sites) ts.findAncestor(site, (node) => holders.has(node) || !holders.add(node))
  const { text } = source
  const hollows: Array<Hollow> = []
  const variables: Array<string> = []
  forEachDescendant(source, (node) => {
    // The comments at the top of a file may be directives.
    if (node.pos === 0) return
    documentation.lastIndex = node.pos
    if (node.parent.pos !== node.pos && documentation.test(text)) {
      const end = text.indexOf("*/", documentation.lastIndex) + 2
      hollows.push({ kind: "documentation", start: node.pos, end, text: "\n" })
    }
    if (isSharedVariable(node)) variables.push(node.text)
    const replacement = replacementFor(node, sites)
    if (replacement) hollows.push({ kind: "code", ...spanOf(node), text: replacement })
    // Of types, only the members of an object type have documentation.
    return replacement
      ? holders.has(node)
      : !ts.isTypeReferenceNode(node) && !ts.isFunctionTypeNode(node) && !ts.isCallSignatureDeclaration(node)
  })
  if (variables.length === 0) return hollows
  // A `let` stays narrowed inside a function only if no other function assigns to it.
  const mention = wordPattern(variables)
  return hollows.filter((hollow) => hollow.kind === "documentation" || !mention.test(slice(text, hollow)))
}

/** Those of the hollows that are not inside another. */
export const outermost = (hollows: ReadonlyArray<Hollow>): Array<Hollow> => {
  const found: Array<Hollow> = []
  for (const hollow of hollows) if (hollow.start >= (found.at(-1)?.end ?? 0)) found.push(hollow)
  return found
}
