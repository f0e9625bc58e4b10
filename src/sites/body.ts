import { Node, type ParameterDeclaration, ts, type TypeNode } from "ts-morph"
import {
  entityName,
  functionBehind,
  type FunctionNode,
  inside,
  isCast,
  isFunctionLiteral,
  spanOf,
  valueOf
} from "../syntax/nodes.ts"
import { lookUp } from "../syntax/scope.ts"
import { forEachDescendant, hasComment, someDescendant } from "../syntax/traverse.ts"
import type { Span } from "../text/edit.ts"
import { isMultiline } from "../text/lines.ts"
import { readType } from "../types/read.ts"
import { typeParameterOf } from "../types/signature.ts"
import { readResults, readTraits, returnsPlainly, usesThis, wrapsBareFunction } from "./body-traits.ts"
import { readBranches } from "./branches.ts"
import { annotationNodes, type LastUses } from "./references.ts"
import type { Annotation, Body, Code, FunctionLiteral } from "./site.ts"

/** Where the function's code names its type parameters, which then cannot be removed from its head. */
const typeParameterUses = (node: FunctionNode): FunctionLiteral["typeParameterUses"] => {
  if (node.getTypeParameters().length === 0) return []
  const uses: Array<Span & { name: string }> = []
  const parts = [
    node.getBody()!,
    ...node.getParameters().flatMap((each) => [each.getInitializer() ?? [], each.getNameNode()].flat())
  ]
  for (const { compilerNode } of parts) {
    forEachDescendant(compilerNode, (child) => {
      const name = ts.isTypeReferenceNode(child) && ts.isIdentifier(child.typeName) ? child.typeName.text : undefined
      if (name && lookUp(name, child, "type")[0]?.parent === node.compilerNode) {
        uses.push({ name, start: child.getStart(), end: child.end })
      }
    })
  }
  return uses
}

/** Formatters break a parameter such as `n = f(1, 2)` in ways that our layout cannot predict. */
const isIntricate = (parameter: ParameterDeclaration): boolean =>
  [parameter.getNameNode(), parameter.getInitializer()].some((code) =>
    code &&
    (isMultiline(code.getText()) ||
      someDescendant(
        code,
        (node) =>
          ts.isParenthesizedExpression(node) || ts.isParameter(node) ||
          ts.isCallOrNewExpression(node) && !!node.arguments?.length
      ))
  )

/** Formatters start brackets and functions on the line of the `=>`, and anything else on the next if it does not fit. */
const kindOf = (value: Node) => {
  if (Node.isArrowFunction(value)) return "function"
  const isObject = Node.isParenthesizedExpression(value) && Node.isObjectLiteralExpression(value.getExpression())
  return isObject || Node.isBlock(value) || Node.isArrayLiteralExpression(value) ||
      ts.isTemplateLiteral(value.compilerNode)
    ? "bracketed"
    : "expression"
}

const scanner = ts.createScanner(ts.ScriptTarget.Latest, true)

/** Where the token after `position` ends. */
const tokenEnd = (text: string, position: number): number => {
  scanner.setText(text, position)
  scanner.scan()
  const end = scanner.getTokenEnd()
  scanner.setText("")
  return end
}

