import { ts } from "ts-morph"
import type { Span } from "../text/edit.ts"
import { parsePlain } from "./syntax.ts"
import { dottedName } from "./traverse.ts"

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
  /** Whether it looks like a site that the signatures style may take the annotation from, and so show all its uses. */
  readonly mayLoseAnnotation: boolean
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

export const declaredBy = (statement: ts.Statement): Array<string> | undefined => {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => namesOf(name))
  }
  if (ts.isExportAssignment(statement)) return statement.isExportEquals ? undefined : ["default"]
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
  return (isDefault || modifiers.includes(ts.SyntaxKind.ExportKeyword) ? declaredBy(statement) ?? [] : [])
    .map((source) => ({ from: undefined, source, target: isDefault ? "default" : source, isExport: true }))
}

/** `f: { … } = call(dispatch, body)`. */
const looksLikeSite = ({ initializer, type }: ts.VariableDeclaration): boolean =>
  !!type && (ts.isTypeLiteralNode(type) || ts.isIntersectionTypeNode(type)) &&
  !!initializer && ts.isCallExpression(initializer) && initializer.arguments.length === 2

/** A module that the statement loads by itself joins the `links`. */
const readStatement = (statement: ts.Statement, links: Array<Link>): Omit<Statement, "declares"> => {
  const [uses, shows] = [new Set<string>(), new Set<string>()]
  let mayLoseAnnotation = false
  const visit = (node: ts.Node, isShown: boolean): void => {
    const name = dottedName(node)
    const from = loadedBy(node)
    if (from) links.push({ from, source: "", target: `import(${links.length})`, isExport: false })
    const used = from ? links.at(-1)!.target : name
    if (used) uses.add(used)
    if (used && isShown) shows.add(used)
    if (name) return
    mayLoseAnnotation ||= isShown && ts.isVariableDeclaration(node) && looksLikeSite(node)
    const { body, initializer, name: label, type } = node as Partial<
      Record<"body" | "initializer" | "name" | "type", ts.Node>
    >
    ts.forEachChild(node, (child) => {
      const isLabel = child === label && ts.isIdentifier(child) && !ts.isShorthandPropertyAssignment(node)
      if (!isLabel) visit(child, isShown && !(type && (child === body || child === initializer)))
    })
  }
  visit(statement, true)
  return { start: statement.pos, end: statement.end, uses, shows, mayLoseAnnotation }
}

export const readOutline = (file: string, text: string): Outline => {
  const tree = parsePlain(file, text)
  const links = tree.statements.flatMap(linksOf)
  const statements = tree.statements.filter((each) => !ts.isImportDeclaration(each) && !ts.isExportDeclaration(each))
    .map((each) => ({
      ...readStatement(each, links),
      declares: ts.isExternalModule(tree) ? declaredBy(each) : undefined
    }))
  return { links, statements }
}
