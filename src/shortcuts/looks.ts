import type { Draft } from "../probe/draft.ts"
import type { Probe, Question } from "../probe/inquiry.ts"
import type { Drafter } from "../probe/shortcuts.ts"
import { addsImport, type EditsByFile } from "../rewrite/rewrite.ts"
import type { Module } from "../sites/module.ts"
import type { Desk } from "./desk.ts"
import { shortDraft } from "./module-drafts.ts"
import { canImportFor, draftGuest, draftProbeFile, hiddenExports } from "./probe-file.ts"

// A probe from the top level is compiled outside its module, so that the module need not be parsed and checked again.

type Questions = ReadonlyMap<Module, ReadonlyArray<Question>>

const focused = (draft: Draft): Draft => ({
  ...draft,
  focus: Array.from(draft.places).flatMap(([{ kind }, [first]]) => kind === "probe" ? first!.start : [])
})

const only = (questions: Questions, isWanted: (question: Question, module: Module) => boolean): Questions =>
  new Map(Array.from(questions, ([module, own]) => [module, own.filter((each) => isWanted(each, module))]))

const canLeave = ({ tied }: Desk, question: Question): boolean =>
  question.kind === "probe" && question.isTopLevel && !tied.get(question.file)?.has(question.span.start)

/** A draft of each module that has questions or edits. One without edits is sent from now on, unless it is an aside. */
const inModules = (
  { lastSent, steadyDraftsOf, texts }: Desk,
  questions: Questions,
  edits: EditsByFile,
  { isAside } = { isAside: false }
) => {
  const drafts = Array.from(questions).flatMap(([module, own]) => {
    const ownEdits = edits.get(module.source.path) ?? []
    if (own.length + ownEdits.length === 0) return []
    const isProbed = own.some(({ kind }) => kind === "probe")
    const draft = isProbed ? shortDraft(module, own, ownEdits) : steadyDraftsOf(module)(own, ownEdits)
    if (ownEdits.length === 0 && !isAside) lastSent.set(draft.file, draft.text)
    return focused(draft)
  })
  return { drafts, isAside, texts: new Map([...texts(), ...drafts.map(({ file, text }) => [file, text] as const)]) }
}

/** Any other probe changes its module. In a look of its own, it does not cost the guests their checker. */
export const withGuests = (desk: Desk): Drafter["forQuestions"] => (questions, edits) => {
  const queried = inModules(desk, only(questions, ({ kind }) => kind !== "probe"), edits)
  const guests = Array.from(only(questions, (each) => canLeave(desk, each)))
    .flatMap(([module, own]) => own.length > 0 ? draftGuest(module, own) : [])
  const nested = inModules(desk, only(questions, (each) => each.kind === "probe" && !canLeave(desk, each)), edits, {
    isAside: true
  })
  return [{ ...queried, drafts: [...queried.drafts, ...guests] }, nested]
    .filter(({ drafts }) => drafts.some(({ places }) => places.size > 0))
}

export const withProbeFiles = (desk: Desk): Drafter["forQuestions"] => {
  /** The modules whose probe files have needed their hidden names. They keep them, and so their texts. */
  const opened = new Set<Module>()

  return (questions, edits) => {
    // A probe file has only the imports that its module was read with.
    const fits = (question: Question, module: Module) =>
      canLeave(desk, question) && canImportFor(module, question as Probe) &&
      !edits.get(module.source.path)?.some(addsImport)
    const probeFiles = Array.from(only(questions, fits)).flatMap(([module, own]) => {
      if (own.length === 0) return []
      const draft = draftProbeFile(module, own)
      desk.lastSent.set(draft.file, draft.text)
      if (draft.needsHidden) opened.add(module)
      return draft
    })
    const { drafts, texts } = inModules(desk, only(questions, (each, module) => !fits(each, module)), edits)
    for (const module of opened) texts.set(module.source.path, texts.get(module.source.path) + hiddenExports(module))
    return [{ drafts: [...drafts, ...probeFiles], texts }]
  }
}