export const readLiteral = (node: FunctionNode, lastUsesIn: LastUses): FunctionLiteral => {
  const file = node.getSourceFile()
  const text = file.getFullText()
  const annotation = (start: number, type: TypeNode | undefined): Annotation | undefined => {
    if (!type) return undefined
    const span = { start, end: type.getEnd() }
    return {
      ...span,
      type: readType(type),
      isNeeded: hasComment(file, span) || lastUsesIn(type.compilerNode).length > 0
    }
  }
  const declared = node.getParameters()
  const result = node.getReturnTypeNode()
  const lists = node.compilerNode
  // `x => …` has no parentheses, and so no annotations either.
  const close = text[lists.parameters.pos - 1] === "(" && lists.parameters.pos > node.getStart()
    ? tokenEnd(text, lists.parameters.end)
    : undefined
  const start = close ? (lists.typeParameters ?? lists.parameters).pos - 1 : declared[0]!.getStart()
  const head = { start, end: result?.getEnd() ?? close ?? lists.parameters.end }
  const self = declared.find((each) => each.getName() === "this")
  const uses = typeParameterUses(node)
  const thisType = self?.getTypeNode()
  return {
    head,
    // A type predicate is not taken from the context, and is seldom inferred.
    canBeBare: !self && !Node.isTypePredicate(result) && !hasComment(file, head) && uses.length === 0 &&
      !declared.some(isIntricate),
    lastUses: annotationNodes(node.compilerNode).flatMap(lastUsesIn),
    typeParameterUses: uses,
    returnsPlainly: returnsPlainly(node),
    hasBlock: Node.isBlock(node.getBody()),
    typeParameters: node.getTypeParameters().map((each) => typeParameterOf(readType(each))),
    thisType: thisType && readType(thisType),
    parameters: declared.filter((each) => each !== self).map((each) => {
      const name = each.getNameNode()
      const initializer = each.getInitializer()
      return {
        name: entityName(name),
        bare: text.slice(each.getStart(), name.getEnd()) + (initializer ? ` = ${initializer.getText()}` : ""),
        hasDefault: !!initializer,
        optional: each.hasQuestionToken() || !!initializer,
        rest: each.isRestParameter(),
        annotation: annotation(name.getEnd(), each.getTypeNode())
      }
    }),
    result: annotation(close ?? 0, result),
    arrow: Node.isArrowFunction(node)
      ? { end: node.getEqualsGreaterThan().getEnd(), value: spanOf(node.getBody()), kind: kindOf(node.getBody()) }
      : undefined
  }
}

/** Whether a named function would mean the same if it were written at the site: same scope, and no `const f: T`. */
const canMove = (named: FunctionNode, site: Node): boolean => {
  const scopeOf = (node: Node) =>
    node.getFirstAncestor((each) => Node.isStatemented(each) && !Node.isFunctionLikeDeclaration(each))
  return scopeOf(named) === scopeOf(site) && !named.getParentIfKind(ts.SyntaxKind.VariableDeclaration)?.getTypeNode()
}

const findCode = (body: Node): { readonly node: FunctionNode; readonly whole: Node } | undefined => {
  const [wrapped] = Node.isCallExpression(body) ? body.getArguments() : []
  if (wrapped) return isFunctionLiteral(wrapped) ? { node: wrapped, whole: body } : undefined
  const node = functionBehind(body)
  return node && (node === body || canMove(node, body)) ? { node, whole: node } : undefined
}

const readCode = (node: FunctionNode, whole: Node, lastUsesIn: LastUses): Code => {
  const literal = readLiteral(node, lastUsesIn)
  const edits = Node.isFunctionDeclaration(node)
    ? [{
      start: node.getStart(),
      end: literal.head.start,
      text: `${node.isAsync() ? "async " : ""}function${node.isGenerator() ? "*" : ""}`
    }]
    : []
  return {
    ...spanOf(whole),
    literal,
    isWrapped: node !== whole,
    edits,
    usesThis: usesThis(node),
    ...readBranches(node.compilerNode)
  }
}

export const readBody = (body: Node, lastUsesIn: LastUses): Body => {
  const inner = inside(body, { keepsCasts: true })
  const found = findCode(inner)
  // Only the annotations of a function that gets its context from the call are ever removed.
  const isInPlace = found?.node === inner &&
    !inner.getAncestors().some((each) => Node.isSatisfiesExpression(each) && each.getStart() >= body.getStart())
  const code = found && readCode(found.node, found.whole, isInPlace ? lastUsesIn : () => [])
  return {
    ...spanOf(body),
    name: entityName(inner),
    literal: isInPlace ? code!.literal : undefined,
    code,
    ...readTraits(found?.whole ?? body, code?.literal.head),
    ...readResults(found?.node),
    isCast: isCast(inside(Node.isIdentifier(inner) && valueOf(inner) || inner, { keepsCasts: true })),
    wrapsBareFunction: wrapsBareFunction(inner),
    hasComment: hasComment(body.getSourceFile(), spanOf(body))
  }
}
