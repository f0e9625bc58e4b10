import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { Compilers } from "../compiler/compiler.ts"
import type { Installation } from "../compiler/installation.ts"
import { readOutline } from "../modules/outline.ts"
import { type Project, projectPath } from "../modules/owners.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import { redeclaredIn, renamesIn } from "../sites/mentions.ts"
import { readModule } from "../sites/module.ts"
import { untilChanged } from "../text/remembering.ts"
import * as disk from "../workspace/disk.ts"
import { makePool } from "../workspace/pool.ts"
import { skim, type Source } from "../workspace/source.ts"
import { traitsOf } from "../workspace/traits.ts"
import { watch } from "./watch.ts"

/** What a search of its text tells of a file. It is copied, since a slice would keep the whole text in memory. */
const skimFile = (file: string) => {
  const text = skim(file)
  return { ...traitsOf(file, text), ...structuredClone({ redeclared: redeclaredIn(text), renames: renamesIn(text) }) }
}

const open = Effect.fnUntraced(function*(project: Project, installation: Installation, { noteSyntax }: Shortcuts) {
  yield* Effect.logDebug(`opening with TypeScript ${installation.version} from ${installation.folder ?? "ts-morph"}`)
  const compiler = yield* Compilers.use((compilers) => compilers.open(project, installation))
  const skimmed = untilChanged(skimFile)
  const moduleAt = untilChanged((_, [source, names]: [Source, ReadonlySet<string>]) =>
    readModule(source, names, noteSyntax)
  )
  return {
    ...watch(project, compiler),
    installation,
    skimFile: (file: string) => skimmed(file, disk.versionOf(file)),
    readModule: (source: Source, names: ReadonlySet<string>) => moduleAt(source.path, [source, names]),
    readOutline: untilChanged(readOutline)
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
