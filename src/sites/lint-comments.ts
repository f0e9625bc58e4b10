import type { ts } from "ts-morph"
import { commentsWith } from "../syntax/traverse.ts"
import { slice, type Span } from "../text/edit.ts"
import { lineEnd, lineStart } from "../text/lines.ts"

/** A comment that silences a linter. */
export interface LintComment extends Span {
  /** The code that it silences: one line without its indentation, or else a whole region. */
  readonly covers: Span
  readonly isForLine: boolean
  /** None, for all rules. */
  readonly rules: ReadonlyArray<string>
  /** A comment for the next line has these words in front of its rules, and these behind them. */
  readonly wording: { readonly opening: string; readonly separator: string; readonly reason: string }
}

const forms = [
  {
    pattern: /^((?:es|ox)lint)-(disable-next-line|disable-line|disable|enable)(?![\w-])(.*?)(\s+--.*)?$/,
    next: "disable-next-line",
    separator: ", "
  },
  { pattern: /^(biome)-(ignore-start|ignore-end|ignore)(\s[^:]*)(:.*)?$/, next: "ignore", separator: " " },
  { pattern: /^(deno-lint)-(ignore)(?![\w-])(.*?)(\s+--.*)?$/, next: "ignore", separator: " " }
]

const trimmedLine = (text: string, position: number): Span => {
  const start = lineStart(text, position)
  const line = text.slice(start, lineEnd(text, position))
  return { start: start + line.length - line.trimStart().length, end: start + line.trimEnd().length }
}

/** Comments of several linters may stand above one line. */
const nextCodeLine = (text: string, position: number): Span => {
  const line = trimmedLine(text, lineEnd(text, position) + (text.startsWith("\r\n", lineEnd(text, position)) ? 2 : 1))
  return text.startsWith("//", line.start) ? nextCodeLine(text, line.start) : line
}

export const readLintComments = (tree: ts.SourceFile): Array<LintComment> => {
  const { text } = tree
  const directives = ["lint-disable", "lint-enable", "biome-ignore", "deno-lint-ignore"]
    .flatMap((word) => commentsWith(tree, word)).sort((a, b) => a.start - b.start)
    .flatMap((span) => {
      const content = slice(text, span).replace(/^\/[/*]+|\*\/$/g, "").replace(/\s+/g, " ").trim()
      return forms.flatMap(({ next, pattern, separator }) => {
        const [, tool, action, list = "", reason = ""] = pattern.exec(content) ?? []
        const rules = list.split(/[\s,]+/).filter(Boolean)
        const wording = { opening: `${tool}-${next}`, separator, reason }
        return action ? { ...span, action, isForNext: action === next, rules, wording } : []
      })
    })
  const isEnd = ({ action }: { readonly action: string }) => action === "enable" || action === "ignore-end"
  return directives.filter((each) => !isEnd(each)).map(({ action, isForNext, ...comment }) => {
    if (isForNext) return { ...comment, covers: nextCodeLine(text, comment.end), isForLine: true }
    if (action === "disable-line") return { ...comment, covers: trimmedLine(text, comment.start), isForLine: true }
    const sharesRule = (rules: ReadonlyArray<string>) =>
      rules.length === 0 || rules.some((rule) => comment.rules.length === 0 || comment.rules.includes(rule))
    const end = directives.find((each) => isEnd(each) && each.start > comment.start && sharesRule(each.rules))
    return { ...comment, covers: { start: comment.end, end: end?.start ?? text.length }, isForLine: false }
  })
}
