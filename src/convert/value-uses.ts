import { ts } from "ts-morph"
import { declaredBy, inlineImport, isLinkList, specifierOf } from "../modules/links.ts"
import { usedBy } from "../sites/references.ts"
import { isJavaScript, parsePlain } from "../syntax/parse.ts"
import { topLevelBindings } from "../syntax/scope.ts"
import { suppressionsIn } from "../syntax/suppressions.ts"
import { dottedName, forEachDescendant } from "../syntax/traverse.ts"
import { isWrapper } from "../syntax/unwrap.ts"
import { overlaps, type Span } from "../text/edit.ts"
import { oncePer } from "../text/remembering.ts"

// How and when the code of a module uses its top-level values. Types, and local names that look alike, are no uses.

/** The function that a value is passed to. */
export interface Receiver {
  /** Absent unless it begins with a top-level name. */
  readonly name: string | undefined
  /** A position in its last name. */
  readonly position: number
}

export type Role =
  /** `count` leaves out what is spread. Only the compiler can count that, and does if the call `hasCountedSpread`. */
  | {
    readonly kind: "call"
    readonly count: number
    readonly hasCountedSpread: boolean
    /** The callee, with its type arguments. */
    readonly head: Span
  }
  | { readonly kind: "argument"; readonly callee: Receiver; readonly index: number; readonly infersTypes: boolean }
  /** `const name: type = f`, at the top level. */
  | { readonly kind: "alias"; readonly name: string; readonly type: Span | undefined }
  | { readonly kind: "value" }

export interface Use extends Span {
  /** With its owners, as `Effect.map`. */
  readonly name: string
  readonly role: Role
}

export interface TimedUse extends Use {
  /** It may run while the module loads, unless it is in a function, and all of these callees keep that for later. */
  readonly heldBy: ReadonlyArray<number> | undefined
}

export interface ValueStatement extends Span {
  readonly declares: ReadonlyArray<string>
  readonly uses: ReadonlyArray<TimedUse>
  /** Whether it is there only for what it does. */
  readonly isAction: boolean
}

export interface ValueUses {
  /** The modules that run before this one. */
  readonly loads: ReadonlyArray<string>
  readonly statements: ReadonlyArray<ValueStatement>
}

const wrapped = (node: ts.Node): ts.Node => isWrapper(node.parent, { keepsCasts: true }) ? wrapped(node.parent) : node

const withMembers = (node: ts.Node): ts.Node =>
  ts.isPropertyAccessExpression(node.parent) && node.parent.expression === node ? withMembers(node.parent) : node

const isTopLevel = (declaration: ts.Node): boolean =>
  !ts.findAncestor(
    declaration.parent,
    (each) => !ts.isSourceFile(each) && (ts.isBlock(each) || ts.isFunctionLike(each) || ts.isModuleBlock(each))
  )

const headOf = (node: ts.Node): ts.Node => ts.isPropertyAccessExpression(node) ? headOf(node.expression) : node

const calleeOf = ({ expression }: ts.CallExpression | ts.NewExpression): Receiver => ({
  name: usedBy(headOf(expression))?.some(isTopLevel) ? dottedName(expression) : undefined,
  position: expression.end - 1
})

const suppressionsOf = oncePer(suppressionsIn)

const isChecked = (call: ts.Node): boolean => {
  const tree = call.getSourceFile()
  const span = { start: call.getStart(), end: call.end }
  return !isJavaScript(tree.fileName) && !suppressionsOf(tree).some(({ covers }) => overlaps(covers, span))
}

const roleOf = (used: ts.Node): Role => {
  const node = wrapped(used)
  const { parent } = node
  if (ts.isCallExpression(parent) && parent.expression === node) {
    const count = parent.arguments.filter((each) => !ts.isSpreadElement(each)).length
    const head = { start: used.getStart(), end: parent.typeArguments?.end ?? used.end }
    return { kind: "call", count, head, hasCountedSpread: count < parent.arguments.length && isChecked(parent) }
  }
  if (ts.isCallOrNewExpression(parent) && parent.expression !== node) {
    const index = parent.arguments!.indexOf(node as ts.Expression)
    const isCounted = !parent.arguments!.slice(0, index).some(ts.isSpreadElement)
    if (isCounted) return { kind: "argument", callee: calleeOf(parent), index, infersTypes: !parent.typeArguments }
  }
  if (ts.isExportAssignment(parent) && !parent.isExportEquals) {
    return { kind: "alias", name: "default", type: undefined }
  }
  if (
    ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) && ts.isSourceFile(parent.parent.parent.parent)
  ) {
    const type = parent.type && { start: parent.type.getStart(), end: parent.type.end }
    return { kind: "alias", name: parent.name.text, type }
  }
  return { kind: "value" }
}

const useAt = (root: ts.Node, rootName: string): Use => {
  const node = withMembers(root)
  const members: Array<string> = []
  for (let each = node; ts.isPropertyAccessExpression(each); each = each.expression) members.unshift(each.name.text)
  return { name: [rootName, ...members].join("."), start: node.getStart(), end: node.end, role: roleOf(node) }
}

