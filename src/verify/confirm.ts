import * as Effect from "effect/Effect"
import { applyEdits, positionBefore } from "../rewrite/edit.ts"
import type { FileError } from "../workspace/errors.ts"
import { peek } from "../workspace/source.ts"
import { added, byPosition, type Diagnostic, filesOf } from "./checker.ts"
import { type Excerpt, excerptOf, isTelling } from "./excerpt.ts"
import { byFile, editsOf, isSealed, type Rewrite } from "./rewrites.ts"
import { backdrops, type Session } from "./session.ts"

// Compiles the rewrites as they would be written, and tells the errors that they add from those that were there.

export interface Inspection {
  /** The errors that `rewrites` add to `files`, at their positions in the original text. */
  readonly newErrors: (
    rewrites: ReadonlyArray<Rewrite>,
    files: ReadonlyArray<string>
  ) => Effect.Effect<Array<Diagnostic>, FileError>
  readonly textOf: (file: string) => string
}

type Excerpts = ReadonlyMap<string, Excerpt>

const excerptsFor = (session: Session, rewrites: ReadonlyArray<Rewrite>, files: ReadonlyArray<string>): Excerpts => {
  const grouped = byFile(session.isThorough || !rewrites.every(isSealed) ? [] : rewrites)
  return new Map(files.flatMap((file) => {
    const excerpt = grouped.has(file) && excerptOf(session.modules.get(file)!, grouped.get(file)!)
    return excerpt ? [[file, excerpt] as const] : []
  }))
}

export const inspect = (session: Session, declarations: boolean): Inspection => {
  const { checker, isThorough, roots, staged, texts } = session

  const errorsIn = Effect.fnUntraced(
    function*(check: ReadonlyArray<string>, rewrites: ReadonlyArray<Rewrite>, excerpts: Excerpts = new Map()) {
      if (check.length === 0) return []
      const edits = editsOf(rewrites)
      // In a file that is not checked, only a rewrite that changes a type can matter.
      const visible = rewrites.filter((each) => isThorough || !isSealed(each)).map(({ site }) => site.file)
      const rewritten = [...new Set([...check, ...visible])].filter((file) => texts.has(file)).map((file) =>
        [file, excerpts.get(file)?.text ?? applyEdits(texts.get(file)!, edits.get(file) ?? [])] as const
      )
      const { diagnostics } = yield* checker.examine({
        roots,
        texts: new Map([...backdrops(session), ...rewritten]),
        check,
        focus: (file) => excerpts.get(file)?.calls.map(({ start }) => start),
        declarations
      })
      const errors = diagnostics.filter((each) => !excerpts.has(each.file) || isTelling(excerpts.get(each.file)!, each))
      // Later rounds leave these texts in place, unless a rewrite in them changes a type or may yet be withdrawn.
      const unfit = new Set([...visible, ...filesOf(errors)])
      for (const [file, text] of rewritten) if (session.modules.has(file) && !unfit.has(file)) staged.set(file, text)
      return errors
    }
  )

  /** An excerpt can clear a file. Only the whole text can tell what its errors are. */
  const errorsAfter = Effect.fnUntraced(function*(rewrites: ReadonlyArray<Rewrite>, files: ReadonlyArray<string>) {
    const excerpts = excerptsFor(session, rewrites, files)
    const found = yield* errorsIn(files, rewrites, excerpts)
    const doubted = yield* errorsIn(filesOf(found).filter((file) => excerpts.has(file)), rewrites)
    const edits = editsOf(rewrites)
    return [...found.filter(({ file }) => !excerpts.has(file)), ...doubted]
      .map((each) => ({ ...each, position: positionBefore(edits.get(each.file) ?? [], each.position) }))
  })

  const old = new Map<string, ReadonlyArray<Diagnostic>>()
  return {
    textOf: (file) => texts.get(file) ?? peek(file),
    newErrors: Effect.fnUntraced(function*(rewrites, files) {
      const errors = yield* errorsAfter(rewrites, files)
      // A file's old errors are asked for only once it has shown some, which spares a sound project a whole check.
      const unknown = filesOf(errors).filter((file) => !old.has(file))
      const before = yield* errorsIn(unknown, [])
      for (const file of unknown) old.set(file, before.filter((each) => each.file === file))
      return added([...old.values()].flat(), errors, byPosition)
    })
  }
}
