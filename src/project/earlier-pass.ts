import * as Effect from "effect/Effect"
import { affectedBy } from "../modules/trace.ts"
import { codeOf } from "../probe/inquiry.ts"
import { passOnAnswers } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"

/** The pass of `--fix` before this one, and the fixes that it made. */
export interface Earlier {
  readonly session: Session
  readonly edits: EditsByFile
}

/** Each name in the code with its owners, as `Effect.map`. Words in strings are among them. */
const namesIn = (code: string): Array<string> =>
  code.replace(/\s*\??\.\s*/g, ".").match(/[\p{ID_Continue}$]+(?:\.[\p{ID_Continue}$]+)*/gu) ?? []

/** Copies the earlier pass's answers into the session, apart from those that its fixes may have changed. */
export const reuseAnswers = Effect.fnUntraced(function*(earlier: Earlier, session: Session) {
  const affected = yield* affectedBy(earlier.session.graph, earlier.edits)
  if (!affected) return
  passOnAnswers(earlier.session, session, (question) => {
    const { file } = question
    // A probe at the top level is the same wherever in its file it stands, so only its own code matters.
    return question.kind === "probe" && question.isTopLevel
      ? !namesIn(codeOf(question)).some((name) => name === "import" || affected.feels(file, name))
      : !affected.files.has(file)
  })
})
