import { ts } from "ts-morph"
import { forEachDescendant } from "../sites/traverse.ts"
import { type Edit, slice, type Span, touchesAny } from "../text/edit.ts"
import { wordPattern } from "../text/words.ts"
import { isPlainObject } from "./narrowing.ts"

/** An edit that removes what no type depends on. */
export interface Omission extends Edit {
  readonly kind: "documentation" | "code"
}

const documentation = /\s*\/\*\*\r?\n/y

const anything = "(0 as any)"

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
export const findOmissions = (source: ts.SourceFile, sites: ReadonlySet<ts.Node>): Array<Omission> => {
  const holders = new Set<ts.Node>()
  for (const site of sites) ts.findAncestor(site, (node) => holders.has(node) || !holders.add(node))
  const { text } = source
  const omissions: Array<Omission> = []
  const variables: Array<string> = []
  forEachDescendant(source, (node) => {
    // The comments at the top of a file may be directives.
    if (node.pos === 0) return
    documentation.lastIndex = node.pos
    if (node.parent.pos !== node.pos && documentation.test(text)) {
      const end = text.indexOf("*/", documentation.lastIndex) + 2
      omissions.push({ kind: "documentation", start: node.pos, end, text: "\n" })
    }
    if (isSharedVariable(node)) variables.push(node.text)
    const replacement = replacementFor(node, sites)
    if (replacement) omissions.push({ kind: "code", start: node.getStart(source), end: node.end, text: replacement })
    // Of types, only the members of an object type have documentation.
    return replacement
      ? holders.has(node)
      : !ts.isTypeReferenceNode(node) && !ts.isFunctionTypeNode(node) && !ts.isCallSignatureDeclaration(node)
  })
  // A `let` stays narrowed inside a function only if no other function assigns to it. An `import()` loads a file.
  const mention = wordPattern([...variables, "import"])
  return omissions.filter((omission) => omission.kind === "documentation" || !mention.test(slice(text, omission)))
}

/** Those of the omissions that are not inside another. */
export const outermost = (omissions: ReadonlyArray<Omission>): Array<Omission> => {
  const found: Array<Omission> = []
  for (const omission of omissions) if (omission.start >= (found.at(-1)?.end ?? 0)) found.push(omission)
  return found
}

/** The omissions that hold nothing that is `needed`, outermost only. A probe's own anchor may go. */
export const omissionsApartFrom = (
  omissions: ReadonlyArray<Omission>,
  anchors: ReadonlyArray<Span>,
  needed: ReadonlyArray<Span>
): Array<Omission> => {
  const isAround = (outer: Span, inner: Span) => outer.start <= inner.start && inner.end <= outer.end
  const [isNeeded, isProbed] = [touchesAny(needed), touchesAny(anchors)]
  const holdsAnchor = (omission: Span) =>
    isProbed(omission) && anchors.some((anchor) => isAround(omission, anchor) && !isAround(anchor, omission))
  return outermost(omissions.filter((omission) => !isNeeded(omission) && !holdsAnchor(omission)))
}
