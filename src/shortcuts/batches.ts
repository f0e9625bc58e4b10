import type { Draft } from "../probe/draft.ts"
import type { Probe, Question } from "../probe/inquiry.ts"
import type { Drafter } from "../probe/shortcuts.ts"
import { addsImport, type EditsByFile } from "../rewrite/rewrite.ts"
import type { Module } from "../sites/module.ts"
import { shortDraft } from "./module-drafts.ts"
import { canImportFor, draftGuest, draftProbeFile, hasQuery, hiddenExports } from "./probe-file.ts"
import type { SentTexts } from "./sent-texts.ts"

// A probe from the top level is compiled outside its module, so that the module need not be parsed and checked again.

type Questions = ReadonlyMap<Module, ReadonlyArray<Question>>

/** Whether it is a probe that means the same outside its module. */
export type CanLeave = (question: Question) => boolean

const focused = (draft: Draft): Draft => ({
  ...draft,
  focus: Array.from(draft.places).flatMap(([{ kind }, [first]]) => kind === "probe" ? first!.start : [])
})

const only = (questions: Questions, isWanted: (question: Question, module: Module) => boolean): Questions =>
  new Map(Array.from(questions, ([module, own]) => [module, own.filter((each) => isWanted(each, module))]))

const asked = (questions: Questions) => [...questions].filter(([, own]) => own.length > 0)

/** A draft of each module that has questions or edits. */
const inModules = (sent: SentTexts, questions: Questions, edits: EditsByFile): Array<Draft> =>
  Array.from(questions).flatMap(([module, own]) => {
    const ownEdits = edits.get(module.source.path) ?? []
    if (own.length + ownEdits.length === 0) return []
    const isProbed = own.some(({ kind }) => kind === "probe")
    return focused(isProbed ? shortDraft(module, own, ownEdits) : sent.steadyDraftsOf(module)(own, ownEdits))
  })

/**
 * For TypeScript 5 and 6. A new text for a module would cost the guests their checker. So a probe that cannot leave, and a
 * later query about code that has been left out, are compiled apart.
 */
export const withGuests = (sent: SentTexts, canLeave: CanLeave): Drafter["forQuestions"] => (questions, edits) => {
  const allQueried = inModules(sent, only(questions, ({ kind }) => kind !== "probe"), edits)
  const apart = allQueried.filter((draft) => edits.size === 0 && sent.wouldReplace(draft))
  const queried = allQueried.filter((draft) => !apart.includes(draft))
  const guests = asked(only(questions, canLeave)).map(([module, own]) => draftGuest(module, own))
  const inPlace = inModules(sent, only(questions, (each) => each.kind === "probe" && !canLeave(each)), edits)
  sent.keep(queried.filter(({ file }) => !edits.has(file)))
  return [
    { drafts: [...queried, ...guests], texts: sent.with(queried) },
    { drafts: apart, texts: sent.with(apart), isTemporary: true },
    { drafts: inPlace, texts: sent.with(inPlace), isTemporary: true }
  ].filter(({ drafts }) => drafts.some(({ places }) => places.size > 0))
}

/** For TypeScript 7. */
export const withProbeFiles = (sent: SentTexts, canLeave: CanLeave): Drafter["forQuestions"] => {
  /** The modules that export their hidden names to a probe file. They go on doing so, to keep their texts the same. */
  const opened = new Set<Module>()

  return (questions, edits) => {
    // A probe file has only the imports that its module was read with.
    const leaves = (question: Question, module: Module) =>
      canLeave(question) && canImportFor(module, question as Probe) && !edits.get(module.source.path)?.some(addsImport)
    const leaving = only(questions, leaves)
    const byProbeFile = [only(leaving, hasQuery), only(leaving, (each) => !hasQuery(each))].flatMap(asked)
    const probeFiles = byProbeFile.map(([module, own]) => {
      const { draft, needsHidden } = draftProbeFile(module, own)
      if (needsHidden) opened.add(module)
      return draft
    })
    const drafts = [...inModules(sent, only(questions, (each, module) => !leaves(each, module)), edits), ...probeFiles]
    sent.keep(drafts.filter(({ file }) => !edits.has(file)))
    const texts = sent.with(drafts)
    for (const module of opened) texts.set(module.source.path, texts.get(module.source.path) + hiddenExports(module))
    return [{ drafts, texts }]
  }
}
