import { ts } from "ts-morph"
import { lookUp, moduleOf } from "../syntax/scope.ts"
import { dottedName, forEachDescendant, occurrences } from "../syntax/traverse.ts"
import { unwrap } from "../syntax/unwrap.ts"
import type { Reference } from "./site.ts"

// Goes through every name in every site, and so uses the compiler's nodes.

type Literal = ts.ArrowFunction | ts.FunctionExpression | ts.FunctionDeclaration

const literalOf = (wrapped: ts.Node): Literal | undefined => {
  const node = unwrap(wrapped, { keepsCasts: true })
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node) ? node : undefined
}

/** The parts of a function's head that only the compiler reads. */
export const annotationNodes = (node: Literal): Array<ts.Node> =>
  [...node.typeParameters ?? [], ...node.parameters.map(({ type }) => type), node.type].filter((type) => !!type)

/** The declarations that an identifier uses, or nothing if it is a label, a member or a declaration's own name. */
export const usedBy = (node: ts.Node): ReadonlyArray<ts.Node> | undefined => {
  if (!ts.isIdentifier(node)) return undefined
  // Most names are of this kind.
  if (ts.isTypeReferenceNode(node.parent)) return lookUp(node.text, node, "type")
  const parent = node.parent as ts.Node & { name?: ts.Node; propertyName?: ts.Node; right?: ts.Node; label?: ts.Node }
  if (ts.isExportSpecifier(parent)) return [...lookUp(node.text, node, "type"), ...lookUp(node.text, node, "value")]
  const isName = parent.name === node && parent.kind !== ts.SyntaxKind.ShorthandPropertyAssignment
  const isMember = ts.isQualifiedName(parent) && parent.right === node || ts.isImportTypeNode(parent)
  const isHtmlTag = (parent as ts.JsxOpeningElement).tagName && /^[a-z]/.test(node.text)
  if (isName || isMember || isHtmlTag || parent.propertyName === node || parent.label === node) return undefined
  let holder: ts.Node = parent
  while (ts.isQualifiedName(holder)) holder = holder.parent
  const isType = ts.isTypeReferenceNode(holder) ||
    ts.isExpressionWithTypeArguments(holder) && ts.isPartOfTypeNode(holder)
  return lookUp(node.text, node, isType ? "type" : "value")
}

/** The imports and local declarations that a type has the last use of, and that would be unused without it. */
export type LastUses = (type: ts.Node) => ReadonlyArray<string>

/**
 * A use in the annotations of any site does not count, even if that site is not rewritten. So a site gets the same text
 * whether it is migrated alone or with its neighbours.
 */
export const lastUses = (source: ts.SourceFile, calls: ReadonlyArray<ts.CallExpression>): LastUses => {
  const going = new Set(calls.flatMap((call) => literalOf(call.arguments[1]!) ?? []).flatMap(annotationNodes))
  const used = new Map<ts.Node, boolean>()
  const findUse = (name: string, declaration: ts.Node): boolean => {
    for (const node of occurrences(source, name)) {
      const isOutside = node.pos < declaration.pos || node.end > declaration.end
      if (isOutside && !ts.findAncestor(node, (each) => going.has(each)) && usedBy(node)?.includes(declaration)) {
        return true
      }
    }
    return false
  }
  const isUsed = (name: string, declaration: ts.Node): boolean => {
    if (!used.has(declaration)) used.set(declaration, findUse(name, declaration))
    return used.get(declaration)!
  }
  return (type) => {
    const owner = ts.findAncestor(type.parent, ts.isFunctionLike)
    const isInside = (node: ts.Node) => node.pos >= type.pos && node.end <= type.end
    const names: Array<string> = []
    forEachDescendant(type, (node) => {
      const [declaration] = usedBy(node) ?? []
      if (!declaration || declaration.parent === owner || isInside(declaration)) return
      const isExported = ts.getCombinedModifierFlags(declaration as ts.Declaration) & ts.ModifierFlags.Export
      const { text } = node as ts.Identifier
      if (!isExported && !isUsed(text, declaration)) names.push(text)
    })
    return names
  }
}

/** The type-level parts of a declaration in this file, through which an unresolved name could reach a site. */
const typesOf = (declaration: ts.Node): ReadonlyArray<ts.Node> => {
  if (ts.isTypeAliasDeclaration(declaration) || ts.isInterfaceDeclaration(declaration)) return [declaration]
  if (ts.isFunctionDeclaration(declaration)) {
    return [...declaration.parameters, ...declaration.type ? [declaration.type] : []]
  }
  if (ts.isParameter(declaration)) return declaration.type ? [declaration.type] : []
  if (!ts.isVariableDeclaration(declaration)) return []
  if (declaration.type) return [declaration.type]
  if (!declaration.initializer) return []
  const literal = literalOf(declaration.initializer)
  return literal ? annotationNodes(literal) : [declaration.initializer]
}

/** Finds the imported and global names that some code rests on, also by way of declarations in its file. */
export const referenceFinder = (): (roots: ReadonlyArray<ts.Node>) => Array<Reference> => {
  const byName = new Map<string, Reference>()
  const direct = new Map<ts.Node, { references: Set<Reference>; next: Set<ts.Node> }>()

  const scan = (root: ts.Node) => {
    const found = { references: new Set<Reference>(), next: new Set<ts.Node>() }
    forEachDescendant(root, (node) => {
      const declarations = usedBy(node)
      if (!declarations || declarations.length > 0 && declarations.every(ts.isTypeParameterDeclaration)) return
      if (
        ["undefined", "arguments"].includes((node as ts.Identifier).text) ||
        ts.isTypePredicateNode(node.parent) || ts.isConstTypeReference(node.parent)
      ) return
      const from = declarations[0] && moduleOf(declarations[0])
      if (declarations.length > 0 && !from) {
        const outside = declarations.filter((each) => each.pos < root.pos || each.end > root.end)
        for (const type of outside.flatMap(typesOf)) found.next.add(type)
        return
      }
      // A namespace has no type of its own to ask about; its member has.
      let name = node
      const isHeritage = ts.findAncestor(node, (each) => ts.isHeritageClause(each) || ts.isBlock(each) && "quit")
      while (ts.isQualifiedName(name.parent) || isHeritage && ts.isPropertyAccessExpression(name.parent)) {
        name = name.parent
      }
      if (from && ts.isPropertyAccessExpression(name.parent)) name = name.parent
      const text = dottedName(name)!
      const isType = ts.isTypeReferenceNode(name.parent) ||
        ts.isExpressionWithTypeArguments(name.parent) && ts.isPartOfTypeNode(name.parent)
      const arity = isType ? (name.parent as ts.TypeReferenceNode).typeArguments?.length ?? 0 : 0
      const key = `${isType} ${text}`
      if (!byName.has(key)) byName.set(key, { name: text, isType, arity, position: name.end - 1, from })
      found.references.add(byName.get(key)!)
    })
    direct.set(root, found)
    return found
  }

  return (roots) => {
    const references = new Set<Reference>()
    const reached = new Set(roots)
    for (const node of reached) {
      const found = direct.get(node) ?? scan(node)
      for (const reference of found.references) references.add(reference)
      for (const next of found.next) reached.add(next)
    }
    return [...references]
  }
}
