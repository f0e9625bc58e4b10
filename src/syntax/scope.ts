import { ts } from "ts-morph"

// Finds what a name refers to within its file, without binding it or loading any other. It is asked about every name
// in every site, so it uses the compiler's nodes.

type Bindings = Map<string, Array<ts.Node>>

const bind = (bindings: Bindings, name: ts.Node | undefined, declaration: ts.Node): void => {
  if (!name) return
  if (ts.isIdentifier(name)) bindings.set(name.text, [...bindings.get(name.text) ?? [], declaration])
  else if (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)) {
    for (const element of name.elements) if (ts.isBindingElement(element)) bind(bindings, element.name, element)
  }
}

const declarationsIn = (node: ts.Node): ReadonlyArray<ts.Node> => {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations
  if (ts.isVariableDeclarationList(node)) return node.declarations
  if (!ts.isImportDeclaration(node)) return [node]
  const named = node.importClause?.namedBindings
  return [node.importClause ?? [], named && ts.isNamedImports(named) ? named.elements : named ?? []].flat()
}

const inferTypesIn = (node: ts.Node): Array<ts.Node> => {
  const found: Array<ts.Node> = ts.isInferTypeNode(node) ? [node.typeParameter] : []
  ts.forEachChild(node, (child) => void found.push(...inferTypesIn(child)))
  return found
}

/** The declarations in a scope. Nothing if the node is not a scope. */
const ownDeclarations = (scope: ts.Node): ReadonlyArray<ts.Node> | undefined => {
  if (ts.isSourceFile(scope) || ts.isBlock(scope) || ts.isModuleBlock(scope) || ts.isCaseOrDefaultClause(scope)) {
    return scope.statements.flatMap(declarationsIn)
  }
  if (ts.isFunctionLike(scope)) {
    return [...scope.typeParameters ?? [], ...scope.parameters, ...ts.isFunctionExpression(scope) ? [scope] : []]
  }
  if (ts.isClassLike(scope)) return [...scope.typeParameters ?? [], ...ts.isClassExpression(scope) ? [scope] : []]
  if (ts.isInterfaceDeclaration(scope) || ts.isTypeAliasDeclaration(scope)) return scope.typeParameters ?? []
  if (ts.isMappedTypeNode(scope)) return [scope.typeParameter]
  if (ts.isConditionalTypeNode(scope)) return inferTypesIn(scope.extendsType)
  if (ts.isCatchClause(scope)) return scope.variableDeclaration ? [scope.variableDeclaration] : []
  if (ts.isForStatement(scope) || ts.isForOfStatement(scope) || ts.isForInStatement(scope)) {
    return scope.initializer ? declarationsIn(scope.initializer) : []
  }
  return undefined
}

/** Kept on the node. In a WeakMap they would carry the whole tree into V8's old generation, at a great cost. */
type Scope = ts.Node & { bindings?: Bindings }

/** The kinds of node that have turned out to be no scope. Most are none, and each look-up passes through many. */
const isNoScope = new Uint8Array(ts.SyntaxKind.Count)

const bindingsOf = (scope: Scope): Bindings | undefined => {
  if (isNoScope[scope.kind]) return undefined
  if (scope.bindings) return scope.bindings
  const declarations = ownDeclarations(scope)
  if (!declarations) {
    isNoScope[scope.kind] = 1
    return undefined
  }
  const bindings: Bindings = new Map()
  for (const declaration of declarations) bind(bindings, (declaration as ts.NamedDeclaration).name, declaration)
  return scope.bindings = bindings
}

export const topLevelBindings = (source: ts.SourceFile): ReadonlyMap<string, ReadonlyArray<ts.Node>> =>
  bindingsOf(source)!

const means = (declaration: ts.Node, meaning: "type" | "value"): boolean =>
  meaning === "value"
    ? !ts.isTypeAliasDeclaration(declaration) && !ts.isInterfaceDeclaration(declaration) &&
      !ts.isTypeParameterDeclaration(declaration)
    : !ts.isVariableDeclaration(declaration) && !ts.isParameter(declaration) && !ts.isBindingElement(declaration) &&
      !ts.isFunctionLike(declaration)

/** The declarations of `name` as seen from `from`: several where they merge, and none for a global. */
export const lookUp = (name: string, from: ts.Node, meaning: "type" | "value"): ReadonlyArray<ts.Node> => {
  for (let scope: ts.Node | undefined = from; scope; scope = scope.parent) {
    const found = bindingsOf(scope)?.get(name)?.filter((declaration) => means(declaration, meaning))
    if (found?.length) return found
  }
  return []
}

/** The module that a declaration imports from, also for `const { dual } = ImportedNamespace`. */
export const moduleOf = (declaration: ts.Node): string | undefined => {
  if (ts.isBindingElement(declaration)) {
    const value = ts.findAncestor(declaration, ts.isVariableDeclaration)?.initializer
    const [owner] = value && ts.isIdentifier(value) ? lookUp(value.text, value, "value") : []
    return owner && !ts.isBindingElement(owner) ? moduleOf(owner) : undefined
  }
  const specifier = ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier
  return specifier && ts.isStringLiteral(specifier) ? specifier.text : undefined
}
