import * as Effect from "effect/Effect"
import { filesOf } from "../compiler/diagnostics.ts"
import type { Check, Drafter } from "../probe/shortcuts.ts"
import { editsOf, keepsType, type Rewrite } from "../rewrite/rewrite.ts"
import { applyEdits } from "../text/edit.ts"
import { type Excerpts, excerptsOf, isTelling } from "./excerpt.ts"
import type { SentTexts } from "./sent-texts.ts"

/** Has rewrites checked in excerpts, among short texts of all other files. */
export const inExcerpts = (sent: SentTexts): Drafter["errorsAfter"] => {
  const { fullTexts, modules, steadyDraftsOf } = sent
  const errorsIn = Effect.fnUntraced(
    function*(check: Check, rewrites: ReadonlyArray<Rewrite>, files: ReadonlyArray<string>, excerpts: Excerpts) {
      const edits = editsOf(rewrites)
      // In a file that is not checked, only a rewrite that changes a type can matter.
      const retyped = [...editsOf(rewrites.filter((each) => !keepsType(each))).keys()]
      const textOf = (file: string) =>
        files.includes(file)
          ? excerpts.get(file)?.text ?? applyEdits(fullTexts.get(file)!, edits.get(file) ?? [])
          : steadyDraftsOf(modules.get(file)!)([], edits.get(file)!).text
      const rewritten = [...new Set([...files, ...retyped])].filter((file) => fullTexts.has(file))
        .map((file) => ({ file, text: textOf(file) }))
      const diagnostics = yield* check({
        texts: sent.with(rewritten),
        check: files,
        focus: new Map(Array.from(excerpts, ([file, { calls }]) => [file, calls.map(({ start }) => start)]))
      })
      const errors = diagnostics.filter((each) => !excerpts.has(each.file) || isTelling(excerpts.get(each.file)!, each))
      // A rewrite that changes a type, or causes an error, may yet be withdrawn.
      const unsettled = new Set([...retyped, ...filesOf(errors)])
      sent.keep(rewritten.filter(({ file }) => modules.has(file) && !unsettled.has(file)))
      return errors
    }
  )

  // An excerpt without errors shows that its file has no new ones. One with errors is checked again, whole.
  return Effect.fnUntraced(function*(check, rewrites, files) {
    const excerpts = excerptsOf(modules, rewrites, files)
    const found = yield* errorsIn(check, rewrites, files, excerpts)
    const doubted = filesOf(found).filter((file) => excerpts.has(file))
    return [
      ...found.filter(({ file }) => !excerpts.has(file)),
      ...doubted.length > 0 ? yield* errorsIn(check, rewrites, doubted, new Map()) : []
    ]
  })
}
