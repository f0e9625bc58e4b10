import { escape } from "effect/RegExp"
import { affectedBy, ownersOf } from "../confirm/affected.ts"
import { codeOf } from "../probe/inquiry.ts"
import { passOnAnswers } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import { remembering } from "../text/remembering.ts"
import type { Project } from "../workspace/projects.ts"

/** The pass of `--fix` before this one, and the fixes that it made. */
export interface Earlier {
  readonly session: Session
  readonly edits: EditsByFile
  /** The files of the project that the other fixes would have broken. */
  readonly broken: ReadonlyArray<string>
}

/** For `Effect.map`, it matches that name, `Effect` without a member, and any `import(`. */
const mentionOf = (names: ReadonlySet<string>): RegExp => {
  const owners = new Set([...names].flatMap(ownersOf))
  const spell = (name: string) => name.split(".").map(escape).join("\\s*\\??\\.\\s*")
  const ways = [...[...names].map(spell), ...[...owners].map((owner) => `${spell(owner)}(?!\\.)`), "import\\("]
  return new RegExp(`(?<![\\w$])(?:${ways.join("|")})(?![\\w$])`)
}

/** Copies the earlier pass's answers into the session, apart from those that its fixes may have changed. */
export const reuseAnswers = ({ tsconfig }: Project, earlier: Earlier, session: Session): void => {
  const affected = tsconfig && affectedBy(tsconfig, earlier.session, earlier.edits)
  if (!affected) return
  const mentionIn = remembering((file: string) => mentionOf(affected.names.get(file) ?? new Set()))
  passOnAnswers(earlier.session, session, (question) => {
    // A probe at the top level is the same wherever in its file it stands, so only its own code matters.
    const isFreeStanding = question.kind === "probe" && question.isTopLevel
    return isFreeStanding ? !mentionIn(question.file).test(codeOf(question)) : !affected.files.has(question.file)
  })
}
