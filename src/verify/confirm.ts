import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { applyEdits, contains, type Edit, overlaps, positionAfter, positionBefore, slice } from "../rewrite/edit.ts"
import { lineEnd, lineStart } from "../rewrite/lines.ts"
import { wordPattern } from "../sites/mentions.ts"
import type { Site } from "../sites/site.ts"
import { isKeyword, namesIn, withoutComments } from "../sites/type-text.ts"
import { FileError } from "../workspace/errors.ts"
import { peek } from "../workspace/source.ts"
import { added, byPosition, type Diagnostic, reasonFor } from "./checker.ts"
import { backdrops, type EditsByFile, type Session } from "./session.ts"

// Compiles the exact text that would be written, and traces each new error to the rewrite that caused it.

export interface Rewrite {
  readonly site: Site
  readonly edits: ReadonlyArray<Edit>
}

export const editsOf = (rewrites: ReadonlyArray<Rewrite>): EditsByFile =>
  new Map(
    Object.entries(Arr.groupBy(rewrites, ({ site }) => site.file)).map((
      [file, own]
    ) => [file, own.flatMap(({ edits }) => edits)])
  )

/**
 * Where the rewritten statements of a file begin, if no other statement can be affected: the sites are sealed, no
 * comment hides errors in them, and each name that an edit removes is still in use in one of them.
 */
const confinedTo = (rewrites: ReadonlyArray<Rewrite>): Array<number> | undefined => {
  if (rewrites.length === 0 || rewrites.some(({ site }) => site.suppression)) return undefined
  const kept = new Set(
    rewrites.flatMap(({ edits, site }) => namesIn(withoutComments(applyEdits(site.text, edits, site.statement))))
  )
  const losesName = ({ edits, site }: Rewrite) => {
    const { literal } = site.body
    const removed = [literal?.head, site.typeArguments?.dataFirst].flatMap((span) =>
      span && edits.some((edit) => overlaps(edit, span)) ? namesIn(slice(site.text, span)) : []
    )
    const isGlobal = (name: string) => site.references.some((each) => each.name === name && each.from === undefined)
    const isOwn = (name: string) => literal?.typeParameters.some((each) => each.name === name)
    return removed.some((name) => !kept.has(name) && !isKeyword(name) && !isOwn(name) && !isGlobal(name))
  }
  const all = rewrites.flatMap(({ edits }) => edits)
  return rewrites.some(losesName) ? undefined : rewrites.map(({ site }) => positionAfter(all, site.span.start))
}

export interface Inspection {
  /** The errors that `rewrites` add to `files`, at their positions in the original text. */
  readonly newErrors: (
    rewrites: ReadonlyArray<Rewrite>,
    files: ReadonlyArray<string>
  ) => Effect.Effect<Array<Diagnostic>, FileError>
  readonly textOf: (file: string) => string
}

/** Asks for a file's old errors only once it has shown some, which spares a sound project a whole check. */
export const inspect = (session: Session, declarations: boolean): Inspection => {
  const { checker, isThorough, roots, texts } = session
  const old = new Map<string, ReadonlyArray<Diagnostic>>()
  const textsFor = (files: ReadonlyArray<string>, edits: EditsByFile) =>
    new Map([
      ...backdrops(session),
      ...[...new Set([...files, ...edits.keys()])].filter((file) => texts.has(file))
        .map((file) => [file, applyEdits(texts.get(file)!, edits.get(file) ?? [])] as const)
    ])
  return {
    textOf: (file) => texts.get(file) ?? peek(file),
    newErrors: Effect.fnUntraced(function*(rewrites, files) {
      if (files.length === 0) return []
      const edits = editsOf(rewrites)
      const isConfinable = !isThorough && rewrites.every(({ site }) => site.declaration.reach === "site")
      const focus = (file: string) =>
        isConfinable ? confinedTo(rewrites.filter(({ site }) => site.file === file)) : undefined
      const after = yield* checker.examine({ roots, texts: textsFor(files, edits), check: files, focus, declarations })
      const errors = after.diagnostics.map((each) => ({
        ...each,
        position: positionBefore(edits.get(each.file) ?? [], each.position)
      }))
      const unknown = filesOf(errors).filter((file) => !old.has(file))
      if (unknown.length > 0) {
        const before = yield* checker.examine({
          roots,
          texts: textsFor(unknown, new Map()),
          check: unknown,
          declarations
        })
        for (const file of unknown) old.set(file, before.diagnostics.filter((each) => each.file === file))
      }
      return added([...old.values()].flat(), errors, byPosition)
    })
  }
}

export const filesOf = (errors: ReadonlyArray<Diagnostic>): Array<string> => Arr.dedupe(errors.map(({ file }) => file))

const around = (error: Diagnostic, suspects: ReadonlyArray<Rewrite>): Rewrite | undefined => {
  const inFile = suspects.filter(({ site }) => site.file === error.file)
  const inStatement = inFile.filter(({ site }) => contains(site.statement, error.position))
  return inFile.findLast(({ site }) => contains(site.span, error.position)) ??
    (inStatement.length === 1 ? inStatement[0] : undefined)
}

const namedAt = (error: Diagnostic, suspects: ReadonlyArray<Rewrite>, text: string): Rewrite | undefined => {
  const line = text.slice(lineStart(text, error.position), lineEnd(text, error.position))
  const named = suspects.filter(({ site }) => site.declaration.reach !== "site" && wordPattern([site.name]).test(line))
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
  if (suspects.every(({ site }) => site.declaration.reach === "site")) {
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
