import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import { aliasesIn, redeclaredIn, suspectsIn } from "../sites/mentions.ts"
import { wordPattern } from "../text/words.ts"
import type { FileError } from "../workspace/errors.ts"
import { isSourceFile } from "../workspace/files.ts"
import { isInstalled } from "../workspace/packages.ts"
import { type Buffers, skimSource } from "../workspace/source.ts"

export interface Search {
  /** The names that `dual` may go by. */
  readonly names: ReadonlySet<string>
  /** The files that mention one of them. */
  readonly mentioning: ReadonlyArray<string>
  /** The files that seem to have `const f: T = imported.f`, each with those imports. Installed packages do not count. */
  readonly copying: ReadonlyMap<string, ReadonlyArray<string>>
  readonly errors: ReadonlyArray<FileError>
}

/** By the text alone. A file for which this is false needs no run. */
export const mayHaveSites = (file: string, text: string): boolean =>
  isSourceFile(file) && (wordPattern(["dual"]).test(text) || suspectsIn(text).length > 0)

/** The result is copied, since a slice would keep the whole text in memory. */
const copiedModules = (file: string, text: string): Array<string> => {
  const modules = new Set(redeclaredIn(text).flatMap(({ from }) => from ?? []))
  return structuredClone([...modules].filter((from) => !isInstalled(file, from)))
}

/** Narrows the files down by their text alone. It keeps none of it, so memory does not grow with the repository. */
export const search = Effect.fnUntraced(function*(files: ReadonlyArray<string>, buffers: Buffers) {
  const names = new Set(["dual"])
  const mentioning = new Set<string>()
  const copying = new Map<string, ReadonlyArray<string>>()
  const suspected = new Set<string>()
  const errors = new Map<string, FileError>()
  for (let fresh = ["dual"], isFirst = true; fresh.length > 0; isFirst = false) {
    const sought = fresh
    const pattern = wordPattern(fresh)
    const aliases = new Set<string>()
    for (const file of files) {
      const result = skimSource(file, buffers)
      if (Result.isFailure(result)) errors.set(file, result.failure)
      const text = Result.getOrElse(result, () => "")
      const mentions = sought.some((name) => text.includes(name)) && pattern.test(text)
      const suspects = isFirst ? suspectsIn(text) : []
      if (mentions || suspects.length > 0) mentioning.add(file)
      const copied = isFirst ? copiedModules(file, text) : []
      if (copied.length > 0) copying.set(file, copied)
      for (const alias of mentions ? aliasesIn(text, sought) : []) aliases.add(alias)
      for (const suspect of suspects) suspected.add(suspect)
      // Lets Ctrl-C in.
      yield* Effect.yieldNow
    }
    fresh = [...aliases].filter((alias) => !names.has(alias))
    for (const alias of fresh) names.add(alias)
  }
  return {
    names: new Set([...names, ...suspected]),
    mentioning: files.filter((file) => mentioning.has(file)),
    copying,
    errors: [...errors.values()]
  } satisfies Search
})
