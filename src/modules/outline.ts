import { ts } from "ts-morph"
import { mayBeGuard } from "../dispatch/code/guard-like.ts"
import { parsePlain } from "../syntax/nodes.ts"
import { dottedName, forEachDescendant } from "../syntax/traverse.ts"
import type { Span } from "../text/edit.ts"
import { isSourceFile } from "../workspace/files.ts"
import { importsIn, isAmbient } from "../workspace/traits.ts"

// What a module's statements declare and use, which tells how far a change of one type can be felt. A name is written
// with its owners, as `Effect.map`.

/** An import or an export: what is called `source` on one side is called `target` on the other. */
export interface Link {
  /** The module that `source` is in. Absent for this one. */
  readonly from: string | undefined
  /** Empty for a whole module. */
  readonly source: string
  readonly target: string
  readonly isExport: boolean
}

export interface Statement extends Span {
  /** Absent if it may declare something in any file, as `declare global` does. */
  readonly declares: ReadonlyArray<string> | undefined
  readonly uses: ReadonlySet<string>
  /** Those uses that the types of its declarations depend on. A body behind a written type is not among them. */
  readonly shows: ReadonlySet<string>
  /** The names that it may narrow for the statements after it, as `assert(size)` does. */
  readonly narrows: ReadonlyArray<string>
  /** Whether the rules read its code, as they do that of a guard, of a predicate for `dual` and of `dual` itself. */
  readonly isReadByRules: boolean
  /** Whether its type is that of a call with two arguments, or would be in the signatures style. */
  readonly looksLikeSite: boolean
  /** For `const f: T = internal.f`, that value. */
  readonly copies: ReadonlyArray<string>
  /** The names that are a whole argument of a call with two, as `body` is in `dual(2, body)`. */
  readonly passes: ReadonlyArray<string>
}

export interface Outline {
  readonly links: ReadonlyArray<Link>
  readonly statements: ReadonlyArray<Statement>
}

/** The module in `import("x")` or `require("x")`, as a type or as a value. */
export const loadedBy = (node: ts.Node): string | undefined => {
  const isLoader = (callee: ts.Node) => callee.kind === ts.SyntaxKind.ImportKeyword || dottedName(callee) === "require"
  const textOf = (specifier?: ts.Node) => specifier && ts.isStringLiteralLike(specifier) ? specifier.text : undefined
  if (ts.isCallExpression(node) && isLoader(node.expression)) return textOf(node.arguments[0])
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) return textOf(node.argument.literal)
  return ts.isExternalModuleReference(node) ? textOf(node.expression) : undefined
}

const namesOf = (name: ts.Node): Array<string> =>
  ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)
    ? name.elements.flatMap((each) => ts.isBindingElement(each) ? namesOf(each.name) : [])
    : [dottedName(name) ?? ""]

/** Each element of JSX has its types from such a namespace, without naming it. */
const declaresJsx = (node: ts.Node): boolean =>
  ts.isModuleDeclaration(node) && node.name.text === "JSX" ||
  (ts.isModuleDeclaration(node) || ts.isModuleBlock(node)) && !!ts.forEachChild(node, declaresJsx)

export const declaredBy = (statement: ts.Statement): Array<string> | undefined => {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => namesOf(name))
  }
  if (ts.isExportAssignment(statement)) return statement.isExportEquals ? undefined : ["default"]
  if (declaresJsx(statement)) return undefined
  if (ts.isModuleDeclaration(statement) && (statement.name.text === "global" || !ts.isIdentifier(statement.name))) {
    return undefined
  }
  // `f.extra = …` adds to the type of `f`.
  if (ts.isExpressionStatement(statement)) {
    return ts.isBinaryExpression(statement.expression) ? namesOf(statement.expression.left) : []
  }
  const { name } = statement as ts.DeclarationStatement
  if (name) return namesOf(name)
  return ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement) ? ["default"] : []
}

export const linksOf = (statement: ts.Statement): Array<Link> => {
  if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) {
    const isExport = ts.isExportDeclaration(statement)
    const from = (statement.moduleSpecifier as ts.StringLiteral | undefined)?.text
    const link = (source: string, target: string) => ({ from, source, target, isExport })
    const bindings = isExport ? statement.exportClause : statement.importClause?.namedBindings
    const byDefault = isExport ? undefined : statement.importClause?.name
    const links = byDefault ? [link("default", byDefault.text)] : []
    if (!bindings) return isExport ? [link("", "")] : links
    if (!("elements" in bindings)) return [link("", bindings.name.text), ...links]
    return [...bindings.elements.map(({ name, propertyName = name }) => link(propertyName.text, name.text)), ...links]
  }
  const modifiers = (ts.canHaveModifiers(statement) ? ts.getModifiers(statement) ?? [] : []).map(({ kind }) => kind)
  const isDefault = ts.isExportAssignment(statement) || modifiers.includes(ts.SyntaxKind.DefaultKeyword)
  const declared = isDefault || modifiers.includes(ts.SyntaxKind.ExportKeyword) ? declaredBy(statement) ?? [] : []
  // `export default f` only gives `f` another name.
  const renamed = ts.isExportAssignment(statement) && !statement.isExportEquals && dottedName(statement.expression)
  return [...declared, ...renamed ? [renamed] : []]
    .map((source) => ({ from: undefined, source, target: isDefault ? "default" : source, isExport: true }))
}

const hasTwoArguments = (node: ts.Node | undefined): node is ts.CallExpression =>
  !!node && ts.isCallExpression(node) && node.arguments.length === 2

