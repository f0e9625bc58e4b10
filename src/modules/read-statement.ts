// What one top-level statement uses, calls and copies.
import { ts } from "ts-morph"
import { mayBeGuard } from "../syntax/guard-like.ts"
import { dottedName, forEachDescendant } from "../syntax/traverse.ts"
import { isWrapper, unwrap } from "../syntax/unwrap.ts"
import { declaredBy, inlineImport } from "./links.ts"
import { rootOf, withoutOwners } from "./names.ts"
import type { Alias, Link, PossibleSite, Statement } from "./outline.ts"

const hasTwoArguments = (node: ts.Node | undefined): node is ts.CallExpression =>
  !!node && ts.isCallExpression(node) && node.arguments.length === 2

const lastNameOf = (node: ts.Node): string | undefined => {
  const name = dottedName(unwrap(node))
  return name && withoutOwners(name)
}

/** By its spelling. For a call under another name, more of the code is taken to show than does. */
export const isDualCall = (node: ts.Node): node is ts.CallExpression =>
  hasTwoArguments(node) && lastNameOf(node.expression) === "dual"

/** Whether a written type stands between the `child` and all who use the `node`. */
export const isBehindType = (node: ts.Node, child: ts.Node): boolean => {
  const { body, initializer, type } = node as Partial<Record<"body" | "initializer" | "type", ts.Node>>
  if (type) return child === body || child === initializer
  return !!(node as ts.CallExpression).typeArguments && isDualCall(node) &&
    node.arguments.includes(child as ts.Expression)
}

/** Whether a variable of this type is independent of its initializer. A union is narrowed by it, for one. */
export const isPlainObject = (type: ts.TypeNode): boolean =>
  ts.isTypeLiteralNode(type) || ts.isFunctionTypeNode(type) || ts.isArrayTypeNode(type)

/** `f: { … } = call(dispatch, body)`, or `dual<A, B>(dispatch, body)`. */
const isSiteLike = (node: ts.Node): boolean =>
  ts.isVariableDeclaration(node)
    ? !!node.type && (ts.isTypeLiteralNode(node.type) || ts.isIntersectionTypeNode(node.type)) &&
      hasTwoArguments(node.initializer)
    : isDualCall(node)

/** `type` is the annotation of what the call initializes. */
const isShapedLikeDual = ({ arguments: [first], typeArguments }: ts.CallExpression, type: ts.Node | undefined) => {
  if (!type) return false
  const dispatch = unwrap(first!)
  const isArity = ts.isNumericLiteral(dispatch) && Number(dispatch.text) >= 2 && Number(dispatch.text) < 10
  return isArity || ts.isFunctionLike(dispatch) && mayBeGuard(dispatch as ts.FunctionLikeDeclaration) ||
    ts.isTypeLiteralNode(type) && type.members.filter(ts.isCallSignatureDeclaration).length > 1 ||
    typeArguments?.length === 2 && ts.isTypeQueryNode(typeArguments[0]!)
}

const aliasIn = (node: ts.Node): Alias | undefined => {
  const alias = (source: ts.Node | undefined, target: ts.Node, isProperty: boolean) => {
    const from = source && lastNameOf(source)
    const to = from && (ts.isPropertyAccessExpression(target) ? target.name.text : dottedName(target))
    return from && to && from !== to ? { source: from, target: to, isProperty } : undefined
  }
  if (ts.isVariableDeclaration(node)) {
    const queried = node.type && ts.isTypeQueryNode(node.type) ? node.type.exprName : undefined
    return alias(node.initializer, node.name, false) ?? alias(queried, node.name, false)
  }
  if (ts.isImportEqualsDeclaration(node)) return alias(node.moduleReference, node.name, false)
  if (ts.isBindingElement(node)) return alias(node.propertyName, node.name, true)
  if (ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node)) return alias(node.initializer, node.name, true)
  const isAssignment = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken
  return isAssignment ? alias(node.right, node.left, true) : undefined
}

