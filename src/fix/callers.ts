import * as Effect from "effect/Effect"
import { escape } from "effect/RegExp"
import * as path from "node:path"
import { breakages, breakagesIn, type Caller, type Surroundings } from "../confirm/users.ts"
import type { Session } from "../probe/session.ts"
import type { Rewrite } from "../rewrite/rewrite.ts"
import { lineStart } from "../text/lines.ts"
import { remembering } from "../text/remembering.ts"
import { isSourceFile } from "../workspace/files.ts"
import { skim } from "../workspace/source.ts"
import type { Proposal } from "./propose.ts"

// Tells which fixes would keep some file from compiling.

export interface CallerOptions extends Surroundings {
  /** Whether to look only where a text search expects callers, which is enough for a fix that is not applied now. */
  readonly isPreview: boolean
}

const declarationsOf = ({ after, site }: Proposal) => [site, ...after.redeclarations]

/** Whether the name at `index` seems to be the site's, and to be used in a way that its fix could break. */
const mayBreak = (proposal: Proposal, name: string, file: string, text: string, index: number): boolean => {
  if (proposal.fix.onlyGeneralizes && text[index + name.length] !== "<") return false
  const before = text.slice(lineStart(text, index), index)
  if (/^\s*(?:\*|\/[/*])/.test(before)) return false
  const files = declarationsOf(proposal).map((each) => each.file)
  const [, owner] = /([\w$]*)\.$/.exec(before) ?? []
  return owner === undefined
    ? files.includes(file) || new RegExp(`import\\s[^;"']*\\b${escape(name)}\\b[^;"']*["']`).test(text)
    : ["internal", ...files.map((each) => path.parse(each).name)].some((each) => owner.startsWith(each))
}

const likelyCallers = (
  session: Session,
  { project }: Surroundings,
  proposals: ReadonlyArray<Proposal>
): Array<string> => {
  const typed = proposals.filter(({ fix }) => !fix.dispatch)
  const names = new Set(typed.flatMap(declarationsOf).map(({ name }) => name))
  if (names.size === 0) return []
  const named = remembering((name: string) =>
    typed.filter((each) => declarationsOf(each).some((it) => it.name === name))
  )
  const uses = new RegExp(`(?<![\\w$])(?:${Array.from(names, escape).join("|")})(?=[<(,)])`, "g")
  return [...project.tsconfig?.files ?? session.modules.keys()].filter(isSourceFile).filter((file) => {
    const text = session.texts.get(file) ?? skim(file)
    return Array.from(text.matchAll(uses)).some(({ 0: name, index }) =>
      named(name).some((each) => mayBreak(each, name, file, text, index))
    )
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
