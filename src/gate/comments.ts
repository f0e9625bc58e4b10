import { ts } from "ts-morph"
import type { ModuleIndex } from "../modules/module-index.ts"
import { editsOf, type Rewrite } from "../rewrite/rewrite.ts"
import { readLintComments } from "../sites/lint-comments.ts"
import { annotationNodes } from "../sites/references.ts"
import { parsePlain } from "../syntax/parse.ts"
import { commentsWith, forEachDescendant } from "../syntax/traverse.ts"
import { added } from "../text/added.ts"
import { applyEdits, type Edit, overlaps, slice, sortEdits, type Span, touchesAny } from "../text/edit.ts"
import { lineEnd, lineStart } from "../text/lines.ts"
import { wordsIn } from "../text/words.ts"
import type { Breakages } from "./breakage.ts"

// Compares the comments of the statements that a rewrite edits, before and after it. The compiler's own comments need
// none of this: where one no longer covers its code, there is a new error.

/** What a comment says, however it is indented. */
export const wordsOfComment = (comment: string): string => comment.replace(/[\s*]+/g, " ")

/** A rewrite drops these, although `Impl` may have the same words. */
const wordsOfAnnotations = (tree: ts.SourceFile): Array<string> => {
  const words: Array<string> = []
  forEachDescendant(tree, (node) => {
    if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node)) return
    words.push(...annotationNodes(node).flatMap((each) => wordsIn(each.getText(tree))))
  })
  return words
}

const read = (file: string, code: string) => {
  const tree = parsePlain(file, code)
  return {
    inAnnotations: wordsOfAnnotations(tree),
    comments: commentsWith(tree, "/").map((span) => wordsOfComment(slice(code, span))),
    lintComments: readLintComments(tree)
      .map((each) => ({ text: wordsOfComment(slice(code, each)), covered: wordsIn(slice(code, each.covers)) }))
  }
}

const lossBetween = (file: string, oldCode: string, newCode: string): string | undefined => {
  const [before, after] = [read(file, oldCode), read(file, newCode)]
  if (added(after.comments, before.comments, String).length > 0) return "a comment would have no place"
  const removed = [
    ...added(wordsIn(newCode), wordsIn(oldCode), String),
    ...added(after.inAnnotations, before.inAnnotations, String)
  ]
  const isStillCovering = ({ covered, text }: typeof before.lintComments[number]) =>
    after.lintComments.some((each) =>
      each.text === text && added([...each.covered, ...removed], covered, String).length === 0
    )
  return before.lintComments.every(isStillCovering) ? undefined : "a lint comment would miss its code"
}

/** The lines of an edit, and all the statements on those. */
const surrounding = ({ outlineOf, textOf }: ModuleIndex, file: string, edit: Edit): Span => {
  const lines = { start: lineStart(textOf(file), edit.start), end: lineEnd(textOf(file), edit.end) }
  const statements = outlineOf(file).statements.filter((each) => overlaps(each, lines))
  return {
    start: Math.min(lines.start, ...statements.map(({ start }) => start)),
    end: lineEnd(textOf(file), Math.max(lines.end, ...statements.map(({ end }) => end)))
  }
}

/** Whether a comment may be on the lines of an edit, or on the line above. */
const mayBeNearComment = (text: string, { end, start }: Edit): boolean =>
  /[/*]/.test(text.slice(lineStart(text, Math.max(0, lineStart(text, start) - 2)), lineEnd(text, end)))

const lossIn = (index: ModuleIndex, file: string, edits: ReadonlyArray<Edit>): string | undefined => {
  const text = index.textOf(file)
  if (!edits.some((edit) => mayBeNearComment(text, edit))) return undefined
  const pieces: Array<Span> = []
  for (const next of sortEdits(edits).map((edit) => surrounding(index, file, edit))) {
    const last = pieces.at(-1)
    if (last && next.start <= last.end) pieces.splice(-1, 1, { start: last.start, end: Math.max(last.end, next.end) })
    else pieces.push(next)
  }
  const editsIn = (piece: Span) => edits.filter(touchesAny([piece]))
  return lossBetween(
    file,
    pieces.map((piece) => slice(text, piece)).join("\n"),
    pieces.map((piece) => applyEdits(text, editsIn(piece), piece)).join("\n")
  )
}

/** The rewrites that lose a comment, or take code from under a lint comment. */
export const commentBreakages = (index: ModuleIndex, rewrites: ReadonlyArray<Rewrite>): Breakages =>
  new Map(rewrites.flatMap((rewrite) => {
    const cause = Array.from(editsOf([rewrite]), ([file, edits]) => lossIn(index, file, edits)).find(Boolean)
    return cause ? [[rewrite, { cause, remedy: "Move that comment", harms: "comments" }]] : []
  }))
