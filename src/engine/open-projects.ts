import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as RcMap from "effect/RcMap"
import type * as Result from "effect/Result"
import { isDeepStrictEqual } from "node:util"
import { type Compiler, Compilers } from "../compiler/compiler.ts"
import type { Installation } from "../compiler/installation.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import { type Module, readModule } from "../sites/module.ts"
import type { Traits } from "../workspace/ambient.ts"
import type { FileError } from "../workspace/errors.ts"
import { type Project, projectPath } from "../workspace/projects.ts"
import type { Source } from "../workspace/source.ts"
import { skimFile, type Skimmed } from "./survey.ts"
import { untilChanged, watch } from "./watch.ts"

/** What lasts from one run to the next. */
export interface OpenProject {
  readonly compiler: Compiler
  /** Whether an earlier run has had the compiler load it. */
  readonly isWarm: boolean
  /** Whether another project came before it, and so the compiler is likely to have its dependencies already. */
  readonly isFollower: boolean
  /** Has it watch where the imports of these files lead. */
  readonly noteImports: (files: ReadonlyArray<Traits>) => void
  readonly skimFile: (file: string) => Skimmed
  readonly readModule: (source: Source, names: ReadonlySet<string>) => Result.Result<Module, FileError>
}

/** Parses a file again only if it has changed. */
const moduleReader = ({ study }: Shortcuts): OpenProject["readModule"] => {
  const known = new Map<string, { readonly input: unknown; readonly result: Result.Result<Module, FileError> }>()
  return (source, names) => {
    const input = [source, names]
    if (!isDeepStrictEqual(known.get(source.path)?.input, input)) {
      known.set(source.path, { input, result: readModule(source, names, study) })
    }
    return known.get(source.path)!.result
  }
}

/** A linter may pass through all the projects of a repository, and each has a compiler in memory. */
const mostOpen = 4

/** Gives a way to use a project until a scope closes. One that is still open is brought up to date, or opened anew. */
export const openProjects = Effect.fnUntraced(function*(shortcuts: Shortcuts, keepOpen: Duration.Input) {
  const compilers = yield* Compilers
  const open = Effect.fnUntraced(function*(project: Project, installation: Installation) {
    yield* Effect.logDebug(`opening with TypeScript ${installation.version} from ${installation.folder ?? "ts-morph"}`)
    const watcher = watch(project, yield* compilers.open(project, installation))
    return { ...watcher, skimFile: untilChanged(skimFile), readModule: moduleReader(shortcuts), uses: 0 }
  })
  const openers = new Map<string, ReturnType<typeof open>>()
  const projects = yield* RcMap.make({ lookup: (key: string) => openers.get(key)!, idleTimeToLive: keepOpen })

  return Effect.fnUntraced(function*(project: Project, installation: Installation) {
    const key = `${installation.folder} ${installation.version} ${projectPath(project)}`
    const isCurrent = Effect.scoped(Effect.flatMap(RcMap.get(projects, key), ({ refresh }) => refresh(project)))
    if ((yield* RcMap.has(projects, key)) && !(yield* Effect.orElseSucceed(isCurrent, () => false))) {
      yield* RcMap.invalidate(projects, key)
    }
    openers.delete(key)
    const isFollower = openers.size > 0
    openers.set(key, open(project, installation))
    for (const oldest of [...openers.keys()].slice(0, -mostOpen)) {
      openers.delete(oldest)
      yield* RcMap.invalidate(projects, oldest)
    }
    const entry = yield* RcMap.get(projects, key)
    return { ...entry, isWarm: entry.uses++ > 0, isFollower } satisfies OpenProject
  })
})
