import { type Node, type SourceFile, ts } from "ts-morph"
import { characterAt, contains, slice, type Span } from "../text/edit.ts"
import { nodeAt } from "../text/node-at.ts"

// Searches that pass over whole bodies and files. They use the compiler's nodes: to wrap each would double their time.

/** Calls `visit` on `root` and all below it, in source order. `visit` returns false to stay out of a node. */
export const forEachDescendant = (root: ts.Node, visit: (node: ts.Node) => boolean | void): void => {
  const enter = (node: ts.Node): void => {
    if (visit(node) !== false) ts.forEachChild(node, enter)
  }
  enter(root)
}

/** Whether the node, or any below it, passes the test. */
export const someDescendant = ({ compilerNode }: Node, test: (node: ts.Node) => boolean): boolean => {
  const passes = (node: ts.Node): boolean => test(node) || !!ts.forEachChild(node, passes)
  return passes(compilerNode)
}

/** `a` or `a.b.c`, as a value or as a type. */
export const dottedName = (node: ts.Node): string | undefined => {
  if (ts.isIdentifier(node)) return node.text
  if (ts.isQualifiedName(node)) return `${dottedName(node.left)}.${node.right.text}`
  const owner = ts.isPropertyAccessExpression(node) && dottedName(node.expression)
  return owner ? `${owner}.${node.name.text}` : undefined
}

function* positionsOf(text: string, sought: string): Generator<number> {
  for (let at = text.indexOf(sought); at >= 0; at = text.indexOf(sought, at + sought.length)) yield at
}

/** The identifiers that spell `name`. Searching the text is much faster than walking the tree. */
export function* occurrences(source: ts.SourceFile, name: string): Generator<ts.Node> {
  for (const at of positionsOf(source.text, name)) {
    const node = nodeAt<ts.Node>(source, characterAt(at))
    if (ts.isIdentifier(node) && node.text === name && node.end === at + name.length) yield node
  }
}

/** The comments in a piece of a type, or in the space between two. */
export const commentSpansIn = (text: string, { end, start }: Span): Array<Span> => {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, undefined, text, undefined, start, end - start)
  const comments: Array<Span> = []
  for (let kind = scanner.scan(); kind !== ts.SyntaxKind.EndOfFileToken; kind = scanner.scan()) {
    if (kind === ts.SyntaxKind.SingleLineCommentTrivia || kind === ts.SyntaxKind.MultiLineCommentTrivia) {
      comments.push({ start: scanner.getTokenStart(), end: scanner.getTokenEnd() })
    }
  }
  return comments
}

export const commentsIn = (code: string): Array<string> =>
  commentSpansIn(code, { start: 0, end: code.length }).map((span) => slice(code, span))

/** The comments that have `word` in them. */
export const commentsWith = (
  source: ts.SourceFile,
  word: string,
  within = { start: 0, end: source.end }
): Array<Span> =>
  Array.from(positionsOf(slice(source.text, within), word), (offset) => within.start + offset).flatMap((at) => {
    const node = nodeAt<ts.Node>(source, characterAt(at))
    const isInFront = at < node.getStart(source)
    if (ts.isToken(node) && !isInFront) return []
    // Between two children there is only punctuation, such as the `}` that a comment may stand in front of.
    const gap = { start: node.pos, end: isInFront ? node.getStart(source) : node.end }
    ts.forEachChild(node, (child) => {
      if (child.end <= at) gap.start = child.end
      else gap.end = Math.min(gap.end, child.getStart(source))
      return child.end > at
    })
    const comment = commentSpansIn(source.text, gap).find((each) => contains(each, at))
    return comment && source.text.indexOf(word, comment.start) === at ? comment : []
  })

/** Whether a comment starts in the span. Inside a token, such as a string, the same characters start none. */
export const hasComment = (file: SourceFile, span: Span): boolean => {
  const source = file.compilerNode
  return [...positionsOf(slice(source.text, span), "/")].some((offset) => {
    const at = span.start + offset
    if (!"/*".includes(source.text[at + 1]!)) return false
    const node = nodeAt<ts.Node>(source, characterAt(at))
    return !ts.isToken(node) || at < node.getStart(source)
  })
}
