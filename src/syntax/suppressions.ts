// TypeScript's rule for `@ts-ignore`, `@ts-expect-error` and `@ts-nocheck`. Its parser says which comments count.
import type { ts } from "ts-morph"
import { contains, type Span } from "../text/edit.ts"

export interface Suppression {
  /** Where its `@` stands. */
  readonly at: number
  /** The code whose errors it hides. */
  readonly covers: Span
  readonly isForFile: boolean
}

/** Not in the public types. */
interface WithDirectives {
  readonly commentDirectives?: ReadonlyArray<{ readonly range: ts.TextRange }>
  readonly checkJsDirective?: ts.CheckJsDirective
}

/** From the next line to the first that has more than a `//` comment. */
const linesAfter = (tree: ts.SourceFile, position: number): Span => {
  const lineAt = (line: number): Span => ({
    start: tree.getLineStarts()[line] ?? tree.end,
    end: tree.getLineStarts()[line + 1] ?? tree.end
  })
  const isPassedOver = ({ end, start }: Span) => start < tree.end && /^\s*(?:\/\/|$)/.test(tree.text.slice(start, end))
  const first = tree.getLineAndCharacterOfPosition(position).line + 1
  let last = first
  while (isPassedOver(lineAt(last))) last++
  return { start: lineAt(first).start, end: lineAt(last).end }
}

export const suppressionsIn = (tree: ts.SourceFile): Array<Suppression> => {
  const { checkJsDirective: forFile, commentDirectives = [] } = tree as WithDirectives
  const markIn = ({ pos }: ts.TextRange) => tree.text.indexOf("@", pos)
  // The parser lists a comment again each time that it looks ahead across it.
  const ranges = new Map(commentDirectives.map(({ range }) => [range.pos, range]))
  return [
    ...forFile?.enabled === false
      ? [{ at: markIn(forFile), covers: { start: 0, end: tree.end }, isForFile: true }]
      : [],
    ...Array.from(
      ranges.values(),
      (range) => ({ at: markIn(range), covers: linesAfter(tree, range.end), isForFile: false })
    )
  ]
}

export const isSuppressed = (suppressions: ReadonlyArray<Suppression>, position: number): boolean =>
  suppressions.some(({ covers }) => contains(covers, position))

/** For a piece of code, which has no tree. The text stays as long, and nothing in it hides an error. */
export const withoutSuppressions = (code: string): string => code.replace(/@(?=ts-(?:ignore|expect-error))/g, "_")
