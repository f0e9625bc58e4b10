import * as Effect from "effect/Effect"
import { filesOf } from "../compiler/diagnostics.ts"
import type { Draft } from "../probe/draft.ts"
import type { Question } from "../probe/inquiry.ts"
import type { Check, Drafter, Look, Shortcuts } from "../probe/shortcuts.ts"
import { type EditsByFile, editsOf, keepsType, type Rewrite } from "../rewrite/rewrite.ts"
import type { Module } from "../sites/module.ts"
import { applyEdits } from "../text/edit.ts"
import { remembering } from "../text/remembering.ts"
import { type Excerpts, excerptsOf, isTelling } from "./excerpt.ts"
import { shortDraft, steadyDrafts } from "./module-drafts.ts"
import { outlineOf } from "./outline.ts"
import { draftGuest, draftProbeFile, probeFilePath } from "./probe-file.ts"

const focused = (draft: Draft): Draft => ({
  ...draft,
  focus: Array.from(draft.places).flatMap(([{ kind }, [first]]) => kind === "probe" ? first!.start : [])
})

export const drafter: Shortcuts["drafter"] = (modules, fullTexts, { takesGuests }) => {
  const ownFiles = [...modules.values()].filter((each) => !takesGuests && outlineOf(each).topLevel)
    .map(({ source }) => probeFilePath(source.path))
  const steadyDraftsOf = remembering(steadyDrafts)
  /** Sending a file's last text again saves the compiler from parsing it. Each of these has the file's own types. */
  const lastSent = new Map(ownFiles.map((file) => [file, "export {}"]))
  const texts = (): Map<string, string> => {
    for (const [file, module] of modules) {
      if (!lastSent.has(file)) lastSent.set(file, steadyDraftsOf(module)([], []).text)
    }
    return new Map([...fullTexts, ...lastSent])
  }

  const isInPlace = (module: Module, question: Question): boolean =>
    question.kind === "probe" && !(question.isTopLevel && (takesGuests || outlineOf(module).topLevel))

  const lookFor = (questions: Iterable<readonly [Module, ReadonlyArray<Question>]>, edits: EditsByFile): Look => {
    const drafts: Array<Draft> = []
    const current = texts()
    for (const [module, own] of questions) {
      const { path: file } = module.source
      const outside = own.filter((each) => each.kind === "probe" && !isInPlace(module, each))
      const inside = own.filter((each) => each.kind !== "probe" || isInPlace(module, each))
      if (inside.length > 0 || edits.has(file)) {
        const isProbed = inside.some(({ kind }) => kind === "probe")
        const ownEdits = edits.get(file) ?? []
        const draft = isProbed ? shortDraft(module, inside, ownEdits) : steadyDraftsOf(module)(inside, ownEdits)
        if (!edits.has(file) && !(isProbed && takesGuests)) lastSent.set(file, draft.text)
        current.set(file, draft.text)
        drafts.push(focused(draft))
      }
      if (outside.length === 0) continue
      if (takesGuests) drafts.push(draftGuest(module, outside))
      else {
        const probeFile = draftProbeFile(module, outside)
        lastSent.set(probeFile.file, probeFile.text)
        current.set(probeFile.file, probeFile.text).set(file, current.get(file) + probeFile.exports)
        drafts.push(focused(probeFile))
      }
    }
    return { drafts, texts: current }
  }

  /** A probe in place changes its module. In a look of its own, it does not cost the guests their checker. */
  const forQuestions: Drafter["forQuestions"] = (questions, edits) => {
    if (!takesGuests) return [lookFor(questions, edits)]
    return [false, true].flatMap((isAside) => {
      const part = Array.from(
        questions,
        ([module, own]) => [module, own.filter((each) => isInPlace(module, each) === isAside)] as const
      )
      return part.some(([, own]) => own.length > 0) ? { ...lookFor(part, edits), isAside } : []
    })
  }

  const errorsIn = Effect.fnUntraced(
    function*(
      check: Check,
      rewrites: ReadonlyArray<Rewrite>,
      files: ReadonlyArray<string>,
      excerpts: Excerpts = new Map()
    ) {
      const edits = editsOf(rewrites)
      // In a file that is not checked, only a rewrite that changes a type can matter.
      const retyped = [...editsOf(rewrites.filter((each) => !keepsType(each))).keys()]
      const rewritten = [...new Set([...files, ...retyped])].filter((file) => fullTexts.has(file)).map((file) =>
        [file, excerpts.get(file)?.text ?? applyEdits(fullTexts.get(file)!, edits.get(file) ?? [])] as const
      )
      const diagnostics = yield* check({
        texts: new Map([...texts(), ...rewritten]),
        check: files,
        focus: new Map(Array.from(excerpts, ([file, { calls }]) => [file, calls.map(({ start }) => start)]))
      })
      const errors = diagnostics.filter((each) => !excerpts.has(each.file) || isTelling(excerpts.get(each.file)!, each))
      // A rewrite in a file with errors may yet be withdrawn.
      const unfit = new Set([...retyped, ...filesOf(errors)])
      for (const [file, text] of rewritten) if (modules.has(file) && !unfit.has(file)) lastSent.set(file, text)
      return errors
    }
  )

  /** An excerpt can clear a file. Only the whole text can tell what its errors are. */
  const errorsAfter: Drafter["errorsAfter"] = Effect.fnUntraced(function*(check, rewrites, files) {
    const excerpts = excerptsOf(modules, rewrites, files)
    const found = yield* errorsIn(check, rewrites, files, excerpts)
    const doubted = filesOf(found).filter((file) => excerpts.has(file))
    return [
      ...found.filter(({ file }) => !excerpts.has(file)),
      ...doubted.length > 0 ? yield* errorsIn(check, rewrites, doubted) : []
    ]
  })

  return { ownFiles, texts, forQuestions, errorsAfter }
}
