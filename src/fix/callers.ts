import * as Effect from "effect/Effect"
import { escape } from "effect/RegExp"
import * as path from "node:path"
import type { Compiler } from "../compiler/compiler.ts"
import { type Breakage, breakages, breakagesIn, type Surroundings } from "../confirm/users.ts"
import type { Session } from "../probe/session.ts"
import type { Rewrite } from "../rewrite/rewrite.ts"
import { remembering } from "../text/remembering.ts"
import { isSourceFile } from "../workspace/files.ts"
import { peek, skim } from "../workspace/source.ts"
import type { Proposal } from "./propose.ts"

// Tells which fixes would keep some file from compiling.

export interface CallerOptions extends Surroundings {
  /** Whether to look only where a text search expects callers, which is enough for a fix that is not applied now. */
  readonly isPreview: boolean
  /** The files that a fix broke in the pass before. Most likely it is still there, and breaks just those. */
  readonly brokenBefore: ReadonlyArray<string>
}

const declarationsOf = ({ after, site }: Proposal) => [site, ...after.redeclarations]

/** Whether the name at `index` seems to be the site's, and to be used in a way that its fix could break. */
const mayBreak = (
  proposal: Proposal,
  name: string,
  file: string,
  text: string,
  index: number,
  isImported: (name: string) => boolean
): boolean => {
  if (proposal.fix.onlyGeneralizes && text[index + name.length] !== "<") return false
  // A line of generated code can be megabytes long.
  const before = text.slice(Math.max(0, index - 200), index).split("\n").at(-1)!
  if (/^\s*(?:\*|\/[/*])/.test(before)) return false
  const files = declarationsOf(proposal).map((each) => each.file)
  const [, owner] = /(?<![\w$])([\w$]*)\.$/.exec(before) ?? []
  return owner === undefined
    ? files.includes(file) || isImported(name)
    : ["internal", ...files.map((each) => path.parse(each).name)].some((each) => owner.startsWith(each))
}

/** Gives a way to find in a text where the sites are declared, and where they seem to be used. */
const useFinder = (proposals: ReadonlyArray<Proposal>) => {
  const names = [...new Set(proposals.flatMap(declarationsOf).map(({ name }) => escape(name)))].join("|")
  const named = remembering((name: string) =>
    proposals.filter((each) => declarationsOf(each).some((declaration) => declaration.name === name))
  )
  const [used, declared] = [
    new RegExp(`(?<![\\w$])(?:${names})(?=[<(,)])`, "g"),
    new RegExp(`const (?:${names})\\b`, "g")
  ]
  return {
    uses: (file: string, text: string) => {
      const isImported = remembering((name: string) =>
        new RegExp(`import\\s[^;"']*\\b${escape(name)}\\b[^;"']*["']`).test(text)
      )
      return Array.from(text.matchAll(used))
        .filter(({ 0: name, index }) => named(name).some((each) => mayBreak(each, name, file, text, index, isImported)))
    },
    declarations: (text: string) => text.matchAll(declared)
  }
}

/** Like `breakages`, in only those statements of the project where a text search expects callers. */
const likelyBreakages = (session: Session, surroundings: Surroundings, proposals: ReadonlyArray<Proposal>) => {
  const typed = proposals.filter(({ fix }) => !fix.dispatch)
  const { declarations, uses } = useFinder(typed)
  const files = [...surroundings.project.tsconfig?.files ?? session.modules.keys()].filter((file) =>
    typed.length > 0 && isSourceFile(file) && uses(file, session.texts.get(file) ?? skim(file)).length > 0
  )
  const compile: Compiler["compile"] = (compilation) => {
    const focusIn = (file: string, text = compilation.texts.get(file) ?? peek(file)) =>
      [...uses(file, text), ...declarations(text)].map(({ index }) => index)
    return session.compiler.compile({
      ...compilation,
      withPlugins: false,
      focus: new Map(compilation.check.map((file) => [file, focusIn(file)]))
    })
  }
  return (suspects: ReadonlyArray<Proposal>) =>
    breakagesIn({ ...session, compiler: { ...session.compiler, compile } }, surroundings, [], suspects, files)
}

/**
 * The other files that seem to use a fixed site, and that still have calls to rewrite. Those rewrites are confirmed
 * against the type as it is now, so they cannot be made apart from the fix.
 */
export const pendingUsers = (
  { project }: Surroundings,
  proposals: ReadonlyArray<Proposal>
): Map<Proposal, Array<string>> => {
  const finders = proposals.filter(({ fix }) => !fix.dispatch).map((each) => [each, useFinder([each]).uses] as const)
  const users = new Map(proposals.map((each) => [each, [] as Array<string>]))
  for (const file of finders.length > 0 ? project.tsconfig?.files ?? [] : []) {
    const text = skim(file)
    if (!text.includes("dual(")) continue
    for (const [proposal, uses] of finders) {
      if (file !== proposal.site.file && uses(file, text).length > 0) users.get(proposal)!.push(file)
    }
  }
  return users
}

/** What each fix breaks. With those fixes left out, the others together break nothing. */
export const breakagesOf = Effect.fnUntraced(
  function*(session: Session, options: CallerOptions, proposals: ReadonlyArray<Proposal>) {
    const found = new Map<Rewrite, Breakage>()
    const findSome = options.isPreview
      ? likelyBreakages(session, options, proposals)
      : (suspects: ReadonlyArray<Proposal>) => breakages(session, options, [], suspects)
    for (let rest = proposals; rest.length > 0; rest = rest.filter((each) => !found.has(each))) {
      const again = yield* breakagesIn(session, options, [], found.size === 0 ? rest : [], options.brokenBefore)
      const broken = again.size > 0 ? again : yield* findSome(rest)
      if (broken.size === 0) break
      for (const [proposal, breakage] of broken) found.set(proposal, breakage)
    }
    return found
  }
)
