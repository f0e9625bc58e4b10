import { type Node, ts } from "ts-morph"
import { syntaxErrors } from "../syntax/parse.ts"
import { indentationAt } from "../text/lines.ts"
import { flatten, withoutLastSemicolons } from "./flatten.ts"
import { type Signature, signaturesOf } from "./signature.ts"
import { type Kind, textOfParts, type Type } from "./type.ts"
import { withSortedUnions } from "./union-order.ts"

// Works on the compiler's nodes: a project's sites have some 300,000 of them in their types.

const { SyntaxKind } = ts

const kinds: Partial<Record<ts.SyntaxKind, Kind>> = {
  [SyntaxKind.QualifiedName]: "qualified",
  [SyntaxKind.TypeReference]: "reference",
  [SyntaxKind.ImportType]: "import",
  [SyntaxKind.TypeQuery]: "query",
  [SyntaxKind.UnionType]: "union",
  [SyntaxKind.IntersectionType]: "intersection",
  [SyntaxKind.ParenthesizedType]: "parenthesized",
  [SyntaxKind.ArrayType]: "array",
  [SyntaxKind.TupleType]: "tuple",
  [SyntaxKind.TypeOperator]: "operator",
  [SyntaxKind.IndexedAccessType]: "indexed",
  [SyntaxKind.ConditionalType]: "conditional",
  [SyntaxKind.InferType]: "infer",
  [SyntaxKind.TypePredicate]: "predicate",
  [SyntaxKind.TypeLiteral]: "object",
  [SyntaxKind.MappedType]: "mapped",
  [SyntaxKind.PropertySignature]: "member",
  [SyntaxKind.MethodSignature]: "member",
  [SyntaxKind.IndexSignature]: "member",
  [SyntaxKind.ConstructSignature]: "member",
  [SyntaxKind.GetAccessor]: "member",
  [SyntaxKind.SetAccessor]: "member",
  [SyntaxKind.CallSignature]: "call",
  [SyntaxKind.FunctionType]: "function",
  [SyntaxKind.ConstructorType]: "function",
  [SyntaxKind.Parameter]: "parameter",
  [SyntaxKind.TypeParameter]: "type-parameter",
  [SyntaxKind.ObjectBindingPattern]: "label",
  [SyntaxKind.ArrayBindingPattern]: "label",
  [SyntaxKind.ThisType]: "keyword",
  [SyntaxKind.StringLiteral]: "literal",
  [SyntaxKind.NumericLiteral]: "literal",
  [SyntaxKind.LiteralType]: "literal",
  [SyntaxKind.TemplateHead]: "literal",
  [SyntaxKind.TemplateMiddle]: "literal",
  [SyntaxKind.TemplateTail]: "literal"
}

const leaves: ReadonlySet<Kind> = new Set(["name", "value", "label", "keyword", "literal"])

/** Nothing for punctuation and modifiers, which stay part of the text between the children. */
const kindOf = (node: ts.Node): Kind | undefined => {
  const { parent } = node
  if (ts.isTypeQueryNode(parent) && parent.exprName === node || ts.isComputedPropertyName(parent)) return "value"
  if (ts.isImportTypeNode(parent) && parent.qualifier === node) return "label"
  if (ts.isIdentifier(node)) {
    if (ts.isTypePredicateNode(parent)) return "value"
    const isName = ts.isTypeReferenceNode(parent) || ts.isTypeParameterDeclaration(parent) ||
      ts.isQualifiedName(parent) && parent.left === node
    return isName ? "name" : "label"
  }
  if (ts.isLiteralTypeNode(node) && node.literal.kind === SyntaxKind.NullKeyword) return "keyword"
  return kinds[node.kind] ?? (!ts.isToken(node) ? "other" : ts.isTypeNode(node) ? "keyword" : undefined)
}

const comments = /(?<=\n)[ \t]*(?:\/\/.*|\/\*(?:(?!\*\/)[^])*\*\/[ \t]*)\n|[ \t]*\/\/.*|\/\*[^]*?\*\/ ?/g

/** Text that has no literal in it, without comments, and without the indentation of the line at `from`. */
const gapAt = (source: string, start: number, end: number, from: number): string => {
  const gap = source.slice(start, end)
  if (!/[\r\n/]/.test(gap)) return gap
  return gap.replace(/\r\n?/g, "\n").replace(comments, "").replaceAll(`\n${indentationAt(source, from)}`, "\n")
}

const leadOf = (source: string, node: ts.Node, start: number): string | undefined => {
  const gap = start - node.pos > 0 ? gapAt(source, node.pos, start, node.pos) : ""
  return gap.includes("\n") ? gap.slice(gap.indexOf("\n")) : undefined
}

const read = (file: ts.SourceFile, node: ts.Node, kind: Kind, mayHang: boolean): Type => {
  const { text: source } = file
  const start = node.getStart(file)
  const lead = mayHang ? leadOf(source, node, start) : undefined
  if (ts.isTypeReferenceNode(node) && !node.typeArguments) {
    return { ...read(file, node.typeName, kindOf(node.typeName)!, false), lead }
  }
  // The separator after a member belongs to the object type.
  const end = (kind === "member" || kind === "call") && ";,".includes(source[node.end - 1]!) ? node.end - 1 : node.end
  const span = { start, end }
  if (leaves.has(kind)) return { kind, text: source.slice(start, end), parts: [], lead, span }

  const parts: Array<Type | string> = []
  let at = start
  ts.forEachChild(node, (child) => {
    const childKind = kindOf(child)
    if (!childKind) return
    const type = read(file, child, childKind, (node as ts.ParameterDeclaration).type === child)
    if (type.span!.start > at) parts.push(gapAt(source, at, type.span!.start, start))
    parts.push(type)
    at = type.span!.end
  })
  if (end > at) parts.push(gapAt(source, at, end, start))
  return { kind, text: textOfParts(parts), parts, lead, span }
}

/** Reads a type, a type parameter or a member. */
export const readType = (node: Node): Type => {
  const { compilerNode } = node
  return read(compilerNode.getSourceFile(), compilerNode, kindOf(compilerNode) ?? "other", true)
}

const withoutSpans = ({ kind, parts, text }: Type): Type => ({
  kind,
  text,
  parts: parts.map((part) => typeof part === "string" ? part : withoutSpans(part))
})

/**
 * Reads a type that the checker has printed. There is none where it has cut the text short. TypeScript 5 and 6 print a
 * union's members in the order in which they met them. Left so, a rewrite would depend on which files were in the run.
 */
export const parseType = (text: string): Type | undefined => {
  const file = ts.createSourceFile("type.ts", `type T = ${text}`, ts.ScriptTarget.Latest, true)
  const [alias] = file.statements
  return alias && ts.isTypeAliasDeclaration(alias) && syntaxErrors(file).length === 0
    ? withSortedUnions(
      withoutSpans(withoutLastSemicolons(flatten(read(file, alias.type, kindOf(alias.type) ?? "other", false))))
    )
    : undefined
}

const mostShared = 10_000

const shared = new Map<string, Type | undefined>()

/** The same for a text that many sites have, such as what `Effect` stands for. All who ask get one tree. */
export const parseShared = (text: string): Type | undefined => {
  if (shared.size === mostShared) shared.clear()
  if (!shared.has(text)) shared.set(text, parseType(text))
  return shared.get(text)
}

/** Reads a signature as the checker prints it: `<A>(self: A): B`. */
export const parseSignature = (text: string): Signature | undefined => {
  const type = parseType(`{ ${text} }`)
  return type && signaturesOf(type)?.[0]
}
