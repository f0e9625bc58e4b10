import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { added, byMessage, filesOf, reasonFor } from "../compiler/diagnostics.ts"
import type { Session } from "../probe/session.ts"
import { trimEdit } from "../text/edit.ts"
import { FileError } from "../workspace/errors.ts"
import { format, type Formatter } from "../workspace/formatter.ts"
import type { Change } from "../workspace/source.ts"
import { withoutFailedGroups } from "../workspace/write.ts"

/** Formats each change, and checks it again. A file that fails either step is dropped, and so stays as it was. */
export const formatChanges = Effect.fnUntraced(
  function*(session: Session, formatter: Formatter, changes: ReadonlyArray<Change>) {
    const results = yield* Effect.forEach(
      changes,
      ({ edits, group, source, text }) =>
        format(formatter, source, text).pipe(
          Effect.map((formatted): Change => ({
            source,
            group,
            text: formatted,
            edits: formatted === text
              ? edits
              : trimEdit(source.text, { start: 0, end: source.text.length, text: formatted })
          })),
          Effect.result
        ),
      { concurrency: 4 }
    )
    const formatted = Arr.getSuccesses(results)

    const errorsIn = Effect.fnUntraced(function*(versions: ReadonlyArray<Change>, check: ReadonlyArray<string>) {
      if (check.length === 0) return []
      const texts = new Map([
        ...session.drafter.texts(),
        ...versions.map(({ source, text }) => [source.path, text] as const)
      ])
      return (yield* session.compiler.compile({ roots: session.roots, texts, check })).diagnostics
    })
    const isReformatted = ({ edits }: Change) => !changes.some((each) => each.edits === edits)
    const after = yield* errorsIn(formatted, formatted.filter(isReformatted).map(({ source }) => source.path))
    const broken = Arr.dedupeWith(
      added(yield* errorsIn(changes, filesOf(after)), after, byMessage),
      (a, b) => a.file === b.file
    )
    const { errors, changes: left } = withoutFailedGroups(changes, [
      ...Arr.getFailures(results),
      ...broken.map((error) =>
        new FileError({ path: error.file, message: `the formatter's output does not compile: ${reasonFor(error)}` })
      )
    ])
    return { errors, changes: formatted.filter(({ source }) => left.some((each) => each.source === source)) }
  }
)
