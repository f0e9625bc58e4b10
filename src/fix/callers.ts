import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { Breakages, Surroundings } from "../gate/breakage.ts"
import { usersAround, usersHere } from "../gate/builds.ts"
import { commentBreakages } from "../gate/comments.ts"
import { breakages } from "../gate/gate.ts"
import { otherNamesIn } from "../modules/aliases.ts"
import { declarationsBehind, withImporters } from "../modules/graph.ts"
import { withoutOwners } from "../modules/names.ts"
import { idOf } from "../modules/origins.ts"
import type { Outline, Statement } from "../modules/outline.ts"
import type { Session } from "../probe/session.ts"
import { remembering } from "../text/remembering.ts"
import { wordPattern } from "../text/words.ts"
import { configOf } from "../workspace/project.ts"
import type { Proposal } from "./propose.ts"

// Tells which fixes would keep some file from compiling.

/** Whether it calls `dual` without type arguments, under any name that it gives it. */
const hasPlainCall = (outline: Outline): boolean => {
  const names = ["dual", ...otherNamesIn(outline, new Set(["dual"]))]
  return outline.statements.some(({ calls }) =>
    calls.some(({ callee, hasTypeArguments }) => !hasTypeArguments && names.includes(withoutOwners(callee)))
  )
}

/**
 * The other files that use the fixed site, and still have calls to rewrite. Those rewrites are confirmed against the
 * site's type as it is now, so they cannot be made apart from a fix that changes what a call gives.
 */
export const pendingUsers = Effect.fnUntraced(
  function*(session: Session, surroundings: Surroundings, proposal: Proposal) {
    const { fix, site } = proposal
    const users = fix.revisions.length === 0 || fix.keepsCalls
      ? []
      : yield* usersHere(session, surroundings, [proposal])
    return users.filter((file) => file !== site.file && hasPlainCall(session.graph.index.outlineOf(file)))
  }
)

/** Gives a way to tell whether no call gets another type, and no other statement does more with a site than to call it. */
const harmlessFinder = ({ texts }: Session, { project, repository }: Surroundings) => {
  const graph = repository.graphAround(configOf(project)).with(texts)
  const { outlineOf } = graph.index
  const textOf = remembering(graph.index.textOf)
  const importersOf = remembering((file: string) => [...withImporters(graph, [file])])
  /** By declaration, the statements of a file that do more than to call it, or that use its module as one value. */
  const handlersIn = remembering((file: string) => {
    const behind = remembering((name: string) => declarationsBehind(graph, file, name))
    const handled = outlineOf(file).statements.flatMap((statement) => {
      const names = [...statement.uses].filter((name) => !statement.onlyCalls.includes(name))
      return names.flatMap(behind).map((origin) => ({ origin, statement }))
    })
    return Arr.groupBy(handled, ({ origin }) => idOf(origin))
  })
  return ({ after: { redeclarations }, fix, site }: Proposal): boolean => {
    if (!fix.keepsCalls || !site.isTopLevel || site.name !== site.outerName) return false
    const declared = [site, ...redeclarations]
    const isFixed = (file: string, { declares = [] }: Statement) =>
      declared.some((each) => each.file === file && declares.includes(each.name))
    return declared.every((each) => {
      const { file: home, name } = each
      const uncalled = new RegExp(`${wordPattern([name]).source}(?!\\()`)
      const users = importersOf(home).filter((file) => textOf(file).includes(name) && uncalled.test(textOf(file)))
      return users.every((file) =>
        !outlineOf(file).links.some(({ source, target }) => source === name && target !== name) &&
        (handlersIn(file)[idOf(each)] ?? []).every(({ statement }) => isFixed(file, statement))
      )
    })
  }
}

/** What each fix breaks. With those fixes left out, the others together break nothing. */
export const breakagesOf = Effect.fnUntraced(
  function*(session: Session, options: Surroundings, proposals: ReadonlyArray<Proposal>) {
    const harmless = options.isOnlyOffered ? proposals.filter(harmlessFinder(session, options)) : []
    const found = commentBreakages(session.graph.index, harmless)
    const suspects = () => proposals.filter((each) => !found.has(each) && !harmless.includes(each))
    for (let within: ReadonlySet<string> | undefined; suspects().length > 0;) {
      const broken: Breakages = yield* breakages(session, options, [], suspects(), within)
      for (const [proposal, breakage] of broken) found.set(proposal, breakage)
      if (broken.size === 0 || suspects().length === 0) break
      // Only a file that those have reached can compile in another way without them.
      within = (yield* usersAround(session, options, [...broken.keys()])).files
    }
    return found
  }
)
