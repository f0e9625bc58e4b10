import type * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { contains } from "../rewrite/edit.ts"
import { lineEnd, lineStart } from "../rewrite/lines.ts"
import { wordPattern } from "../sites/mentions.ts"
import { FileError } from "../workspace/errors.ts"
import { added, byPosition, type Diagnostic, filesOf, reasonFor } from "./checker.ts"
import type { Inspection } from "./confirm.ts"
import { isSealed, type Rewrite } from "./rewrites.ts"

// Traces a new error to the rewrite that caused it.

const around = (error: Diagnostic, suspects: ReadonlyArray<Rewrite>): Rewrite | undefined => {
  const inFile = suspects.filter(({ site }) => site.file === error.file)
  const inStatement = inFile.filter(({ site }) => contains(site.statement, error.position))
  return inFile.findLast(({ site }) => contains(site.span, error.position)) ??
    (inStatement.length === 1 ? inStatement[0] : undefined)
}

const namedAt = (error: Diagnostic, suspects: ReadonlyArray<Rewrite>, text: string): Rewrite | undefined => {
  const line = text.slice(lineStart(text, error.position), lineEnd(text, error.position))
  const named = suspects.filter((each) => !isSealed(each) && wordPattern([each.site.name]).test(line))
  return named.length === 1 ? named[0] : undefined
}

/**
 * Finds at least one of the `suspects` that causes some of the `errors`. The type of a sealed site does not change, so
 * an error inside one is its own. For the others, a guess by name is put to the test; failing that, they are halved.
 */
export const blame = Effect.fnUntraced(function*(
  { newErrors, textOf }: Inspection,
  settled: ReadonlyArray<Rewrite>,
  suspects: ReadonlyArray<Rewrite>,
  errors: Arr.NonEmptyReadonlyArray<Diagnostic>
) {
  const culprits = (candidates: ReadonlyArray<Diagnostic>, find: (error: Diagnostic) => Rewrite | undefined) =>
    new Map(candidates.toReversed().flatMap((error) => find(error) ? [[find(error)!, error] as const] : []))

  if (suspects.length === 0) {
    const message = `has an error that comes and goes, so no rewrite can be confirmed: ${reasonFor(errors[0])}`
    return yield* new FileError({ path: errors[0].file, message })
  }
  if (suspects.every(isSealed)) {
    const certain = culprits(errors, (error) => around(error, suspects))
    if (certain.size > 0) return certain
  }

  const guess = (error: Diagnostic) => namedAt(error, suspects, textOf(error.file)) ?? around(error, suspects)
  const guessed = culprits(errors, guess)
  if (guessed.size > 0) {
    const remaining = yield* newErrors([...settled, ...suspects.filter((each) => !guessed.has(each))], filesOf(errors))
    const confirmed = culprits(added(remaining, errors, byPosition), guess)
    if (confirmed.size > 0) return confirmed
  }

  let [innocent, guilty, error] = [0, suspects.length, errors[0]]
  while (guilty - innocent > 1) {
    const half = (innocent + guilty) >> 1
    const [found] = yield* newErrors([...settled, ...suspects.slice(0, half)], [error.file])
    if (found) [guilty, error] = [half, found]
    else innocent = half
  }
  return new Map([[suspects[guilty - 1]!, error]])
})
