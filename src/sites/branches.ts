import { ts } from "ts-morph"
import { forEachDescendant } from "../syntax/traverse.ts"
import { unwrap } from "../syntax/unwrap.ts"
import { usedBy } from "./references.ts"
import type { Code, KindTest } from "./site.ts"

// Finds where a body tells its overloads apart, as in `typeof f === "function" ? f(a) : f`.

const { SyntaxKind } = ts

type Tested = Pick<KindTest, "isOfPresence" | "callee"> & { readonly value: ts.Node }

const isNullish = (node: ts.Node): boolean =>
  node.kind === SyntaxKind.NullKeyword || ts.isVoidExpression(node) ||
  ts.isIdentifier(node) && node.text === "undefined"

const isLiteral = (node: ts.Node): boolean =>
  ts.isStringLiteralLike(node) || node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword

const logical = [SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken]

/** The values whose kind a condition depends on. */
const testedIn = (wrapped: ts.Node): Array<Tested> => {
  const node = unwrap(wrapped)
  const ofKind = (value: ts.Node) => [{ value, isOfPresence: false, callee: undefined }]
  const ofPresence = (value: ts.Node) => [{ value, isOfPresence: true, callee: undefined }]
  if (ts.isPrefixUnaryExpression(node)) return testedIn(node.operand)
  if (ts.isTypeOfExpression(node)) return ofKind(node.expression)
  if (ts.isCallExpression(node)) {
    const callee = node.expression.end - 1
    const receiver = ts.isPropertyAccessExpression(node.expression) ? [node.expression.expression] : []
    return [...node.arguments, ...receiver].map((value) => ({ value, isOfPresence: false, callee }))
  }
  if (!ts.isBinaryExpression(node)) {
    // `const isText = typeof x === "string"`.
    const [declaration] = usedBy(node) ?? []
    const named = declaration && ts.isVariableDeclaration(declaration) && declaration.end <= node.pos &&
      declaration.initializer
    return [...ofPresence(node), ...named ? testedIn(named) : []]
  }
  const { left, operatorToken: { kind }, right } = node
  if (logical.includes(kind)) return [left, right].flatMap(testedIn)
  if (kind === SyntaxKind.InstanceOfKeyword) return ofKind(left)
  if (kind === SyntaxKind.InKeyword) return ofKind(right)
  return [[left, right], [right, left]].flatMap(([value, other]) => {
    if (ts.isTypeOfExpression(value!)) return ofKind(value.expression)
    return isNullish(other!) || isLiteral(other!) ? ofPresence(value!) : []
  })
}

const conditionOf = (node: ts.Node): ts.Node | undefined => {
  if (ts.isConditionalExpression(node)) return node.condition
  if (ts.isIfStatement(node) || ts.isSwitchStatement(node) || ts.isWhileStatement(node)) return node.expression
  return ts.isBinaryExpression(node) && logical.includes(node.operatorToken.kind) ? node.left : undefined
}

export const readBranches = (code: ts.FunctionLikeDeclaration): Pick<Code, "usedParameters" | "kindTests"> => {
  const parameters = code.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this")
  const ownerOf = (declaration: ts.Node) =>
    ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration

  /** The parameters that a value comes from, by way of the body's own variables and callbacks. */
  const sourcesOf = (root: ts.Node, found = new Set<number>(), seen = new Set<ts.Node>()): Set<number> => {
    forEachDescendant(root, (node) => {
      if (!ts.isIdentifier(node)) return found.size < parameters.length && !ts.isTypeReferenceNode(node)
      if (node.text === "arguments") parameters.forEach((_, index) => found.add(index))
      const declaration = ts.isTypeNode(node.parent) ? undefined : usedBy(node)?.[0]
      const owner = declaration && ownerOf(declaration)
      if (!owner || seen.has(owner) || owner.pos < code.pos || owner.end > code.end) return false
      seen.add(owner)
      const index = parameters.indexOf(owner as ts.ParameterDeclaration)
      const source = ts.isParameter(owner)
        ? ts.findAncestor(owner, ts.isCallExpression)
        : ts.isVariableDeclaration(owner)
        ? owner.initializer ?? owner.parent.parent
        : undefined
      if (index >= 0) found.add(index)
      else if (source && source.pos >= code.pos) sourcesOf(source, found, seen)
      return false
    })
    return found
  }

  const tested: Array<Tested> = []
  forEachDescendant(code.body!, (node) => {
    const condition = conditionOf(node)
    if (condition) tested.push(...testedIn(condition))
  })
  const kindTests = tested.map(({ callee, isOfPresence, value }): KindTest => {
    const [declaration] = usedBy(unwrap(value)) ?? []
    const isDirect = parameters.includes(declaration as ts.ParameterDeclaration)
    return { parameters: sourcesOf(value), isDirect, isOfPresence, callee }
  })
  return { usedParameters: sourcesOf(code.body!), kindTests: kindTests.filter((each) => each.parameters.size > 0) }
}
