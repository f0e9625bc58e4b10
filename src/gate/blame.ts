import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { byPosition, filesOf, reasonFor } from "../compiler/diagnostics.ts"
import { keepsType, type Rewrite } from "../rewrite/rewrite.ts"
import { added } from "../text/added.ts"
import { contains } from "../text/edit.ts"
import { lineEnd, lineStart } from "../text/lines.ts"
import { wordPattern } from "../text/words.ts"
import { FileError } from "../workspace/errors.ts"
import type { Harm, Inspection } from "./inspection.ts"

// Traces a new error to the rewrite that caused it.

const around = (error: Harm, suspects: ReadonlyArray<Rewrite>): Rewrite | undefined => {
  const inFile = suspects.filter(({ site }) => site.file === error.file)
  const inStatement = inFile.filter(({ site }) => contains(site.statement, error.position))
  return inFile.findLast(({ site }) => contains(site.span, error.position)) ??
    (inStatement.length === 1 ? inStatement[0] : undefined)
}

const namedAt = (error: Harm, suspects: ReadonlyArray<Rewrite>, text: string): Rewrite | undefined => {
  const line = text.slice(lineStart(text, error.position), lineEnd(text, error.position))
  const named = suspects.filter((each) => !keepsType(each) && wordPattern([each.site.name]).test(line))
  return named.length === 1 ? named[0] : undefined
}

/**
 * Finds at least one of the `suspects` that causes some of the `errors`. It tries the cheap ways first: the site around
 * the error, a site that the failing line names, a binary search among those that the failing statement uses, and one
 * among all.
 */
export const blame = Effect.fnUntraced(function*(
  { newErrors, outlineOf, textOf }: Inspection,
  confirmed: ReadonlyArray<Rewrite>,
  suspects: ReadonlyArray<Rewrite>,
  errors: Arr.NonEmptyReadonlyArray<Harm>
) {
  const culprits = (candidates: ReadonlyArray<Harm>, find: (error: Harm) => Rewrite | undefined) =>
    new Map(candidates.toReversed().flatMap((error) => find(error) ? [[find(error)!, error] as const] : []))

  if (suspects.length === 0) {
    const message = `has an error that comes and goes, so no rewrite can be confirmed: ${reasonFor(errors[0])}`
    return yield* new FileError({ path: errors[0].file, message })
  }
  if (suspects.every(keepsType)) {
    const certain = culprits(errors, (error) => around(error, suspects))
    if (certain.size > 0) return certain
  }

  const guess = (error: Harm) =>
    (error.loss ? undefined : namedAt(error, suspects, textOf(error.file))) ?? around(error, suspects)
  const guessed = culprits(errors, guess)
  if (guessed.size > 0) {
    const remaining = yield* newErrors(
      [...confirmed, ...suspects.filter((each) => !guessed.has(each))],
      filesOf(errors)
    )
    const guilty = culprits(added(remaining, errors, byPosition), guess)
    if (guilty.size > 0) return guilty
  }

  /** A binary search for the first rewrite that gives the file a new error. All of them together are known to. */
  const halve = Effect.fnUntraced(function*(among: ReadonlyArray<Rewrite>, shown: Harm) {
    let [innocent, guilty, error] = [0, among.length, shown]
    while (guilty - innocent > 1) {
      const half = (innocent + guilty) >> 1
      const [found] = yield* newErrors([...confirmed, ...among.slice(0, half)], [error.file])
      if (found) [guilty, error] = [half, found]
      else innocent = half
    }
    return [among[guilty - 1]!, error] as const
  })

  const found = new Map<Rewrite, Harm>()
  const statementAt = ({ file, position }: Harm) => outlineOf(file).statements.find((each) => contains(each, position))
  for (const error of Arr.dedupeWith(errors, (a, b) => statementAt(a) === statementAt(b))) {
    const used = new Set([...statementAt(error)?.uses ?? []].flatMap((name) => name.split(".")))
    const among = suspects.filter((each) => !keepsType(each) && used.has(each.site.name))
    if (among.length === 0 || among.some((each) => found.has(each))) continue
    const [shown] = yield* newErrors([...confirmed, ...among], [error.file])
    if (shown) found.set(...yield* halve(among, shown))
  }
  return found.size > 0 ? found : new Map([yield* halve(suspects, errors[0])])
})
