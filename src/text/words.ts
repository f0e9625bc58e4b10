import { escape } from "effect/RegExp"

/** Matches any of `names` as a whole word. */
export const wordPattern = (names: Iterable<string>): RegExp =>
  new RegExp(`(?<![\\w$])(?:${[...names].map((each) => escape(each)).join("|")})(?![\\w$])`)

export const wordsIn = (code: string): Array<string> => code.match(/[\p{ID_Continue}$]+/gu) ?? []
