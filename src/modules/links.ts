// What a statement declares, imports and exports.
import { ts } from "ts-morph"
import { dottedName } from "../syntax/traverse.ts"
import type { Link } from "./outline.ts"

/** Stands for all that a module exports, where that has no names of its own. */
export const everything = "*"

export const exportOfEverything: Link = { from: undefined, source: everything, target: "", isExport: true }

const moduleIn = (node: ts.Node): ts.Node | undefined => {
  const isLoader = (callee: ts.Node) => callee.kind === ts.SyntaxKind.ImportKeyword || dottedName(callee) === "require"
  if (ts.isCallExpression(node)) return isLoader(node.expression) ? node.arguments[0] : undefined
  if (ts.isImportTypeNode(node)) return ts.isLiteralTypeNode(node.argument) ? node.argument.literal : undefined
  if (ts.isJSDocImportTag(node)) return node.moduleSpecifier
  return ts.isExternalModuleReference(node) ? node.expression : undefined
}

/** The import of a whole module that has no name in the file. It gets one from its place. */
export const namelessImport = (from: string, at: number): Link => (
  { from, source: "", target: `import(${at})`, isExport: false }
)

/** The link for `import("x")` or `require("x")`, as a type or as a value. */
export const inlineImport = (node: ts.Node): Link | undefined => {
  const specifier = moduleIn(node)
  return specifier && ts.isStringLiteralLike(specifier) ? namelessImport(specifier.text, specifier.end) : undefined
}

const namesOf = (name: ts.Node): Array<string> =>
  ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)
    ? name.elements.flatMap((each) => ts.isBindingElement(each) ? namesOf(each.name) : [])
    : [dottedName(name) ?? ""]

/** Each element of JSX has its types from such a namespace, without naming it. */
const declaresJsx = (node: ts.Node): boolean =>
  ts.isModuleDeclaration(node) && node.name.text === "JSX" ||
  (ts.isModuleDeclaration(node) || ts.isModuleBlock(node)) && !!ts.forEachChild(node, declaresJsx)

const reachesOtherFiles = (statement: ts.Statement): boolean =>
  ts.isNamespaceExportDeclaration(statement) || declaresJsx(statement) ||
  ts.isModuleDeclaration(statement) && (statement.name.text === "global" || !ts.isIdentifier(statement.name))

/** Nothing if it may declare something in any file. */
export const declaredBy = (statement: ts.Statement): Array<string> | undefined => {
  if (reachesOtherFiles(statement)) return undefined
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => namesOf(name))
  }
  if (ts.isExportAssignment(statement)) return [statement.isExportEquals ? everything : "default"]
  // `f.extra = …` adds to the type of `f`.
  if (ts.isExpressionStatement(statement)) {
    return ts.isBinaryExpression(statement.expression) ? namesOf(statement.expression.left) : []
  }
  const { name } = statement as ts.DeclarationStatement
  if (name) return namesOf(name)
  return ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement) ? ["default"] : []
}

export const isLinkList = (statement: ts.Statement): statement is ts.ImportDeclaration | ts.ExportDeclaration =>
  ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)

export const specifierOf = ({ moduleSpecifier }: ts.ImportDeclaration | ts.ExportDeclaration): string | undefined =>
  moduleSpecifier && ts.isStringLiteralLike(moduleSpecifier) ? moduleSpecifier.text : undefined

export const linksOf = (statement: ts.Statement): Array<Link> => {
  if (isLinkList(statement)) {
    const isExport = ts.isExportDeclaration(statement)
    const link = (source: string, target: string) => ({ from: specifierOf(statement), source, target, isExport })
    const bindings = isExport ? statement.exportClause : statement.importClause?.namedBindings
    const byDefault = isExport ? undefined : statement.importClause?.name
    const links = byDefault ? [link("default", byDefault.text)] : []
    if (!bindings) return isExport ? [link("", "")] : links
    if (!("elements" in bindings)) return [link("", bindings.name.text), ...links]
    return [...bindings.elements.map(({ name, propertyName = name }) => link(propertyName.text, name.text)), ...links]
  }
  if (ts.isExportAssignment(statement) && statement.isExportEquals) return [exportOfEverything]
  const modifiers = (ts.canHaveModifiers(statement) ? ts.getModifiers(statement) ?? [] : []).map(({ kind }) => kind)
  const isDefault = ts.isExportAssignment(statement) || modifiers.includes(ts.SyntaxKind.DefaultKeyword)
  const declared = isDefault || modifiers.includes(ts.SyntaxKind.ExportKeyword) ? declaredBy(statement) ?? [] : []
  // `export default f` only gives `f` another name.
  const renamed = ts.isExportAssignment(statement) && dottedName(statement.expression)
  return [...declared, ...renamed ? [renamed] : []]
    .map((source) => ({ from: undefined, source, target: isDefault ? "default" : source, isExport: true }))
}
