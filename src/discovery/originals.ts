import { originalsOf } from "../modules/copies.ts"
import { withoutOwners } from "../modules/names.ts"
import { type Declared, statementsDeclaring } from "../modules/origins.ts"
import type { Statement } from "../modules/outline.ts"
import { assignProjects } from "../modules/owners.ts"
import type { Repository } from "../modules/repository.ts"
import { remembering } from "../text/remembering.ts"
import { isInstalledFile, isSourceFile } from "../workspace/files.ts"
import { configOf, projectPath } from "../workspace/project.ts"

// Finds the sites of the copies in some files, where those are elsewhere.

export interface CopiedSite {
  readonly copy: Declared
  /** The file of what it copies, which is the result of a call with two arguments. */
  readonly file: string
  readonly callees: ReadonlyArray<string>
  /** If so, one compiler never has both. */
  readonly isInOtherProject: boolean
}

/** As in `const f: typeof Other.f = Other.f`. */
const isTypedBySite = ({ copies, shows }: Statement): boolean => copies.every((each) => shows.has(each))

export const copiedSites = (
  repository: Repository,
  files: ReadonlyArray<string>,
  forced: string | undefined
): Array<CopiedSite> => {
  const { graphAround, graphOf, index } = repository
  const copiesIn = (file: string) => index.outlineOf(file).statements.filter((each) => !isTypedBySite(each))
  const { projects } = assignProjects(files.filter((file) => copiesIn(file).length > 0), repository, forced)
  const ownerOf = remembering((file: string) =>
    assignProjects([file], repository, forced).projects.map(({ project }) => projectPath(project)).join()
  )
  return projects.flatMap(({ files: own, project }) => {
    const config = configOf(project)
    const originalsIn = (file: string, statement: Statement) => {
      const origins = statement.copies.flatMap((name) => graphOf(config).originsOf(file, name))
      // Only built output needs the other tsconfigs of the repository.
      const isFound = origins.some((each) => isSourceFile(each.file) || isInstalledFile(each.file))
      return originalsOf(isFound ? graphOf(config) : graphAround(config), file, statement)
    }
    return own.flatMap((file) =>
      copiesIn(file).flatMap((statement) =>
        originalsIn(file, statement).flatMap((original): CopiedSite | Array<never> => {
          const calls = statementsDeclaring(index.outlineOf(original.file), original.name).flatMap((each) => each.calls)
          return calls.length === 0 ? [] : {
            copy: { file, name: statement.declares?.[0] ?? original.name },
            file: original.file,
            callees: calls.map(({ callee }) => withoutOwners(callee)),
            isInOtherProject: ownerOf(original.file) !== projectPath(project)
          }
        })
      )
    )
  })
}
