import { type CallExpression, type FunctionDeclaration, Node, type PropertyDeclaration, SyntaxKind, ts } from "ts-morph"
import { declarationsOf, entityName, isCast, isFunctionLiteral, lastName } from "../syntax/nodes.ts"
import { flatten } from "../types/flatten.ts"
import { readType } from "../types/read.ts"
import {
  applied,
  branch,
  childrenOf,
  leaf,
  named,
  separated,
  someNode,
  type Type,
  typeOfValue,
  within
} from "../types/type.ts"
import type { Declaration, Reach } from "./site.ts"
import { readWrittenType } from "./written-type.ts"

/** What the surroundings of an expression expect of it. */
interface Expectation {
  readonly node?: Node | undefined
  readonly type?: Type | undefined
  readonly name?: Type | undefined
  /** Whether all users of the expression see a written type, so that a change to its own type cannot reach them. */
  readonly keepsType: boolean
}

const nothing: Expectation = { keepsType: false }

const isSpelledOut = (type: Type): boolean =>
  someNode(type, ({ kind }) => ["object", "mapped", "function", "parenthesized", "import"].includes(kind))

const written = (node: Node, name?: Type, otherwise?: () => Type | undefined): Expectation => {
  const type = readType(node)
  return { node, type, name: name ?? (isSpelledOut(type) ? otherwise?.() : flatten(type)), keepsType: true }
}

const fieldName = (field: PropertyDeclaration): Type | undefined => {
  const owner = field.isStatic() ? field.getParent().getName() : "this"
  const isPlain = Node.isIdentifier(field.getNameNode()) && !field.hasQuestionToken()
  return owner && isPlain ? typeOfValue(`${owner}.${field.getName()}`) : undefined
}

type Factory =
  & Node
  & Partial<Pick<FunctionDeclaration, "getReturnTypeNode" | "getTypeParameters" | "isAsync" | "isGenerator">>

/** `ReturnType<typeof make<A>>`, which saves repeating the overloads of a factory. */
const resultName = (factory: Factory, at: Node): Type | undefined => {
  const declaration = isFunctionLiteral(factory) ? factory.getParent() : factory
  const isPlain = Node.isFunctionDeclaration(declaration) ||
    Node.isVariableDeclaration(declaration) && !declaration.getTypeNode()
  const name = isPlain ? declaration.getName() : undefined
  const [visible, overload] = name ? declarationsOf(name, at, "value") : []
  if (!name || visible !== declaration || overload || declarationsOf("ReturnType", at, "type").length > 0) {
    return undefined
  }
  const typeArguments = separated(factory.getTypeParameters?.().map((each) => named(each.getName())) ?? [], ", ")
  const instance = [...typeOfValue(name).parts, ...typeArguments.length > 0 ? ["<", ...typeArguments, ">"] : []]
  return applied("ReturnType", [branch("query", instance)])
}

const returnedFrom = (factory: Factory | undefined, at: Node): Expectation => {
  const result = factory?.getReturnTypeNode?.()
  if (!factory || !result) {
    return { keepsType: !!factory && isFunctionLiteral(factory) && expectationOf(factory).keepsType }
  }
  if (factory.isAsync?.() || factory.isGenerator?.()) return { keepsType: true }
  return written(result, undefined, () => resultName(factory, at))
}

const declarationOf = (target: Node): Node | undefined => {
  if (Node.isIdentifier(target)) return declarationsOf(target.getText(), target, "value")[0]
  if (!Node.isPropertyAccessExpression(target) || !Node.isThisExpression(target.getExpression())) return undefined
  const owner = target.getFirstAncestor((each) => Node.isClassDeclaration(each) || Node.isClassExpression(each))
  return owner?.getProperties().find((each) => each.getName() === target.getName())
}

const assignedTo = (target: Node): Expectation => {
  const declaration = declarationOf(target)
  const isField = Node.isPropertyDeclaration(declaration)
  const type = isField || Node.isVariableDeclaration(declaration) ? declaration.getTypeNode() : undefined
  // `typeof` sees a union or an optional field as the assignments so far have narrowed it, not as it is declared.
  const isNarrowed = Node.isUnionTypeNode(type) || isField && declaration.hasQuestionToken()
  return type ? written(type, isNarrowed ? undefined : typeOfValue(entityName(target)!)) : nothing
}

const propertyOf = ({ keepsType, name }: Expectation, key: Node): Expectation => {
  if (!name || !Node.isIdentifier(key) && !Node.isStringLiteral(key)) return { keepsType }
  const [value, typeArgument] = name.kind === "query" ? childrenOf(name) : []
  const { text } = key.compilerNode
  return {
    keepsType,
    name: value && !typeArgument && Node.isIdentifier(key)
      ? typeOfValue(`${value.text}.${text}`)
      : branch("indexed", [within("indexed", name), "[", leaf("literal", JSON.stringify(text)), "]"])
  }
}

