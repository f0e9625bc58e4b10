import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { Compilers } from "../compiler/compiler.ts"
import type { Installation } from "../compiler/installation.ts"
import type { ModuleIndex } from "../modules/module-index.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import { readModule } from "../sites/module.ts"
import { untilChanged } from "../text/remembering.ts"
import { makePool } from "../workspace/pool.ts"
import { type Project, projectPath } from "../workspace/project.ts"
import type { Source } from "../workspace/source.ts"
import { watch } from "./watch.ts"

const open = Effect.fnUntraced(function*(project: Project, installation: Installation, { noteSyntax }: Shortcuts) {
  yield* Effect.logDebug(`opening with TypeScript ${installation.version} from ${installation.folder ?? "ts-morph"}`)
  const compiler = yield* Compilers.use((compilers) => compilers.open(project, installation))
  const slotOf = untilChanged((
    _file,
    _input: [Source, ReadonlySet<string>]
  ): { module?: ReturnType<typeof readModule> } => ({}))
  return {
    ...watch(project, compiler),
    installation,
    readModule: (source: Source, names: ReadonlySet<string>, index: ModuleIndex) =>
      slotOf(source.path, [source, names]).module ??= readModule(source, names, (module, tree, calls) => {
        index.noteTree(source.path, tree.compilerNode)
        noteSyntax(module, tree, calls)
      })
  }
})

/** What lasts from one run to the next: the compiler, and what has been read from each file. */
export type OpenProject = Effect.Success<ReturnType<typeof open>>

/** A linter may pass through all the projects of a repository, and each has a compiler in memory. */
const mostOpen = 4

/** Gives a way to use a project until a scope closes. One that is still open is brought up to date, or opened anew. */
export const openProjects = Effect.fnUntraced(function*(shortcuts: Shortcuts, keepOpen: Duration.Input) {
  const compilers = yield* Compilers
  const borrow = yield* makePool<OpenProject>(mostOpen, keepOpen)
  return (project: Project, installation: Installation) =>
    borrow(
      `${installation.folder} ${installation.version} ${projectPath(project)}`,
      Effect.provideService(open(project, installation, shortcuts), Compilers, compilers),
      ({ refresh }) => Effect.orElseSucceed(refresh(project), () => false)
    )
})
