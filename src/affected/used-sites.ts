import * as Effect from "effect/Effect"
import { declarationsBehind, type ModuleGraph } from "../modules/graph.ts"
import { withoutOwners } from "../modules/names.ts"
import { statementsDeclaring } from "../modules/origins.ts"
import type { PossibleSite, Statement } from "../modules/outline.ts"
import type { StyleOption } from "../report/report.ts"
import { ignoreWord } from "../sites/directives.ts"
import { slice } from "../text/edit.ts"

// A change mostly affects the code that uses it. These sites are affected by a change to the code that uses them.

export interface UsedSiteOptions {
  /** The names that `dual` may go by. */
  readonly names: ReadonlySet<string>
  readonly style: StyleOption
}

/**
 * The files with such a site that the `files` use, directly or through the types of other declarations:
 * - one that is still to gain a type, or to have its overloads moved, since that has to suit all its users;
 * - one with an ignore comment, which may have been for a copy.
 */
export const usedSites = Effect.fnUntraced(
  function*(graph: ModuleGraph, files: Iterable<string>, { names, style }: UsedSiteOptions) {
    const { outlineOf, textOf } = graph.index
    const wouldChangeType = ({ hasTypeArguments, isBehindType }: PossibleSite) =>
      isBehindType ? style !== "default" : !hasTypeArguments
    const dependsOnUsers = (file: string, statement: Statement) => {
      const sites = statement.calls.filter(({ callee }) => names.has(withoutOwners(callee)))
      return sites.some(wouldChangeType) || sites.length > 0 && slice(textOf(file), statement).includes(ignoreWord)
    }
    const start = new Map([...files].flatMap((file) => outlineOf(file).statements.map((each) => [each, file] as const)))
    const reached = new Map(start)
    for (const [statement, file] of reached) {
      const needsCode = start.has(statement) || statement.narrows.length > 0 ||
        style !== "default" && statement.looksLikeSite
      for (const name of needsCode ? statement.uses : statement.shows) {
        for (const origin of declarationsBehind(graph, file, name)) {
          for (const each of statementsDeclaring(outlineOf(origin.file), origin.name)) reached.set(each, origin.file)
        }
      }
      // Lets Ctrl-C in.
      if (statement === outlineOf(file).statements[0]) yield* Effect.yieldNow
    }
    return [...reached].filter(([statement, file]) => dependsOnUsers(file, statement)).map(([, file]) => file)
  }
)
