import * as Effect from "effect/Effect"
import { added, byPosition, type Diagnostic, filesOf } from "../compiler/diagnostics.ts"
import type { ModuleIndex } from "../modules/module-index.ts"
import type { Session } from "../probe/session.ts"
import type { Check } from "../probe/shortcuts.ts"
import { editsOf, type Rewrite } from "../rewrite/rewrite.ts"
import { positionBefore } from "../text/edit.ts"
import type { FileError } from "../workspace/errors.ts"
import { logTime } from "../workspace/log.ts"

// Compiles the rewrites as they would be written, and tells the errors that they add from those that were there.

export interface Inspection extends Pick<ModuleIndex, "outlineOf" | "textOf"> {
  /** The errors that `rewrites` add to `files`, at their positions in the original text. */
  readonly newErrors: (
    rewrites: ReadonlyArray<Rewrite>,
    files: ReadonlyArray<string>
  ) => Effect.Effect<Array<Diagnostic>, FileError>
}

export const inspect = (
  { asksSparingly, compiler, drafter, graph: { index: { outlineOf, textOf } }, roots }: Session,
  declarations: boolean
): Inspection => {
  const check: Check = (compilation) =>
    logTime(
      `check of ${compilation.check.length} files`,
      compiler.compile({ ...compilation, roots, declarations, withPlugins: true })
    )
      .pipe(Effect.map(({ diagnostics }) => diagnostics))
  const errorsAfter = (rewrites: ReadonlyArray<Rewrite>, files: ReadonlyArray<string>) =>
    files.length > 0 ? drafter.errorsAfter(check, rewrites, files) : Effect.succeed([])

  const old = new Map<string, ReadonlyArray<Diagnostic>>()
  return {
    outlineOf,
    textOf,
    newErrors: Effect.fnUntraced(function*(rewrites, files) {
      const edits = editsOf(rewrites)
      const errors = (yield* errorsAfter(rewrites, files))
        .map((each) => ({ ...each, position: positionBefore(edits.get(each.file) ?? [], each.position) }))
      // A file's old errors are asked for only once it has shown some, which spares a sound project a whole check.
      const unknown = (asksSparingly ? filesOf(errors) : files).filter((file) => !old.has(file))
      const before = yield* errorsAfter([], unknown)
      for (const file of unknown) old.set(file, before.filter((each) => each.file === file))
      return added([...old.values()].flat(), errors, byPosition)
    })
  }
}
