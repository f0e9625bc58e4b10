import { escape } from "effect/RegExp"
import { affectedBy } from "../confirm/affected.ts"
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

/** Finds `Effect.map`, and also an `Effect` that stands alone. */
const mentionOf = (names: ReadonlySet<string>): RegExp => {
  const owners = [...names].flatMap((name) => [...name.matchAll(/\./g)].map(({ index }) => name.slice(0, index)))
  const spell = (name: string) => name.split(".").map(escape).join("\\s*\\??\\.\\s*")
  const ways = [...[...names].map(spell), ...[...new Set(owners)].map((owner) => `${spell(owner)}(?!\\.)`), "import\\("]
  return new RegExp(`(?<![\\w$])(?:${ways.join("|")})(?![\\w$])`)
}

/** Spares the session each question that is about nothing which the fixes have changed. */
export const reuseAnswers = ({ tsconfig }: Project, earlier: Earlier, session: Session): void => {
  const affected = tsconfig && affectedBy(tsconfig, earlier.session.texts, earlier.edits)
  if (!affected) return
  const mentionIn = remembering((file: string) => mentionOf(affected.names.get(file) ?? new Set()))
  passOnAnswers(
    earlier.session,
    session,
    (question) =>
      question.kind === "probe" && question.isTopLevel
        ? !question.parts.some((part) => mentionIn(question.file).test(typeof part === "string" ? part : part.test))
        : !affected.files.has(question.file)
  )
}
