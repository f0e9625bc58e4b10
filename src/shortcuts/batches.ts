import type { Draft } from "../probe/draft.ts"
import type { Probe, Question } from "../probe/inquiry.ts"
import type { Drafter } from "../probe/shortcuts.ts"
import { addsImport, type EditsByFile } from "../rewrite/rewrite.ts"
import type { Module } from "../sites/module.ts"
import { shortDraft } from "./module-drafts.ts"
import { canImportFor, draftGuest, draftProbeFile, hiddenExports } from "./probe-file.ts"
import type { DraftState } from "./state.ts"

// A probe from the top level is compiled outside its module, so that the module need not be parsed and checked again.

type Questions = ReadonlyMap<Module, ReadonlyArray<Question>>

const focused = (draft: Draft): Draft => ({
  ...draft,
  focus: Array.from(draft.places).flatMap(([{ kind }, [first]]) => kind === "probe" ? first!.start : [])
})

const only = (questions: Questions, isWanted: (question: Question, module: Module) => boolean): Questions =>
  new Map(Array.from(questions, ([module, own]) => [module, own.filter((each) => isWanted(each, module))]))

const canLeave = ({ tied }: DraftState, question: Question): boolean =>
  question.kind === "probe" && question.isTopLevel && !tied.get(question.file)?.has(question.span.start)

/** A draft of each module that has questions or edits. One without edits is sent from now on, unless it is temporary. */
const inModules = (
  { lastSent, steadyDraftsOf, texts }: DraftState,
  questions: Questions,
  edits: EditsByFile,
  { isTemporary } = { isTemporary: false }
) => {
  const drafts = Array.from(questions).flatMap(([module, own]) => {
    const ownEdits = edits.get(module.source.path) ?? []
    if (own.length + ownEdits.length === 0) return []
    const isProbed = own.some(({ kind }) => kind === "probe")
    const draft = isProbed ? shortDraft(module, own, ownEdits) : steadyDraftsOf(module)(own, ownEdits)
    if (ownEdits.length === 0 && !isTemporary) lastSent.set(draft.file, draft.text)
    return focused(draft)
  })
  return { drafts, isTemporary, texts: new Map([...texts(), ...drafts.map(({ file, text }) => [file, text] as const)]) }
}

/** Any other probe changes its module. In a batch of its own, it does not cost the guests their checker. */
export const withGuests = (state: DraftState): Drafter["forQuestions"] => (questions, edits) => {
  const queried = inModules(state, only(questions, ({ kind }) => kind !== "probe"), edits)
  const guests = Array.from(only(questions, (each) => canLeave(state, each)))
    .flatMap(([module, own]) => own.length > 0 ? draftGuest(module, own) : [])
  const nested = inModules(state, only(questions, (each) => each.kind === "probe" && !canLeave(state, each)), edits, {
    isTemporary: true
  })
  return [{ ...queried, drafts: [...queried.drafts, ...guests] }, nested]
    .filter(({ drafts }) => drafts.some(({ places }) => places.size > 0))
}

export const withProbeFiles = (state: DraftState): Drafter["forQuestions"] => {
  /** The modules whose probe files have needed their hidden names. They keep them, and so their texts. */
  const opened = new Set<Module>()

  return (questions, edits) => {
    // A probe file has only the imports that its module was read with.
    const fits = (question: Question, module: Module) =>
      canLeave(state, question) && canImportFor(module, question as Probe) &&
      !edits.get(module.source.path)?.some(addsImport)
    const probeFiles = Array.from(only(questions, fits)).flatMap(([module, own]) => {
      if (own.length === 0) return []
      const draft = draftProbeFile(module, own)
      state.lastSent.set(draft.file, draft.text)
      if (draft.needsHidden) opened.add(module)
      return draft
    })
    const { drafts, texts } = inModules(state, only(questions, (each, module) => !fits(each, module)), edits)
    for (const module of opened) texts.set(module.source.path, texts.get(module.source.path) + hiddenExports(module))
    return [{ drafts: [...drafts, ...probeFiles], texts }]
  }
}
