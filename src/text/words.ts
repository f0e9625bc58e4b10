import { escape } from "effect/RegExp"

/** Matches any of `names` as a whole word. */
export const wordPattern = (names: Iterable<string>): RegExp =>
  new RegExp(`(?<![\\w$])(?:${[...names].map((each) => escape(each)).join("|")})(?![\\w$])`)
