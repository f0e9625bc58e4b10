import { Node, type SourceFile, ts } from "ts-morph"
import { suppressionsIn } from "../syntax/suppressions.ts"
import { commentsWith } from "../syntax/traverse.ts"
import { contains, slice, type Span } from "../text/edit.ts"
import { beginsLine } from "../text/lines.ts"
import { oncePer } from "../text/remembering.ts"
import { readLintComments } from "./lint-comments.ts"

export interface IgnoreComment extends Span {
  /** None, for a bare one. */
  readonly rules: ReadonlyArray<string>
  /** From the first of them to the last. */
  readonly list: Span
  /** From `dual-codemod-ignore` to the end of its free text. */
  readonly directive: Span
}

/** Without its first letter, which a linter may have capitalised. */
export const ignoreWord = "ual-codemod-ignore"

export const readIgnoreComments = (tree: SourceFile): Array<IgnoreComment> =>
  commentsWith(tree.compilerNode, ignoreWord).flatMap((span) => {
    const match = /^[/*\s]+([dD]ual-codemod-ignore(?![\w-])\s*?(\S.*?)??(?:\s+--.*?)?)\s*?(?:\*\/)?$/dm
      .exec(slice(tree.getFullText(), span))
    if (!match) return []
    const spanOf = ([start, end]: readonly [number, number]) => ({ start: span.start + start, end: span.start + end })
    const [, directive, list] = match.indices!
    return {
      ...span,
      rules: match[2]?.match(/[\w-]+/g) ?? [],
      list: spanOf(list ?? directive!),
      directive: spanOf(directive!)
    }
  })

/** Where the rules to ignore in a statement are written. */
export interface CommentPlace {
  /** Before the comments that stand right above it, since documentation and other tools' directives must stay there. */
  readonly start: number
  /** The ignore comment that it has already. */
  readonly existing: IgnoreComment | undefined
}

/** Where the comments begin that stand right above a node, or else the node. */
export const startOfAdjacentComments = (node: Node): number => {
  const text = node.getSourceFile().getFullText()
  const isAdjacent = (end: number, next: number) => text.slice(end, next).split("\n").length <= 2
  return (ts.getLeadingCommentRanges(text, node.getPos()) ?? [])
    .reduceRight((start, { end, pos }) => isAdjacent(end, start) ? pos : start, node.getStart())
}

const coveredLinesIn = oncePer((tree: ts.SourceFile): Array<Span> =>
  [
    ...suppressionsIn(tree).filter(({ isForFile }) => !isForFile),
    ...readLintComments(tree).filter(({ isForLine }) => isForLine)
  ].map(({ covers }) => covers)
)

/** A new comment would break the line of a statement that does not begin it. Another comment may need that line whole. */
const withItsLine = (statement: Node): Node => {
  const tree = statement.getSourceFile().compilerNode
  const start = statement.getStart()
  if (beginsLine(tree.text, start) || !coveredLinesIn(tree).some((each) => contains(each, start))) return statement
  return statement.getFirstAncestor((each) => !Node.isSourceFile(each) && beginsLine(tree.text, each.getStart())) ??
    statement
}

export const commentPlaceOf = (statement: Node, comments: ReadonlyArray<IgnoreComment>): CommentPlace => {
  const holder = withItsLine(statement)
  const ranges = ts.getLeadingCommentRanges(holder.getSourceFile().getFullText(), holder.getPos()) ?? []
  return {
    start: startOfAdjacentComments(holder),
    existing: comments.findLast(({ rules, start }) => rules.length > 0 && ranges.some(({ pos }) => pos === start))
  }
}

/** Those of a file's comments that stand above `node`, or above anything around it. */
export const commentsAbove = (node: Node, comments: ReadonlyArray<IgnoreComment>): Array<IgnoreComment> => {
  const ranges = comments.length > 0
    ? [node, ...node.getAncestors()].flatMap((holder) => holder.getLeadingCommentRanges())
    : []
  return comments.filter(({ start }) => ranges.some((range) => range.getPos() === start))
}

/** What a comment names to keep a plain function as it is. A bare one does that too. */
export const makeDualName = "make-dual"

/** Whether a statement declares a function that `--make-dual` could convert, also inside a call such as `Effect.fn`. */
const declaresFunction = (statement: ts.Statement, { statements }: ts.SourceFile): boolean => {
  const hasTwoParameters = (node: ts.Node | undefined) =>
    !!node && ts.isFunctionLike(node) && node.parameters.length > 1
  if (ts.isFunctionDeclaration(statement)) {
    return statements.some((each) =>
      ts.isFunctionDeclaration(each) && each.name?.text === statement.name?.text && hasTwoParameters(each)
    )
  }
  const { initializer, type } = ts.isVariableStatement(statement) && statement.declarationList.declarations[0] || {}
  const code = initializer && ts.isCallExpression(initializer) ? initializer.arguments[0] : initializer
  return !!code && ts.isFunctionLike(code) && [code, type].some(hasTwoParameters)
}

/** The comments that keep a function plain, each with the start of that function. */
export const plainKeepers = ({ compilerNode: tree }: SourceFile, comments: ReadonlyArray<IgnoreComment>) =>
  new Map(
    comments.filter(({ rules }) => rules.length === 0 || rules.includes(makeDualName)).flatMap((comment) => {
      const statement = tree.statements.find((each) => each.pos <= comment.start && comment.end <= each.getStart())
      const isAbove = statement && (statement.pos === 0 || beginsLine(tree.text, comment.start))
      return isAbove && declaresFunction(statement, tree) ? [[comment, statement.getStart()] as const] : []
    })
  )

/** Whether a bare comment asks for something to be left alone altogether. */
export const isIgnored = ({ ignoreComments }: { readonly ignoreComments: ReadonlyArray<IgnoreComment> }): boolean =>
  ignoreComments.some(({ rules }) => rules.length === 0)