/** In `Object.assign(dual(…), fields)`, the call supplies only the callable part of the declared type. */
const callablePart = (whole: Expectation): Expectation => {
  const isFields = (part: Node) => Node.isTypeLiteral(part) && part.getCallSignatures().length === 0
  const parts = Node.isIntersectionTypeNode(whole.node)
    ? whole.node.getTypeNodes().filter((part) => !isFields(part))
    : []
  return parts.length === 1 ? { ...written(parts[0]!), keepsType: whole.keepsType } : { ...whole, name: undefined }
}

const saysNothing = (type: Node): boolean =>
  [SyntaxKind.AnyKeyword, SyntaxKind.UnknownKeyword, SyntaxKind.NeverKeyword].includes(type.getKind())

const expectationOf = (node: Node): Expectation => {
  const parent = node.getParent()
  if (!parent) return nothing
  if (Node.isParenthesizedExpression(parent) || Node.isNonNullExpression(parent)) return expectationOf(parent)
  if (isCast(parent)) {
    const type = parent.getTypeNodeOrThrow()
    if (ts.isConstTypeReference(type.compilerNode)) return expectationOf(parent)
    return saysNothing(type) ? { ...expectationOf(parent), keepsType: true } : written(type)
  }
  if (Node.isSatisfiesExpression(parent)) {
    return { ...written(parent.getTypeNodeOrThrow()), keepsType: expectationOf(parent).keepsType }
  }
  if (Node.isVariableDeclaration(parent) || Node.isParameterDeclaration(parent)) {
    const type = parent.getTypeNode()
    const name = Node.isVariableDeclaration(parent) && entityName(parent.getNameNode())
    return type ? written(type, name ? typeOfValue(name) : undefined) : nothing
  }
  if (Node.isPropertyDeclaration(parent)) {
    const type = parent.getTypeNode()
    return type ? written(type, fieldName(parent)) : nothing
  }
  if (Node.isReturnStatement(parent)) return returnedFrom(parent.getFirstAncestor(isFunction), node)
  if (Node.isArrowFunction(parent)) return returnedFrom(parent, node)
  if (Node.isPropertyAssignment(parent)) return propertyOf(expectationOf(parent.getParent()), parent.getNameNode())
  if (Node.isConditionalExpression(parent) && parent.getCondition() !== node) return expectationOf(parent)
  if (Node.isBinaryExpression(parent) && parent.getRight() === node) {
    const operator = parent.getOperatorToken().getText()
    if (operator === "=" || operator === "??=") return assignedTo(parent.getLeft())
    if (operator === "??" || operator === "||") return expectationOf(parent)
  }
  const isAssigned = Node.isCallExpression(parent) && parent.getArguments()[0] === node &&
    entityName(parent.getExpression()) === "Object.assign"
  return isAssigned ? callablePart(expectationOf(parent)) : nothing
}

export const isFunction = (node: Node): boolean => ts.isFunctionLike(node.compilerNode)

const reachOf = (call: Node): Reach => {
  const isWall = (node: Factory) =>
    !!(Node.isVariableDeclaration(node) ? node.getTypeNode() : node.getReturnTypeNode?.())
  return call.getFirstAncestor(isWall) ? "file" : "project"
}

/** What is declared for a call, and the node that holds that type, if one is written. */
export const readDeclaration = (call: CallExpression): [Declaration, Node | undefined] => {
  const { keepsType, name, node, type } = expectationOf(call)
  const parent = call.getParent()
  const variable = Node.isVariableDeclaration(parent) && Node.isIdentifier(parent.getNameNode()) ? parent : undefined
  const nameEnd = variable?.getNameNode().getEnd()
  const declaration: Declaration = {
    type: node && readWrittenType(node, call, type),
    name,
    reach: keepsType ? "site" : reachOf(call),
    annotateAt: variable?.getTypeNode() ? undefined : nameEnd,
    nameEnd: variable && variable.getParent().getFlags() & ts.NodeFlags.Const ? nameEnd : undefined
  }
  return [declaration, node]
}

/** The names of all that the call is part of, innermost first. */
export const namesAround = (call: Node): Array<string> =>
  call.getAncestors().flatMap((node) => {
    if (Node.isBinaryExpression(node)) {
      const isAssignment = node.getOperatorToken().isKind(SyntaxKind.EqualsToken)
      return isAssignment ? lastName(node.getLeft())?.getText() ?? [] : []
    }
    return (Node.hasName(node) && !Node.isPropertyAccessExpression(node) ? node.getName() : undefined) ?? []
  })
