import { closest, distance } from "fastest-levenshtein"

/** ` Did you mean "x"?`, if one of the `known` words is close enough to be what was meant. */
export const didYouMean = (word: string, known: ReadonlyArray<string>): string => {
  const nearest = closest(word, known)
  return distance(word, nearest) <= Math.max(2, word.length / 2) ? ` Did you mean "${nearest}"?` : ""
}
