import { type Node, type SourceFile, ts } from "ts-morph"
import { slice, type Span } from "../text/edit.ts"
import type { Call } from "./site.ts"
import { commentsWith } from "./traverse.ts"

export interface IgnoreComment extends Span {
  /** None, for a bare one. */
  readonly rules: ReadonlyArray<string>
}

export const readIgnoreComments = (tree: SourceFile): Array<IgnoreComment> =>
  commentsWith(tree, "dual-codemod-ignore").flatMap((span) => {
    const match = /^[/*\s]+dual-codemod-ignore(?![\w-])(.*?)(?:\s--.*|\*\/)?$/m.exec(slice(tree.getFullText(), span))
    return match ? { ...span, rules: match[1]!.match(/[\w-]+/g) ?? [] } : []
  })

/** Those of a file's comments that stand above `node`, or above anything around it. */
export const commentsAbove = (node: Node, comments: ReadonlyArray<IgnoreComment>): Array<IgnoreComment> => {
  const ranges = comments.length > 0
    ? [node, ...node.getAncestors()].flatMap((holder) => holder.getLeadingCommentRanges())
    : []
  return comments.filter(({ start }) => ranges.some((range) => range.getPos() === start))
}

/** Whether a bare comment asks for something to be left alone altogether. */
export const isIgnored = ({ ignoreComments }: Pick<Call, "ignoreComments">): boolean =>
  ignoreComments.some(({ rules }) => rules.length === 0)

/** Where the `@` stands in each comment that hides errors. */
export const suppressions = (
  { compilerNode: source }: SourceFile
): { readonly lines: Array<number>; readonly file: Array<number> } => {
  // Not in the public types, but only the scanner can tell a comment from a string that looks like one.
  const { commentDirectives = [] } = source as { commentDirectives?: Array<{ range: ts.TextRange }> }
  const header = ts.getLeadingCommentRanges(source.text, 0) ?? []
  const at = (range: ts.TextRange) => source.text.indexOf("@", range.pos)
  return {
    lines: commentDirectives.map(({ range }) => at(range)),
    file: header.filter(({ end, pos }) => /^\/\/\/?\s*@ts-nocheck\b/i.test(source.text.slice(pos, end))).map(at)
  }
}