/** Calls `visit` on each node that is evaluated. The class in `extends` is one, and nothing else in a type. */
const forEachEvaluated = (root: ts.Node, visit: (node: ts.Node) => void): void =>
  forEachDescendant(root, (node) => {
    const isType = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) ||
      ts.isTypeNode(node) && (!ts.isExpressionWithTypeArguments(node) || ts.isPartOfTypeNode(node))
    if (!isType) visit(node)
    return !isType
  })

const isDeclaration = (statement: ts.Statement): boolean =>
  ts.isVariableStatement(statement) || ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement) ||
  ts.isExportAssignment(statement)

/** Whether a function that is a part of this node is sure not to be called by it. */
const onlyStores = (node: ts.Node): boolean =>
  ts.isVariableDeclaration(node)
    ? ts.isIdentifier(node.name)
    : ts.isClassLike(node)
    ? !node.members.some(runsWithClass)
    : ts.isVariableDeclarationList(node) || ts.isVariableStatement(node) || ts.isExportAssignment(node) ||
      ts.isObjectLiteralExpression(node) || ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node) ||
      ts.isArrayLiteralExpression(node) || ts.isConditionalExpression(node) || isWrapper(node)

const holdersOf = (node: ts.Node, statement: ts.Statement): TimedUse["heldBy"] => {
  let outermost: ts.Node | undefined
  for (let each = node; each !== statement.parent; each = each.parent) if (ts.isFunctionLike(each)) outermost = each
  // Another statement could store the function anywhere.
  if (!outermost || !isDeclaration(statement)) return undefined
  // Whatever copies or prints an object calls its getters.
  if (ts.isAccessor(outermost) && ts.isObjectLiteralExpression(outermost.parent)) return undefined
  const holders: Array<number> = []
  for (let each = outermost; each !== statement; each = each.parent) {
    const { parent } = each
    if (onlyStores(parent)) continue
    if (!ts.isCallOrNewExpression(parent)) return undefined
    if (parent.expression === each) return undefined
    // `Effect.fn("name")(body)`.
    const { expression } = parent
    const isNamed = ts.isCallExpression(expression) && !!expression.arguments[0] &&
      ts.isStringLiteralLike(expression.arguments[0])
    holders.push((isNamed ? expression.expression : expression).end - 1)
  }
  return holders
}

/** Static code can call any method of its class. */
const runsWithClass = (member: ts.ClassElement): boolean => {
  const isStatic = (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0
  const value = ts.isPropertyDeclaration(member) && isStatic ? member.initializer : undefined
  const runsCode = !!value && !ts.isFunctionLike(value) && !ts.isLiteralExpression(value)
  return runsCode || ts.isClassStaticBlockDeclaration(member)
}

const loadOf = (statement: ts.Statement): Array<string> => {
  if (!isLinkList(statement)) return []
  const isTypeOnly = ts.isImportDeclaration(statement) ? statement.importClause?.isTypeOnly : statement.isTypeOnly
  return isTypeOnly ? [] : [specifierOf(statement) ?? []].flat()
}

export const readValueUses = (file: string, text: string): ValueUses => {
  const tree = parsePlain(file, text, true)
  const code = tree.statements.filter((each) => !isLinkList(each))
  const statements = code.map((statement): ValueStatement => {
    const uses: Array<TimedUse> = []
    forEachEvaluated(statement, (node) => {
      const link = inlineImport(node)
      const name = usedBy(node)?.some(isTopLevel) ? (node as ts.Identifier).text : undefined
      // What `import()` gives is a promise, whose members are not those of the module.
      const use: Use | undefined = link
        ? { name: link.target, start: node.getStart(), end: node.end, role: { kind: "value" } }
        : name
        ? useAt(node, name)
        : undefined
      if (use) uses.push({ ...use, heldBy: holdersOf(node, statement) })
    })
    const declares = declaredBy(statement) ?? []
    const isAction = ts.isExpressionStatement(statement)
      ? !ts.isStringLiteral(statement.expression)
      : declares.length === 0 && uses.length > 0
    return { start: statement.pos, end: statement.end, declares, uses, isAction }
  })
  return { loads: tree.statements.flatMap(loadOf), statements }
}

/** What the top-level function `name` does with one of its parameters. Nothing if that cannot be told. */
export const parameterUses = (file: string, text: string, name: string, index: number): Array<Use> | undefined => {
  const tree = parsePlain(file, text, true)
  const declaration = topLevelBindings(tree).get(name)?.findLast((each) =>
    !ts.isInterfaceDeclaration(each) && !ts.isTypeAliasDeclaration(each)
  )
  const code = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration
  if (!code || !ts.isFunctionDeclaration(code) && !ts.isArrowFunction(code) && !ts.isFunctionExpression(code)) {
    return undefined
  }
  const parameter = code.parameters.filter((each) => dottedName(each.name) !== "this")[index]
  if (!code.body || !parameter || parameter.dotDotDotToken || !ts.isIdentifier(parameter.name)) return undefined
  const uses: Array<Use> = []
  let readsArguments = false
  forEachEvaluated(code, (node) => {
    readsArguments ||= dottedName(node) === "arguments"
    if (usedBy(node)?.includes(parameter)) uses.push(useAt(node, "parameter"))
  })
  return readsArguments ? undefined : uses
}
