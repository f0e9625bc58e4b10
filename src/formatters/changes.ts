import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { byMessage, filesOf, reasonFor } from "../compiler/diagnostics.ts"
import type { Session } from "../probe/session.ts"
import { added } from "../text/added.ts"
import { trimEdit } from "../text/edit.ts"
import { FileError } from "../workspace/errors.ts"
import { type Change, peek } from "../workspace/source.ts"
import { withoutFailedGroups } from "../workspace/write.ts"
import { format, type Formatter } from "./format.ts"
import { alterationIn } from "./same-code.ts"

/** `addition` is the error for code that the formatter has added, should the compiler have none to explain it. */
const formatChange = Effect.fnUntraced(function*(formatter: Formatter, change: Change) {
  const { source } = change
  const onDisk = peek(source.path)
  const text = yield* format(formatter, source, change.text)
  if (text === change.text) return { change, isReformatted: false, addition: [] }
  const alteration = alterationIn(source.path, source.text, change.text, text)
  const note = alteration && peek(source.path) !== onDisk
    ? " It has also changed the file on disk, as `--write` does."
    : ""
  const error = alteration &&
    new FileError({ path: source.path, message: `the formatter ${alteration.message}${note}` })
  if (error && !alteration.onlyAdds) return yield* error
  const edits = trimEdit(source.text, { start: 0, end: source.text.length, text })
  return { change: { ...change, text, edits }, isReformatted: true, addition: error ? [error] : [] }
})

/** Formats each change, and checks it again. A file that fails either step is dropped, and so stays as it was. */
export const formatChanges = Effect.fnUntraced(
  function*(session: Session, formatter: Formatter, changes: ReadonlyArray<Change>) {
    const results = yield* Effect.forEach(
      changes,
      (change) => Effect.result(formatChange(formatter, change)),
      { concurrency: 4 }
    )
    const outputs = Arr.getSuccesses(results)
    const formatted = outputs.map(({ change }) => change)

    const errorsIn = Effect.fnUntraced(function*(versions: ReadonlyArray<Change>, check: ReadonlyArray<string>) {
      if (check.length === 0) return []
      const texts = new Map([
        ...session.drafter.texts(),
        ...versions.map(({ source, text }) => [source.path, text] as const)
      ])
      return (yield* session.compiler.compile({ roots: session.roots, texts, check })).diagnostics
    })
    const reformatted = outputs.filter(({ isReformatted }) => isReformatted).map(({ change }) => change.source.path)
    const after = yield* errorsIn(formatted, reformatted)
    const broken = added(yield* errorsIn(changes, filesOf(after)), after, byMessage)
    const { errors, changes: left } = withoutFailedGroups(changes, [
      ...Arr.getFailures(results),
      ...broken.map((error) =>
        new FileError({ path: error.file, message: `the formatter's output does not compile: ${reasonFor(error)}` })
      ),
      ...outputs.flatMap(({ addition }) => addition)
    ])
    return { errors, changes: formatted.filter(({ source }) => left.some((each) => each.source === source)) }
  }
)
