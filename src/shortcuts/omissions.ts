import { ts } from "ts-morph"
import { isPlainObject } from "../modules/read-statement.ts"
import { assignsOutside } from "../syntax/assignments.ts"
import { topLevelBindings } from "../syntax/scope.ts"
import { forEachDescendant } from "../syntax/traverse.ts"
import { type Edit, type Span, touchesAny } from "../text/edit.ts"
import { isLet } from "./top-level.ts"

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

/**
 * Finds the documentation, and the code that has an annotation in front of it. A file is far cheaper to compile
 * without. They nest, outermost first.
 */
export const findOmissions = (source: ts.SourceFile, sites: ReadonlySet<ts.Node>): Array<Omission> => {
  const holders = new Set<ts.Node>()
  for (const site of sites) {
    for (let node = site; node && !holders.has(node); node = node.parent) holders.add(node)
  }
  const { text } = source
  const omissions: Array<Omission> = []
  const hasSharedVariable = [...topLevelBindings(source).values()].flat().some(isLet)
  const seesVariables = (code: ts.Node) =>
    hasSharedVariable ||
    !!ts.findAncestor(code.parent.parent, (each) => ts.isFunctionLike(each) || ts.isModuleBlock(each))
  // An `import()` loads a file. A variable stays narrowed inside a function only if no other function assigns to it.
  const mustStay = (code: ts.Node) =>
    text.slice(code.pos, code.end).includes("import(") || seesVariables(code) && assignsOutside(code)
  forEachDescendant(source, (node) => {
    // The comments at the top of a file may be directives.
    if (node.pos === 0) return
    documentation.lastIndex = node.pos
    if (node.parent.pos !== node.pos && documentation.test(text)) {
      const end = text.indexOf("*/", documentation.lastIndex) + 2
      omissions.push({ kind: "documentation", start: node.pos, end, text: "\n" })
    }

    const replacement = replacementFor(node, sites)
    if (replacement && !mustStay(node)) {
      omissions.push({ kind: "code", start: node.getStart(source), end: node.end, text: replacement })
    }
    // Of types, only the members of an object type have documentation.
    return replacement
      ? holders.has(node)
      : !ts.isTypeReferenceNode(node) && !ts.isFunctionTypeNode(node) && !ts.isCallSignatureDeclaration(node)
  })
  return omissions
}

/** Those of the omissions that are not inside another. */
export const outermost = (omissions: ReadonlyArray<Omission>): Array<Omission> => {
  const found: Array<Omission> = []
  for (const omission of omissions) if (omission.start >= (found.at(-1)?.end ?? 0)) found.push(omission)
  return found
}

/** The outermost omissions that touch nothing `needed`, and have no anchor inside. An anchor itself may be omitted. */
export const omissionsApartFrom = (
  omissions: ReadonlyArray<Omission>,
  anchors: ReadonlyArray<Span>,
  needed: ReadonlyArray<Span>
): Array<Omission> => {
  const isAround = (outer: Span, inner: Span) => outer.start <= inner.start && inner.end <= outer.end
  const isNeeded = touchesAny(needed)
  const isProbed = touchesAny(anchors)
  const holdsAnchor = (omission: Span) =>
    isProbed(omission) && anchors.some((anchor) => isAround(omission, anchor) && !isAround(anchor, omission))
  return outermost(omissions.filter((omission) => !isNeeded(omission) && !holdsAnchor(omission)))
}
