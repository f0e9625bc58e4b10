import { ts } from "ts-morph"
import type { Call } from "./site.ts"

const commentsBefore = (node: ts.Node): Array<string> => {
  const { text } = node.getSourceFile()
  return (ts.getLeadingCommentRanges(text, node.pos) ?? []).map(({ end, pos }) => text.slice(pos, end))
}

const searched = new WeakMap<ts.SourceFile, boolean>()

/** Most files have none, and reading all the documentation around each site is not cheap. */
const hasIgnoreComments = (source: ts.SourceFile): boolean =>
  searched.get(source) ?? searched.set(source, source.text.includes("dual-codemod-ignore")).get(source)!

/** What the `dual-codemod-ignore` comments on `node`, or on anything around it, ask for. */
export const ignoredRules = (node: ts.Node): Call["ignored"] => {
  const rules: Array<string> = []
  if (!hasIgnoreComments(node.getSourceFile())) return rules
  for (let holder = node; !ts.isSourceFile(holder); holder = holder.parent) {
    for (const comment of commentsBefore(holder)) {
      const match = /^[/*\s]+dual-codemod-ignore(?![\w-])(.*?)(?:\s--.*|\*\/)?$/m.exec(comment)
      if (!match) continue
      const named = match[1]!.match(/[\w-]+/g)
      if (!named) return "all"
      rules.push(...named)
    }
  }
  return rules
}

/** Where the `@` stands in each comment that hides errors. */
export const suppressions = (
  source: ts.SourceFile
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
