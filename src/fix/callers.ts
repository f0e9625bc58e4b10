import * as Effect from "effect/Effect"
import { escape } from "effect/RegExp"
import * as path from "node:path"
import { breakages, breakagesIn, type Caller, type Surroundings } from "../confirm/users.ts"
import type { Session } from "../probe/session.ts"
import type { Rewrite } from "../rewrite/rewrite.ts"
import { lineStart } from "../text/lines.ts"
import { isSourceFile } from "../workspace/files.ts"
import { skim } from "../workspace/source.ts"
import type { Proposal } from "./propose.ts"

// Tells which fixes would keep some file from compiling.

export interface CallerOptions extends Surroundings {
  /** Whether to look only where a text search expects callers, which is enough for a fix that is not applied now. */
  readonly isPreview: boolean
}

/** Whether code, and not just a comment, seems to use the site in a way that its fix could break. */
const mayBreak = ({ after, fix, site }: Proposal, file: string, text: string): boolean => {
  const declarations = [site, ...after.redeclarations]
  const names = declarations.map(({ name }) => escape(name)).join("|")
  const owners = declarations.map(({ file }) => escape(path.parse(file).name)).join("|")
  const isOwn = declarations.some((each) => each.file === file) ||
    new RegExp(`import\\s[^;"']*\\b(?:${names})\\b[^;"']*["']`).test(text)
  const use = `(?<![\\w$.])(?:(?:${owners}|internal\\w*)\\w*\\.)${isOwn ? "?" : ""}(?:${names})${
    fix.onlyGeneralizes ? "<" : "[<(,)]"
  }`
  return Array.from(text.matchAll(new RegExp(use, "g"))).some(({ index }) =>
    !/^\s*(?:\*|\/[/*])/.test(text.slice(lineStart(text, index), index))
  )
}

const likelyCallers = (
  session: Session,
  { project }: Surroundings,
  proposals: ReadonlyArray<Proposal>
): Array<string> => {
  const typed = proposals.filter(({ fix }) => !fix.dispatch)
  return [...project.tsconfig?.files ?? session.modules.keys()].filter(isSourceFile).filter((file) => {
    const text = session.texts.get(file) ?? skim(file)
    return typed.some((each) => text.includes(each.site.name) && mayBreak(each, file, text))
  })
}

/** The callers that each fix breaks. With those fixes left out, the others together break none. */
export const callersOf = Effect.fnUntraced(
  function*(session: Session, options: CallerOptions, proposals: ReadonlyArray<Proposal>) {
    const callers = new Map<Rewrite, ReadonlyArray<Caller>>()
    const files = options.isPreview ? likelyCallers(session, options, proposals) : undefined
    for (let rest = proposals; rest.length > 0; rest = rest.filter((each) => !callers.has(each))) {
      const broken = yield* files
        ? breakagesIn(session, options, [], rest, files)
        : breakages(session, options, [], rest)
      if (broken.size === 0) break
      for (const [proposal, breakage] of broken) callers.set(proposal, breakage.callers ?? [])
    }
    return callers
  }
)
