import { type Node, type SourceFile, ts } from "ts-morph"
import type { Call } from "./site.ts"

const searched = new WeakMap<SourceFile, boolean>()

/** Most files have none, and reading all the documentation around each site is not cheap. */
const hasIgnoreComments = (file: SourceFile): boolean =>
  searched.get(file) ?? searched.set(file, file.getFullText().includes("dual-codemod-ignore")).get(file)!

/** What the `dual-codemod-ignore` comments on `node`, or on anything around it, ask for. */
export const ignoredRules = (node: Node): Call["ignored"] => {
  if (!hasIgnoreComments(node.getSourceFile())) return []
  const lists = [node, ...node.getAncestors()].flatMap((holder) => holder.getLeadingCommentRanges()).flatMap(
    (comment) => {
      const match = /^[/*\s]+dual-codemod-ignore(?![\w-])(.*?)(?:\s--.*|\*\/)?$/m.exec(comment.getText())
      return match ? [match[1]!.match(/[\w-]+/g)] : []
    }
  )
  return lists.every((list) => list !== null) ? lists.flat() : "all"
}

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
