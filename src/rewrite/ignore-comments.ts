import type { CommentPlace, IgnoreComment } from "../sites/directives.ts"
import { type Edit, insert, slice, type Span } from "../text/edit.ts"
import { beginsLine, indentationAt, lineBreakAt, lineEnd, lineStart } from "../text/lines.ts"

// Edits that add rules to ignore comments, and take them away.

/** Removes the span with the space before it, or with its line if it has that to itself. */
export const commentRemoval = (text: string, { end, start }: Span): Edit => {
  if (!beginsLine(text, start)) return { start: text.slice(0, start).trimEnd().length, end, text: "" }
  const endsLine = text.slice(end, lineEnd(text, end)).trim() === ""
  if (!endsLine) return { start, end: text.length - text.slice(end).trimStart().length, text: "" }
  const nextLine = Math.min(text.length, lineEnd(text, end) + lineBreakAt(text, end).length)
  return { start: lineStart(text, start), end: nextLine, text: "" }
}

/** Has the comment name just these rules. With none it goes, but not the documentation that it may be a part of. */
export const withRules = (text: string, comment: IgnoreComment, rules: ReadonlyArray<string>): Edit => {
  if (rules.length > 0) return { ...comment.list, text: rules.join(", ") }
  const { directive } = comment
  const rest = text.slice(comment.start, directive.start) + text.slice(directive.end, comment.end)
  if (!/[^\s/*]/.test(rest)) return commentRemoval(text, comment)
  const line = { start: lineStart(text, directive.start), end: lineEnd(text, directive.end) }
  const isInnerLine = comment.start < line.start && line.end < comment.end
  return isInnerLine
    ? commentRemoval(text, { ...line, start: line.end - slice(text, line).trimStart().length })
    : commentRemoval(text, directive)
}

export const newComment = (text: string, { start }: CommentPlace, rules: ReadonlyArray<string>): Edit => {
  const nextLine = lineBreakAt(text, start) + indentationAt(text, start)
  const comment = `// dual-codemod-ignore ${rules.join(", ")}${nextLine}`
  // Behind other code, it would be a comment on that.
  return beginsLine(text, start)
    ? insert(start, comment)
    : { start: text.slice(0, start).trimEnd().length, end: start, text: nextLine + comment }
}
