import * as Effect from "effect/Effect"
import { configOf, type Project, projectOf } from "../workspace/project.ts"
import { type Tsconfig, withReferences } from "../workspace/tsconfig.ts"
import { withImporters } from "./graph.ts"
import type { Repository } from "./repository.ts"

/** The files in one project that may see the types of some exports. */
export interface Users {
  readonly project: Project
  readonly files: ReadonlyArray<string>
  /** Whether they import built output, which will change only with the next build. */
  readonly seesBuiltOutput: boolean
}

export const isCheckable = (file: string, config: Tsconfig): boolean =>
  /\.[mc]?tsx?$/.test(file) || config.files.has(file) && !file.endsWith(".json")

/** The users in the repository's other projects: through a reference, through an import of `files`, or as built output. */
export const usersElsewhere = Effect.fnUntraced(
  function*(repository: Repository, project: Project, files: ReadonlyArray<string>) {
    const { configsAround, graphAround, loadedBy, readTsconfig } = repository
    const own = project.tsconfig
    const others = configsAround(project.folder).filter((config) => config.path !== own?.path && config.files.size > 0)
    if (others.length === 0) return []
    yield* repository.readAround(configOf(project))
    const importers = withImporters(graphAround(configOf(project)), files)
    return others.flatMap((config): Array<Users> => {
      const isReferencing = !!own && withReferences(config.path, readTsconfig).includes(own.path)
      const loaded = [...isReferencing ? config.files : loadedBy(config)]
      const importing = [...importers].filter((file) => loadedBy(config).has(file))
      // Through a global, a file may use a type that it does not import.
      const reachesGlobal = importing.some((file) => repository.index.summaryOf(file).declaresGlobals)
      const users = loaded.filter((file) =>
        (reachesGlobal || importers.has(file)) && !own?.files.has(file) && isCheckable(file, config)
      )
      const seesBuiltOutput = !isReferencing && !files.some((file) => loadedBy(config).has(file))
      return users.length > 0 ? [{ project: projectOf(config), files: users, seesBuiltOutput }] : []
    })
  }
)
