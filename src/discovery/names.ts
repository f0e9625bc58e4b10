import { otherNamesIn } from "../modules/aliases.ts"
import type { ModuleIndex } from "../modules/module-index.ts"
import { wordPattern } from "../text/words.ts"
import type { Search } from "./search.ts"

// The names that `dual` may go by. There may be too many: the compiler says what each call means.

export interface Mentions {
  readonly names: ReadonlySet<string>
  /** The files that have one of the names. */
  readonly mentioning: ReadonlySet<string>
  /** The files that export one of them as their default, which has no name to search for. */
  readonly withDefault: ReadonlySet<string>
}

/** Finds the words, and leaves out `dual(`, `dual<` and `{ dual, pipe }`, which give the word no other name. */
const whereRenamed = (names: Iterable<string>): RegExp => {
  const { source } = wordPattern(names)
  return new RegExp(`${source}(?![(<])(?:(?![ \\t]*[,}])|(?<![{,][ \\t]*${source}))`)
}

/** The names that the files give to `dual`, and to those names in turn. */
export const namesOfDual = (index: ModuleIndex, { files, withDual }: Search): Mentions => {
  const found = { names: new Set(["dual"]), mentioning: new Set(withDual), withDefault: new Set<string>() }
  for (let known = 0; known < found.names.size;) {
    known = found.names.size
    const renamed = whereRenamed(found.names)
    for (const file of [...found.mentioning].filter((each) => index.has(each, renamed))) {
      for (const name of otherNamesIn(index.outlineOf(file), found.names)) {
        if (name === "default") found.withDefault.add(file)
        else found.names.add(name)
      }
    }
    const word = wordPattern(found.names)
    for (const file of found.names.size > known ? files : []) if (index.has(file, word)) found.mentioning.add(file)
  }
  return found
}
