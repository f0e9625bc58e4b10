import { type Draft, draftModule } from "../probe/draft.ts"
import type { Question } from "../probe/inquiry.ts"
import type { Module } from "../sites/module.ts"
import type { Call } from "../sites/site.ts"
import { characterAt, type Edit, type Span } from "../text/edit.ts"
import { omissionsApartFrom } from "./omissions.ts"
import { studyOf } from "./study.ts"

const isProbe = ({ kind }: Question): boolean => kind === "probe"

const spansOf = (questions: ReadonlyArray<Question>): Array<Span> => questions.map(({ span }) => span)

/** The module without the documentation and the code that none of the questions and edits needs. */
export const shortDraft = (module: Module, questions: ReadonlyArray<Question>, edits: ReadonlyArray<Edit>): Draft => {
  const [anchors, queried] = [questions.filter(isProbe), questions.filter((each) => !isProbe(each))].map(spansOf)
  const omitted = omissionsApartFrom(studyOf(module).omissions, anchors!, [...queried!, ...edits])
  return draftModule(module, questions, [...edits, ...omitted])
}

/** Whether only the checker knows the body's own signature. */
const mayBeAskedFor = ({ body: { literal }, typeArguments }: Call): boolean =>
  !literal || !typeArguments && !literal.result && literal.parameters.some(({ annotation }) => annotation)

/** Gives drafts for queries whose text seldom changes, as it holds all that has been asked about, or is likely to be. */
export const steadyDrafts = (module: Module) => {
  const { calls, redeclarations } = module
  const needed = [
    ...calls.map(({ callee }) => characterAt(callee.namePosition)),
    ...calls.filter(mayBeAskedFor).map(({ body }) => body),
    ...redeclarations.map(({ target }) => target)
  ]
  const { omissions } = studyOf(module)
  return (queries: ReadonlyArray<Question>, edits: ReadonlyArray<Edit>): Draft => {
    for (const { span } of queries) needed.push(span)
    return draftModule(module, queries, [...edits, ...omissionsApartFrom(omissions, [], [...needed, ...edits])])
  }
}