/** The `internal.f` of `const f: T = internal.f`. */
export const copiedValue = ({ initializer, name, type }: ts.VariableDeclaration): ts.Node | undefined => {
  const value = type && initializer && ts.isIdentifier(name) ? unwrap(initializer, { keepsCasts: true }) : undefined
  return value && dottedName(value) ? value : undefined
}

const variablesOf = (statement: ts.Statement): ReadonlyArray<ts.VariableDeclaration> =>
  ts.isVariableStatement(statement) ? statement.declarationList.declarations : []

/** The variables that it gives a first value, or else all that the code mentions which it runs at once. */
const narrowedBy = (statement: ts.Statement): Array<string> => {
  const names = variablesOf(statement).flatMap(({ initializer, name, type }) =>
    type && initializer && !isPlainObject(type) && dottedName(name) || []
  )
  if (declaredBy(statement)?.length !== 0) return names
  forEachDescendant(statement, (node) => {
    const name = dottedName(node)
    if (name) names.push(rootOf(name))
    return !name && !ts.isFunctionLike(node)
  })
  return names
}

const { SyntaxKind } = ts

// A project has millions of nodes, and most are of neither set.
const mayBeName = new Set([SyntaxKind.Identifier, SyntaxKind.QualifiedName, SyntaxKind.PropertyAccessExpression])
const noteworthy = new Set([
  SyntaxKind.BinaryExpression,
  SyntaxKind.BindingElement,
  SyntaxKind.CallExpression,
  SyntaxKind.ExternalModuleReference,
  SyntaxKind.ImportEqualsDeclaration,
  SyntaxKind.ImportType,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.VariableDeclaration
])

/** The modules that the statement loads by itself, and its aliases, are added to those of the `file`. */
export const readStatement = (
  statement: ts.Statement,
  file: { readonly links: Array<Link>; readonly aliases: Array<Alias> }
): Statement => {
  const [uses, shows] = [new Set<string>(), new Set<string>()]
  const calls: Array<PossibleSite> = []
  let looksLikeSite = false
  const use = (name: string, isShown: boolean) => {
    uses.add(name)
    if (isShown) shows.add(name)
  }
  /** `type` is the annotation of what the node initializes. */
  const note = (node: ts.Node, isShown: boolean, type: ts.Node | undefined): void => {
    const [link, alias] = [inlineImport(node), aliasIn(node)]
    if (link) file.links.push(link)
    if (link) use(link.target, isShown)
    if (alias) file.aliases.push(alias)
    looksLikeSite ||= isShown && isSiteLike(node)
    const callee = hasTwoArguments(node) && dottedName(unwrap(node.expression))
    if (!callee) return
    const hasTypeArguments = !!node.typeArguments
    calls.push({ callee, hasTypeArguments, isBehindType: !isShown, isShapedLikeDual: isShapedLikeDual(node, type) })
  }
  const visit = (node: ts.Node, isShown: boolean, type?: ts.Node): void => {
    const name = mayBeName.has(node.kind) && dottedName(node)
    if (name) return use(name, isShown)
    if (noteworthy.has(node.kind)) note(node, isShown, type)
    const { initializer, name: label, type: annotation } = node as ts.VariableDeclaration
    ts.forEachChild(node, (child) => {
      const isLabel = child === label && ts.isIdentifier(child) && !ts.isShorthandPropertyAssignment(node)
      const expected = child === initializer ? annotation : type && isWrapper(node) ? type : undefined
      if (!isLabel) visit(child, isShown && !isBehindType(node, child), expected)
    })
  }
  visit(statement, true)
  return {
    start: statement.pos,
    end: statement.end,
    declares: declaredBy(statement),
    uses,
    shows,
    narrows: narrowedBy(statement),
    looksLikeSite,
    calls,
    copies: variablesOf(statement).flatMap((each) => copiedValue(each) ?? []).map((each) => dottedName(each)!)
  }
}
