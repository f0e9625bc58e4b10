import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { withImporters } from "../modules/graph.ts"
import type { Repository } from "../modules/repository.ts"
import { affectedBy } from "../modules/trace.ts"
import type { Session } from "../probe/session.ts"
import { editsOf, keepsType, reachOfRewrite, type Rewrite } from "../rewrite/rewrite.ts"
import { remembering } from "../text/remembering.ts"
import { isSourceFile } from "../workspace/files.ts"
import { configOf, type Project, projectOf } from "../workspace/project.ts"
import { type Tsconfig, withReferences } from "../workspace/tsconfig.ts"
import type { Surroundings } from "./breakage.ts"
import { outlookOf } from "./outlook.ts"

// Which tsconfigs of the repository have to be compiled with some edits, and which of their files.

export interface Build {
  readonly project: Project
  /** The files that it checks, and that may compile in another way with the edits. */
  readonly files: ReadonlyArray<string>
}

const isCheckable = (file: string, config: Tsconfig): boolean =>
  /\.[mc]?tsx?$/.test(file) || config.files.has(file) && !file.endsWith(".json")

/** The files of the project that the rewrites can affect. */
export const usersHere = Effect.fnUntraced(
  function*({ graph }: Session, { project, repository }: Surroundings, rewrites: ReadonlyArray<Rewrite>) {
    const config = configOf(project)
    const affected = yield* affectedBy(graph, editsOf(rewrites))
    return [...affected?.files ?? repository.loadedBy(config)].filter((file) => isCheckable(file, config))
  }
)

/** The files of the repository that the rewrites can affect, and those of them that use a changed name. */
export const usersAround = Effect.fnUntraced(
  function*({ texts }: Session, { project, repository }: Surroundings, rewrites: ReadonlyArray<Rewrite>) {
    const graph = repository.graphAround(configOf(project)).with(texts)
    const edits = editsOf(rewrites)
    const affected = yield* affectedBy(graph, edits)
    if (affected) return affected
    // Through a global, a file may use a type that it does not import.
    const importers = withImporters(graph, edits.keys())
    const files = new Set(
      repository.configsAround(project.folder).map((config) => [...repository.loadedBy(config)])
        .filter((loaded) => loaded.some((file) => importers.has(file))).flat()
    )
    return { files, users: files }
  }
)

/** The tsconfigs that one references, however indirectly. */
export const referencedBy = ({ readTsconfig }: Repository, config: Tsconfig): Array<Tsconfig> =>
  Arr.getSuccesses(withReferences(config.path, readTsconfig).slice(0, -1).map(readTsconfig))

/**
 * The builds that the `rewrites` reach, their own first. A file is left out of one if an earlier build with the same
 * options checks it. `felt` are the files outside of their own project whose types they may change.
 */
export const buildsOf = Effect.fnUntraced(
  function*(session: Session, surroundings: Surroundings, rewrites: ReadonlyArray<Rewrite>) {
    const { onUnchecked, project, repository } = surroundings
    const edited = [...editsOf(rewrites).keys()]
    const visible = rewrites.filter((each) => reachOfRewrite(each) === "project")
    const own: Build = {
      project,
      files: Arr.union(edited, visible.length > 0 ? yield* usersHere(session, surroundings, visible) : [])
    }
    const changesTypes = !rewrites.every(keepsType)
    const looksAround = changesTypes || surroundings.rewrite
    if (looksAround) {
      for (const each of repository.unreadableAround(project.folder)) onUnchecked(each.path, each.message)
    }
    const configs = (looksAround ? repository.configsAround(project.folder) : [])
      .filter((config) => config.path !== project.tsconfig?.path && config.files.size > 0)
    if (configs.length === 0) return { own, others: [], felt: new Set<string>() }

    yield* repository.readAround(configOf(project))
    const felt = visible.length > 0 ? (yield* usersAround(session, surroundings, visible)).files : new Set<string>()
    const reached = Arr.union(edited, felt)
    const checkedWith = remembering((_outlook: string) => new Set<string>())
    const unlessChecked = (config: Tsconfig, files: ReadonlyArray<string>) => {
      const checked = checkedWith(outlookOf(repository, config, changesTypes))
      return files.filter((file) => !checked.has(file) && checked.add(file))
    }
    unlessChecked(configOf(project), own.files)
    const others = configs.flatMap((config): Array<Build> => {
      // The compiler checks neither the files of a project that it references, nor is built output ours to check.
      const referenced = referencedBy(repository, config)
      const loaded = reached.filter((file) =>
        repository.loadedBy(config).has(file) && isCheckable(file, config) &&
        !referenced.some(({ files }) => files.has(file)) && (isSourceFile(file) || config.files.has(file))
      )
      const files = loaded.length > 0 ? unlessChecked(config, loaded) : []
      return files.length > 0 ? [{ project: projectOf(config), files }] : []
    })
    return { own, others, felt }
  }
)
