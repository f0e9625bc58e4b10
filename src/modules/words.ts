// The searches that choose which files to parse. Each finds a whole word, and may find it where it means nothing.
import { wordPattern } from "../text/words.ts"

/** Leaves out `dual(`, `dual<` and `{ dual, pipe }`, which give the word no other name. */
export const whereRenamed = (names: Iterable<string>): RegExp => {
  const { source } = wordPattern(names)
  return new RegExp(`${source}(?![(<])(?:(?![ \\t]*[,}])|(?<![{,][ \\t]*${source}))`)
}

/** A copy ends in the word, and a rename goes on with `as`. This leaves out a word that its line goes on from otherwise. */
export const whereCopied = (names: Iterable<string>): RegExp =>
  new RegExp(`${wordPattern(names).source}(?![ \\t]*[(<.:=]|[ \\t]+(?!as\\b|satisfies\\b)\\w)`)
