import { escape } from "effect/RegExp"
import { modulesOfProject } from "../confirm/modules.ts"
import { ownersOf } from "../modules/links.ts"
import type { Project } from "../modules/owners.ts"
import { affectedBy, differencesOf } from "../modules/trace.ts"
import { codeOf } from "../probe/inquiry.ts"
import { passOnAnswers } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import { remembering } from "../text/remembering.ts"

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
  const modules = tsconfig && modulesOfProject(tsconfig, earlier.session.outlineOf)
  const affected = modules && affectedBy(modules, differencesOf(modules, earlier.edits))
  if (!affected || affected.global) return
  const mentionIn = remembering((file: string) => mentionOf(affected.names.get(file) ?? new Set()))
  passOnAnswers(earlier.session, session, (question) => {
    // A probe at the top level is the same wherever in its file it stands, so only its own code matters.
    const isFreeStanding = question.kind === "probe" && question.isTopLevel
    return isFreeStanding ? !mentionIn(question.file).test(codeOf(question)) : !affected.statements.has(question.file)
  })
}
