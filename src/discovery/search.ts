// The first look at the files of a run, for which no parser is loaded.
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import { wordPattern } from "../text/words.ts"
import type { FileError } from "../workspace/errors.ts"
import { isSourceFile } from "../workspace/files.ts"
import { type Buffers, skimSource } from "../workspace/source.ts"

export interface Search {
  /** The files that can be read. */
  readonly files: ReadonlyArray<string>
  /** Those of them that have the word `dual`. */
  readonly withDual: ReadonlyArray<string>
  /** Whether any of them could have a site or a copy. */
  readonly needsParser: boolean
  readonly errors: ReadonlyArray<FileError>
}

const [dual, anImport] = [wordPattern(["dual"]), wordPattern(["import"])]

/** Under another name, a call still has an arity, a predicate over `args`, or `typeof` in its type arguments. */
const ofRenamedCall = wordPattern([..."23456789", "args", "typeof"])

/** By its words alone. A linter makes no run for a file for which this is false. */
export const mayHaveSites = (file: string, text: string): boolean =>
  isSourceFile(file) && (dual.test(text) || anImport.test(text) && ofRenamedCall.test(text))

/** It keeps none of the text, so memory does not grow with the repository. */
export const search = Effect.fnUntraced(function*(all: ReadonlyArray<string>, buffers: Buffers) {
  const [files, withDual, errors]: [Array<string>, Array<string>, Array<FileError>] = [[], [], []]
  let hasImports = false
  for (const file of all) {
    const result = skimSource(file, buffers)
    if (Result.isFailure(result)) errors.push(result.failure)
    else {
      files.push(file)
      if (result.success.includes("dual") && dual.test(result.success)) withDual.push(file)
      hasImports ||= anImport.test(result.success)
    }
    // Lets Ctrl-C in.
    yield* Effect.yieldNow
  }
  return { files, withDual, errors, needsParser: hasImports || withDual.length > 0 } satisfies Search
})
