import { Node, ts } from "ts-morph"
import { type FunctionNode, isFunctionLiteral, wrap } from "../syntax/nodes.ts"
import { lookUp } from "../syntax/scope.ts"
import { dottedName, forEachDescendant } from "../syntax/traverse.ts"
import { unwrap } from "../syntax/unwrap.ts"
import { contains, type Span } from "../text/edit.ts"
import { readType } from "../types/read.ts"
import { usedBy } from "./references.ts"
import type { Body } from "./site.ts"

// What can be told of a body's code without types. Each goes through all of it, and so uses the compiler's nodes.

const lastNameIn = (node: ts.Node): string | undefined =>
  ts.isIdentifier(node) ? node.text : ts.isPropertyAccessExpression(node) ? node.name.text : undefined

const propertyNameIn = (node: ts.Node): ts.Node | undefined => {
  if (ts.isBindingElement(node)) return node.propertyName ?? node.name
  return ts.isPropertyAccessExpression(node) || ts.isObjectLiteralElement(node) ? node.name : undefined
}

const lookupMethods = ["has", "includes", "indexOf", "lastIndexOf", "get", "delete"]

const isCast = (node: ts.Node): boolean =>
  ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type) || node.kind === ts.SyntaxKind.AnyKeyword

/** `A` or `a.B`, other than a type parameter or the `const` of `as const`. */
const isBareTypeName = (node: ts.Node): node is ts.TypeReferenceNode =>
  ts.isTypeReferenceNode(node) && !node.typeArguments && !ts.isConstTypeReference(node) &&
  !usedBy(node.typeName)?.some(ts.isTypeParameterDeclaration)

/** Whether a callback may have two results. If their type arguments differ, the compiler infers from only one. */
const holdsChoice = (body: ts.Node): boolean => ts.isBlock(body) || ts.isConditionalExpression(body)

/** Annotations in the `head` do not count, as the code is tried without them. */
export const readTraits = ({ compilerNode }: Node, head: Span | undefined) => {
  const traits = {
    hasCast: false,
    lookups: new Map<number, number>(),
    callbacks: [] as Array<number>,
    callees: [] as Array<number>,
    typeNames: [] as Array<string>,
    properties: new Set<string>()
  }
  forEachDescendant(compilerNode, (node) => {
    const isInCode = !(head && contains(head, node.end - 1))
    traits.hasCast ||= isInCode && isCast(node)
    if (isInCode && isBareTypeName(node)) traits.typeNames.push(dottedName(node.typeName)!)
    if (ts.isArrowFunction(node) && node !== compilerNode && holdsChoice(node.body)) {
      const owner = ts.isPropertyAssignment(node.parent) ? node.parent : node
      traits.callbacks.push(owner.getStart(), node.body.getStart())
    }
    const property = propertyNameIn(node)
    if (property && ts.isIdentifier(property)) traits.properties.add(property.text)
    const callee = ts.isCallExpression(node) && lastNameIn(node.expression)
    if (!callee) return
    traits.callees.push(node.expression.end - 1)
    const isLookup = lookupMethods.includes(callee) && ts.isPropertyAccessExpression(node.expression)
    if (isLookup && node.arguments.length === 1) {
      traits.lookups.set(node.arguments[0]!.getStart(), node.expression.end - 1)
    }
  })
  return traits
}

const isParameterOf = (literal: FunctionNode, node: ts.Node | undefined): boolean =>
  !!node && ts.isIdentifier(node) && lookUp(node.text, node, "value")[0]?.parent === literal.compilerNode

/** Whether it reads the `this` that it is called with. An arrow function has that of the code around it. */
export const usesThis = ({ compilerNode }: FunctionNode): boolean => {
  let found = false
  if (ts.isArrowFunction(compilerNode)) return false
  forEachDescendant(compilerNode.body!, (node) => {
    found ||= node.kind === ts.SyntaxKind.ThisKeyword
    return ts.isArrowFunction(node) || !ts.isFunctionLike(node) && !ts.isClassLike(node)
  })
  return found
}

/** `Effect.fn(function*(self, n) { … })` has no signature until its context gives it one. */
export const wrapsBareFunction = (body: Node): boolean =>
  Node.isCallExpression(body) &&
  body.getArguments().slice(0, 1).some((each) =>
    isFunctionLiteral(each) &&
    each.getParameters().some((parameter) => !parameter.getTypeNode() && !parameter.hasInitializer())
  )

/** What the function returns. A `return` without a value stands for itself. */
const resultsOf = (literal: FunctionNode): Array<ts.Node> => {
  const { compilerNode: body } = literal.getBody()!
  const results: Array<ts.Node> = ts.isBlock(body) ? [] : [body]
  forEachDescendant(body, (node) => {
    if (ts.isReturnStatement(node)) results.push(node.expression ?? node)
    return !ts.isFunctionLike(node) && !ts.isExpression(node)
  })
  return results
}

const mayPassOn = new Set([ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.CommaToken, ts.SyntaxKind.EqualsToken])

export const returnsPlainly = (literal: FunctionNode): boolean => {
  const isPlain = (wrapped: ts.Node): boolean => {
    const node = unwrap(wrapped, { keepsCasts: true })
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
  return resultsOf(literal).every(isPlain)
}

const branchesOf = (wrapped: ts.Node): Array<ts.Node> => {
  const node = unwrap(wrapped, { keepsCasts: true })
  return ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse].flatMap(branchesOf) : [node]
}

/** The types that a value is cast to: `unknown` and `T` for `x as unknown as T`. A lone `unknown` hides nothing. */
const castsOf = (wrapped: ts.Node, isOutermost = true): Array<ts.TypeNode> => {
  const node = unwrap(wrapped, { keepsCasts: true })
  if (!ts.isAssertionExpression(node) || ts.isConstTypeReference(node.type)) return []
  const isHarmless = isOutermost && node.type.kind === ts.SyntaxKind.UnknownKeyword
  return [...isHarmless ? [] : [node.type], ...castsOf(node.expression, false)]
}

export const readResults = (literal: FunctionNode | undefined): Pick<Body, "resultCasts" | "returnsNothing"> => {
  const results = literal ? resultsOf(literal).flatMap(branchesOf) : []
  const isNothing = (node: ts.Node) =>
    ts.isReturnStatement(node) || node.kind === ts.SyntaxKind.NullKeyword || dottedName(node) === "undefined"
  return {
    resultCasts: results.flatMap((each) => castsOf(each)).map((type) => readType(wrap(literal!.getSourceFile(), type))),
    returnsNothing: results.some(isNothing)
  }
}
