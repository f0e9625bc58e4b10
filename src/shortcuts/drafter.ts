import * as Effect from "effect/Effect"
import { filesOf } from "../compiler/diagnostics.ts"
import { type Draft, draftModule } from "../probe/draft.ts"
import type { Question } from "../probe/inquiry.ts"
import type { Check, Drafter, Shortcuts } from "../probe/shortcuts.ts"
import { editsOf, keepsType, type Rewrite } from "../rewrite/rewrite.ts"
import type { Module } from "../sites/module.ts"
import { applyEdits, type Edit } from "../text/edit.ts"
import { type Excerpts, excerptsOf, isTelling } from "./excerpt.ts"
import { omissionsApartFrom } from "./omissions.ts"
import { outlineOf } from "./outline.ts"
import { draftProbeFile, fitsProbeFile, probeFilePath } from "./probe-file.ts"

/** The module without the documentation and the code that none of the questions and edits needs. */
const shortDraft = (module: Module, questions: ReadonlyArray<Question>, edits: ReadonlyArray<Edit>): Draft => {
  const [anchors, queried] = [true, false].map((wanted) =>
    questions.filter(({ kind }) => (kind === "probe") === wanted).map(({ span }) => span)
  )
  const omitted = omissionsApartFrom(outlineOf(module).omissions, anchors!, [...queried!, ...edits])
  return draftModule(module, questions, [...edits, ...omitted])
}

const focused = (draft: Draft): Draft => ({
  ...draft,
  focus: Array.from(draft.places).flatMap(([{ kind }, [first]]) => kind === "probe" ? first!.start : [])
})

export const drafter: Shortcuts["drafter"] = (modules, fullTexts) => {
  const ownFiles = [...modules.values()].filter((each) => outlineOf(each).topLevel).map(({ source }) =>
    probeFilePath(source.path)
  )
  /** Sending a file's last text again saves the compiler from parsing it. Each of these has the file's own types. */
  const lastSent = new Map(ownFiles.map((file) => [file, "export {}"]))
  const texts = (): Map<string, string> => {
    for (const [file, module] of modules) if (!lastSent.has(file)) lastSent.set(file, shortDraft(module, [], []).text)
    return new Map([...fullTexts, ...lastSent])
  }

  const forQuestions: Drafter["forQuestions"] = (questions, edits) => {
    const drafts: Array<Draft> = []
    const thisRound = new Map<string, string>()
    for (const [module, own] of questions) {
      const { path: file } = module.source
      const [outside, inside] = [true, false].map((wanted) =>
        own.filter((each) => fitsProbeFile(module, each) === wanted)
      )
      const draft = inside!.length > 0 || edits.has(file)
        ? shortDraft(module, inside!, edits.get(file) ?? [])
        : undefined
      const probeFile = outside!.length > 0 ? draftProbeFile(module, outside!) : undefined
      if (draft && !edits.has(file)) lastSent.set(file, draft.text)
      if (probeFile) lastSent.set(probeFile.file, probeFile.text)
      const text = draft?.text ?? lastSent.get(file) ?? shortDraft(module, [], []).text
      if (!lastSent.has(file) && !edits.has(file)) lastSent.set(file, text)
      thisRound.set(file, text + (probeFile?.exports ?? ""))
      drafts.push(...[draft, probeFile].flatMap((each) => each ? focused(each) : []))
    }
    return { drafts, texts: new Map([...texts(), ...thisRound]) }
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
