import { ts } from "ts-morph"
import { isMultiline } from "../rewrite/lines.ts"
import { isThisParameter, readTypeParameters, textOf } from "./read-types.ts"
import { lookUp } from "./scope.ts"
import type { Annotation, Body, FunctionLiteral } from "./site.ts"
import { entityName, forEachDescendant, isFunctionLiteral, spanOf, unwrap } from "./syntax.ts"
import { hasComment } from "./type-text.ts"

/** Whether a type holds the last use of an import or a local declaration. */
export type HoldsLastUse = (type: ts.Node) => boolean

type Literal = ts.ArrowFunction | ts.FunctionExpression

export const literalOf = (body: ts.Expression): Literal | undefined => {
  const node = unwrap(body)
  return isFunctionLiteral(node) ? node : undefined
}

/** The parts of a function's head that only the compiler reads. */
export const annotationNodes = (node: Literal): Array<ts.Node> =>
  [...node.typeParameters ?? [], ...node.parameters.map(({ type }) => type), node.type].filter((type) => !!type)

/** Whether code that stays refers to the function's type parameters. Without them it could mean an outer type. */
const namesTypeParameters = (node: Literal): boolean => {
  let found = false
  if (!node.typeParameters) return found
  for (
    const code of [node.body, ...node.parameters.flatMap(({ initializer, name }) => [initializer ?? [], name].flat())]
  ) {
    forEachDescendant(code, (child) => {
      if (!ts.isTypeReferenceNode(child) || !ts.isIdentifier(child.typeName)) return
      found ||= lookUp(child.typeName.text, child, "type")[0]?.parent === node
    })
  }
  return found
}

/** Formatters start brackets and functions on the line of the `=>`, and anything else on the next if it does not fit. */
const kindOf = (value: ts.Node) => {
  if (ts.isArrowFunction(value)) return "function"
  const isObject = ts.isParenthesizedExpression(value) && ts.isObjectLiteralExpression(value.expression)
  return isObject || ts.isBlock(value) || ts.isArrayLiteralExpression(value) || ts.isTemplateLiteral(value)
    ? "bracketed"
    : "expression"
}

/** Where the one-character token after `position` ends. */
const tokenEnd = (text: string, position: number): number => {
  const trivia = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y
  trivia.lastIndex = position
  return position + trivia.exec(text)![0].length + 1
}

const readLiteral = (node: Literal, holdsLastUse: HoldsLastUse): FunctionLiteral => {
  const { text } = node.getSourceFile()
  const annotation = (start: number, type: ts.TypeNode | undefined): Annotation | undefined =>
    type && {
      start,
      end: type.end,
      type: textOf(type),
      isNeeded: hasComment(text.slice(start, type.end)) || holdsLastUse(type)
    }
  // `x => …` has no parentheses, and so no annotations either.
  const close = text[node.parameters.pos - 1] === "(" && node.parameters.pos > node.getStart()
    ? tokenEnd(text, node.parameters.end)
    : undefined
  const start = close ? (node.typeParameters ?? node.parameters).pos - 1 : node.parameters[0]!.getStart()
  const head = { start, end: node.type?.end ?? close ?? node.parameters.end }
  const self = node.parameters.find(isThisParameter)
  const parameters = node.parameters.filter((each) => each !== self).map((each) => ({
    name: entityName(each.name),
    bare: text.slice(each.getStart(), each.name.end) + (each.initializer ? ` = ${each.initializer.getText()}` : ""),
    optional: each.questionToken !== undefined || each.initializer !== undefined,
    rest: each.dotDotDotToken !== undefined,
    annotation: annotation(each.name.end, each.type)
  }))
  return {
    head,
    // A type predicate is not taken from the context, and is seldom inferred.
    canBeBare: !self && !(node.type && ts.isTypePredicateNode(node.type)) &&
      !hasComment(text.slice(head.start, head.end)) && !namesTypeParameters(node) &&
      !annotationNodes(node).some(holdsLastUse) &&
      !parameters.some(({ bare }) => isMultiline(bare) || /\(./.test(bare.replace("()", ""))),
    typeParameters: readTypeParameters(node),
    thisType: self?.type && textOf(self.type),
    parameters,
    result: annotation(close ?? 0, node.type),
    arrow: ts.isArrowFunction(node)
      ? { end: node.equalsGreaterThanToken.end, value: spanOf(node.body), kind: kindOf(node.body) }
      : undefined
  }
}

export const readBody = (body: ts.Expression, holdsLastUse: HoldsLastUse): Body => {
  const literal = literalOf(body)
  return { ...spanOf(body), name: entityName(unwrap(body)), literal: literal && readLiteral(literal, holdsLastUse) }
}
