import { type Draft, draftModule } from "../probe/draft.ts"
import type { Question } from "../probe/inquiry.ts"
import type { Module } from "../sites/module.ts"
import type { Call } from "../sites/site.ts"
import { characterAt, type Edit } from "../text/edit.ts"
import { omissionsApartFrom } from "./omissions.ts"
import { syntaxFactsOf } from "./syntax-facts.ts"

/** The module without the documentation and the code that none of the questions and edits needs. */
export const shortDraft = (module: Module, questions: ReadonlyArray<Question>, edits: ReadonlyArray<Edit>): Draft => {
  const anchors = questions.filter(({ kind }) => kind === "probe").map(({ span }) => span)
  const queried = questions.filter(({ kind }) => kind !== "probe").map(({ span }) => span)
  const omitted = omissionsApartFrom(syntaxFactsOf(module).omissions, anchors, [...queried, ...edits])
  return draftModule(module, questions, [...edits, ...omitted])
}

/** Whether only the checker knows the body's own signature. */
const mayBeAskedFor = ({ body: { literal }, typeArguments }: Call): boolean =>
  !literal || !typeArguments && !literal.result && literal.parameters.some(({ annotation }) => annotation)

/**
 * Gives drafts for queries. Each keeps all the code that has been or may be asked about, so the text seldom changes.
 */
export const steadyDrafts = (module: Module) => {
  const { calls, redeclarations } = module
  const needed = [
    ...calls.map(({ callee }) => characterAt(callee.namePosition)),
    ...calls.filter(mayBeAskedFor).map(({ body }) => body),
    ...redeclarations.map(({ target }) => target)
  ]
  const { omissions } = syntaxFactsOf(module)
  return (queries: ReadonlyArray<Question>, edits: ReadonlyArray<Edit>): Draft => {
    for (const { span } of queries) needed.push(span)
    return draftModule(module, queries, [...edits, ...omissionsApartFrom(omissions, [], [...needed, ...edits])])
  }
}
