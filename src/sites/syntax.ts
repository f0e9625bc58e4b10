import { ts } from "ts-morph"
import { bisect } from "../rewrite/bisect.ts"
import type { Span } from "../rewrite/edit.ts"

/** Three times as fast as the parser's own way. */
const linkParents = (source: ts.SourceFile): ts.SourceFile => {
  const pending: Array<ts.Node> = []
  let parent: ts.Node | undefined = source
  const adopt = (child: { parent: ts.Node }) => {
    child.parent = parent!
    pending.push(child as ts.Node)
  }
  for (; parent; parent = pending.pop()) ts.forEachChild(parent, adopt)
  return source
}

/** Without JSDoc, which is most of the text in an Effect module and none of its types. */
export const parse = (file: string, text: string): ts.SourceFile =>
  linkParents(
    ts.createSourceFile(file, text, {
      languageVersion: ts.ScriptTarget.Latest,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone
    })
  )

export const syntaxErrors = (source: ts.SourceFile): ReadonlyArray<ts.DiagnosticWithLocation> =>
  // Not in the public types; the public way is to build a whole program around the file.
  (source as unknown as { parseDiagnostics: Array<ts.DiagnosticWithLocation> }).parseDiagnostics

export const spanOf = (node: ts.Node): Span => ({ start: node.getStart(), end: node.end })

/** Calls `visit` on `root` and all below it, in source order. `visit` returns false to stay out of a node. */
export const forEachDescendant = (root: ts.Node, visit: (node: ts.Node) => boolean | void): void => {
  const enter = (node: ts.Node): void => {
    if (visit(node) !== false) ts.forEachChild(node, enter)
  }
  enter(root)
}

/** The innermost node that the character at `position` belongs to. The comments before a token count as its own. */
const nodeAt = (root: ts.Node, position: number): ts.Node => {
  const covering = (node: ts.Node) => node.pos <= position && position < node.end ? node : undefined
  const inList = (nodes: ReadonlyArray<ts.Node>) => {
    const node = nodes[bisect(nodes, ({ end }) => end <= position)]
    return node && covering(node)
  }
  const child = ts.forEachChild(root, covering, inList)
  return child ? nodeAt(child, position) : root
}

/** The identifiers that spell `name`. Searching the text is much faster than walking the tree. */
export function* occurrences(source: ts.SourceFile, name: string): Generator<ts.Node> {
  for (let at = source.text.indexOf(name); at >= 0; at = source.text.indexOf(name, at + name.length)) {
    const node = nodeAt(source, at)
    if (ts.isIdentifier(node) && node.text === name && node.end === at + name.length) yield node
  }
}

export const unwrap = (node: ts.Expression): ts.Expression =>
  ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) ? unwrap(node.expression) : node

/** `a`, `a.b.c` or `this.a`: what `typeof` can refer to. */
export const entityName = (node: ts.Node): string | undefined => {
  if (ts.isIdentifier(node)) return node.text
  if (node.kind === ts.SyntaxKind.ThisKeyword) return "this"
  if (!ts.isPropertyAccessExpression(node) || node.questionDotToken) return undefined
  const owner = entityName(node.expression)
  return owner && `${owner}.${node.name.text}`
}

/** The last name in `a` or `a.b`. */
export const lastName = (node: ts.Node): ts.MemberName | undefined =>
  ts.isIdentifier(node) ? node : ts.isPropertyAccessExpression(node) ? node.name : undefined

export const isFunctionLiteral = (node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression =>
  ts.isArrowFunction(node) || ts.isFunctionExpression(node)

export const hasModifier = (node: ts.Node, kind: ts.ModifierSyntaxKind): boolean =>
  ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false)
