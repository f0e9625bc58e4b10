import { ts } from "ts-morph"
import { readType, textOf } from "./read-types.ts"
import { lookUp } from "./scope.ts"
import type { Declaration, Reach } from "./site.ts"
import { entityName, hasModifier, isFunctionLiteral, lastName } from "./syntax.ts"
import { flatten } from "./type-text.ts"

/** What the surroundings of an expression expect of it. */
interface Expectation {
  readonly type?: ts.TypeNode | undefined
  readonly name?: string | undefined
  /** Whether a written type stands between the expression and all its users. */
  readonly isSealed: boolean
}

const nothing: Expectation = { isSealed: false }

const isSpelledOut = (type: ts.TypeNode): boolean => /[{(]/.test(textOf(type))

const written = (type: ts.TypeNode, name?: string): Expectation => ({
  type,
  name: name ?? (isSpelledOut(type) ? undefined : flatten(textOf(type))),
  isSealed: true
})

const fieldName = (field: ts.PropertyDeclaration): string | undefined => {
  const owner = hasModifier(field, ts.SyntaxKind.StaticKeyword) ? field.parent.name?.text : "this"
  return owner && ts.isIdentifier(field.name) ? `typeof ${owner}.${field.name.text}` : undefined
}

/** `ReturnType<typeof make<A>>`, which saves repeating the overloads of a factory. */
const resultName = (factory: ts.SignatureDeclaration, at: ts.Node): string | undefined => {
  const declaration = isFunctionLiteral(factory) ? factory.parent : factory
  const isPlain = ts.isFunctionDeclaration(declaration) || ts.isVariableDeclaration(declaration) && !declaration.type
  if (!isPlain || !declaration.name || !ts.isIdentifier(declaration.name)) return undefined
  const [visible, overload] = lookUp(declaration.name.text, at, "value")
  if (visible !== declaration || overload || lookUp("ReturnType", at, "type").length > 0) return undefined
  const typeArguments = factory.typeParameters?.map(({ name }) => name.text).join(", ")
  return `ReturnType<typeof ${declaration.name.text}${typeArguments ? `<${typeArguments}>` : ""}>`
}

const returnedFrom = (factory: ts.SignatureDeclaration | undefined, at: ts.Node): Expectation => {
  if (!factory?.type) return { isSealed: !!factory && isFunctionLiteral(factory) && expectationOf(factory).isSealed }
  if (hasModifier(factory, ts.SyntaxKind.AsyncKeyword) || "asteriskToken" in factory && factory.asteriskToken) {
    return { isSealed: true }
  }
  return written(factory.type, isSpelledOut(factory.type) ? resultName(factory, at) : undefined)
}

const assignedTo = (target: ts.Expression): Expectation => {
  const [declaration] = ts.isIdentifier(target)
    ? lookUp(target.text, target, "value")
    : ts.isPropertyAccessExpression(target) && target.expression.kind === ts.SyntaxKind.ThisKeyword
    ? ts.findAncestor(target, ts.isClassLike)?.members.filter(({ name }) => name?.getText() === target.name.text) ?? []
    : []
  const type = declaration && (ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration))
    ? declaration.type
    : undefined
  // `typeof` sees a union or an optional field as the assignments so far have narrowed it, not as it is declared.
  const isNarrowed = !type || ts.isUnionTypeNode(type) || (declaration as ts.PropertyDeclaration).questionToken
  return type ? written(type, isNarrowed ? undefined : `typeof ${entityName(target)}`) : nothing
}

const propertyOf = (owner: Expectation, key: ts.PropertyName): Expectation => {
  const isPlain = ts.isIdentifier(key) || ts.isStringLiteral(key)
  if (!isPlain || !owner.name) return { isSealed: owner.isSealed }
  const name = /^typeof [\w$.]+$/.test(owner.name) && ts.isIdentifier(key)
    ? `${owner.name}.${key.text}`
    : `${/^typeof |[|&]/.test(owner.name) ? `(${owner.name})` : owner.name}[${JSON.stringify(key.text)}]`
  return { name, isSealed: owner.isSealed }
}

/** In `Object.assign(dual(…), fields)`, the call supplies only the callable part of the declared type. */
const callablePart = ({ isSealed, type }: Expectation): Expectation => {
  const isFields = (part: ts.TypeNode) =>
    ts.isTypeLiteralNode(part) && !part.members.some(ts.isCallSignatureDeclaration)
  const parts = type && ts.isIntersectionTypeNode(type) ? type.types.filter((part) => !isFields(part)) : []
  return parts.length === 1 ? { ...written(parts[0]!), isSealed } : { type, isSealed }
}

const saysNothing = (type: ts.TypeNode): boolean =>
  [ts.SyntaxKind.AnyKeyword, ts.SyntaxKind.UnknownKeyword, ts.SyntaxKind.NeverKeyword].includes(type.kind)

const expectationOf = (node: ts.Node): Expectation => {
  const { parent } = node
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent)) return expectationOf(parent)
  if (ts.isAssertionExpression(parent)) {
    if (ts.isConstTypeReference(parent.type)) return expectationOf(parent)
    if (!saysNothing(parent.type)) return written(parent.type)
    const outer = expectationOf(parent)
    return { ...outer, isSealed: true }
  }
  if (ts.isSatisfiesExpression(parent)) return { ...written(parent.type), isSealed: expectationOf(parent).isSealed }
  if (ts.isVariableDeclaration(parent) || ts.isParameter(parent)) {
    const name = ts.isVariableDeclaration(parent) && entityName(parent.name)
    return parent.type ? written(parent.type, name ? `typeof ${name}` : undefined) : nothing
  }
  if (ts.isPropertyDeclaration(parent)) {
    return parent.type ? written(parent.type, parent.questionToken ? undefined : fieldName(parent)) : nothing
  }
  if (ts.isReturnStatement(parent)) return returnedFrom(ts.findAncestor(parent, ts.isFunctionLike), node)
  if (ts.isArrowFunction(parent)) return returnedFrom(parent, node)
  if (ts.isPropertyAssignment(parent)) return propertyOf(expectationOf(parent.parent), parent.name)
  if (ts.isConditionalExpression(parent) && parent.condition !== node) return expectationOf(parent)
  if (ts.isBinaryExpression(parent) && parent.right === node) {
    const operator = parent.operatorToken.getText()
    if (operator === "=" || operator === "??=") return assignedTo(parent.left)
    if (operator === "??" || operator === "||") return expectationOf(parent)
  }
  if (
    ts.isCallExpression(parent) && parent.arguments[0] === node && entityName(parent.expression) === "Object.assign"
  ) {
    return callablePart(expectationOf(parent))
  }
  return nothing
}

const reachOf = (call: ts.Node): Reach => {
  const isWall = (node: ts.Node) =>
    ts.isFunctionLike(node) && node.type !== undefined || ts.isVariableDeclaration(node) && node.type !== undefined
  return ts.findAncestor(call, isWall) ? "file" : "project"
}

/** The node that holds the declared type of a call, if one is written. */
export const declaredTypeNode = (call: ts.CallExpression): ts.TypeNode | undefined => expectationOf(call).type

export const readDeclaration = (call: ts.CallExpression): Declaration => {
  const { isSealed, name, type } = expectationOf(call)
  const { parent } = call
  const isBareConst = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) && !parent.type
  return {
    type: type && readType(type, call),
    name,
    reach: isSealed ? "site" : reachOf(call),
    annotateAt: isBareConst ? parent.name.end : undefined
  }
}

/** The names of all that the call is part of, innermost first. */
export const namesAround = (call: ts.Node): Array<string> => {
  const names: Array<string> = []
  for (let node = call.parent; node; node = node.parent) {
    const name = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken
      ? lastName(node.left)
      : ts.isPropertyAccessExpression(node)
      ? undefined
      : (node as ts.NamedDeclaration).name
    if (name) names.push(name.getText())
  }
  return names
}