/** By its spelling. For a call under another name, more of the code is taken to show than does. */
export const isDualCall = (node: ts.Node): node is ts.CallExpression =>
  hasTwoArguments(node) && dottedName(node.expression)?.split(".").at(-1) === "dual"

/** Whether a written type stands between the `child` and all who use the `node`. */
export const isBehindType = (node: ts.Node, child: ts.Node): boolean => {
  const { body, initializer, type } = node as Partial<Record<"body" | "initializer" | "type", ts.Node>>
  if (type) return child === body || child === initializer
  return ts.isCallExpression(node) && !!node.typeArguments && isDualCall(node) &&
    node.arguments.includes(child as ts.Expression)
}

/** `f: { … } = call(dispatch, body)`, or `dual<A, B>(dispatch, body)`. */
const isSiteLike = (node: ts.Node): boolean =>
  ts.isVariableDeclaration(node)
    ? !!node.type && (ts.isTypeLiteralNode(node.type) || ts.isIntersectionTypeNode(node.type)) &&
      hasTwoArguments(node.initializer)
    : isDualCall(node)

const bareName = (node: ts.Node): string | undefined =>
  ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node) || ts.isNonNullExpression(node)
    ? bareName(node.expression)
    : dottedName(node)

const isReadByRules = (statement: ts.Statement): boolean => {
  let isRead = !!declaredBy(statement)?.includes("dual")
  forEachDescendant(statement, (node) => {
    if (isDualCall(node) || ts.isTypeLiteralNode(node) || ts.isBlock(node) || ts.isParameter(node)) return false
    if (!ts.isFunctionLike(node)) return
    isRead ||= mayBeGuard(node as ts.FunctionLikeDeclaration)
    return !node.type
  })
  return isRead
}

/** Only a statement that declares nothing is taken to narrow, and only by the code that it runs at once. */
const narrowedBy = (statement: ts.Statement): Array<string> => {
  const names: Array<string> = []
  if (declaredBy(statement)?.length !== 0) return names
  forEachDescendant(statement, (node) => {
    const name = dottedName(node)
    if (name) names.push(name)
    return !name && !ts.isFunctionLike(node)
  })
  return names
}

/** A module that the statement loads by itself joins the `links`. */
const readStatement = (statement: ts.Statement, links: Array<Link>): Omit<Statement, "declares"> => {
  const [uses, shows] = [new Set<string>(), new Set<string>()]
  const passes: Array<string> = []
  let looksLikeSite = false
  const visit = (node: ts.Node, isShown: boolean): void => {
    const name = dottedName(node)
    const from = loadedBy(node)
    if (from) links.push({ from, source: "", target: `import(${links.length})`, isExport: false })
    const used = from ? links.at(-1)!.target : name
    if (used) uses.add(used)
    if (used && isShown) shows.add(used)
    if (name) return
    looksLikeSite ||= isShown && isSiteLike(node)
    if (hasTwoArguments(node)) passes.push(...node.arguments.flatMap((each) => bareName(each) ?? []))
    const label = (node as ts.NamedDeclaration).name
    ts.forEachChild(node, (child) => {
      const isLabel = child === label && ts.isIdentifier(child) && !ts.isShorthandPropertyAssignment(node)
      if (!isLabel) visit(child, isShown && !isBehindType(node, child))
    })
  }
  visit(statement, true)
  const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : []
  const copies = declarations.flatMap(({ initializer, type }) => type && initializer && dottedName(initializer) || [])
  return {
    start: statement.pos,
    end: statement.end,
    uses,
    shows,
    narrows: narrowedBy(statement),
    isReadByRules: isReadByRules(statement),
    looksLikeSite,
    copies,
    passes
  }
}

/** A module that exports all that the others do. */
export const outlineOfBarrel = (others: ReadonlyArray<string>): Outline => ({
  links: others.map((from) => ({ from, source: "", target: "", isExport: true })),
  statements: []
})

/** JavaScript has types in its comments, JSON has no statements, and a declaration file exports without saying so. */
export const hasOutline = (file: string): boolean => isSourceFile(file)

/** One statement that uses all that the file imports, and declares all that it exports. */
const outlineAsWhole = (file: string, text: string): Outline => {
  const imports = importsIn(file, text).map((from, index) => ({
    from,
    source: "",
    target: `import(${index})`,
    isExport: false
  }))
  const uses = new Set(imports.map(({ target }) => target))
  const isGlobal = /\.[mc]?ts$/.test(file) && text.trim() !== "" &&
    (isAmbient("", text) || /\bnamespace JSX\b/.test(text))
  const nothingMore = { narrows: [], isReadByRules: false, looksLikeSite: false, copies: [], passes: [] }
  const whole = { start: 0, end: text.length, uses, shows: uses, ...nothingMore }
  return {
    links: [...imports, { from: undefined, source: "all", target: "", isExport: true }],
    statements: [{ ...whole, declares: isGlobal ? undefined : ["all"] }]
  }
}

export const readOutline = (file: string, text: string): Outline => {
  if (!hasOutline(file)) return outlineAsWhole(file, text)
  const tree = parsePlain(file, text)
  const links = tree.statements.flatMap(linksOf)
  const statements = tree.statements.filter((each) => !ts.isImportDeclaration(each) && !ts.isExportDeclaration(each))
    .map((each) => ({
      ...readStatement(each, links),
      declares: ts.isExternalModule(tree) ? declaredBy(each) : undefined
    }))
  return { links, statements }
}
