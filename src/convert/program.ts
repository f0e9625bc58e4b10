import { originFinder } from "../modules/links.ts"
import type { Session } from "../probe/session.ts"
import { remembering } from "../text/remembering.ts"
import { withImporters } from "../workspace/imports.ts"
import type { RepositoryImports } from "../workspace/repository-imports.ts"
import { peek } from "../workspace/source.ts"
import { readValueUses, type TimedUse, type ValueUses } from "./value-uses.ts"

// The repository as it runs: which declaration each use of a value means, and which modules load which.

/** A top-level declaration. */
export interface Declared {
  readonly file: string
  readonly name: string
}

export const idOf = ({ file, name }: Declared): string => `${name} ${file}`

export interface Reference {
  readonly file: string
  readonly use: TimedUse
  readonly isExact: boolean
}

/** All that can be reached from the `start`. */
export const reachable = <A>(start: Iterable<A>, next: (item: A) => Iterable<A>): Set<A> => {
  const reached = new Set(start)
  for (const item of reached) for (const other of next(item)) reached.add(other)
  return reached
}

export const programOf = ({ graph, resolve }: RepositoryImports, { texts }: Session) => {
  const textOf = (file: string) => texts.get(file) ?? peek(file)
  const usesIn = remembering((file: string): ValueUses => readValueUses(file, textOf(file)))
  const modulesAt = (specifier: string, file: string) => resolve(specifier, file).filter((each) => graph.has(each))

  const originsOf = originFinder((file) => usesIn(file).links, modulesAt)

  const referencesIn = remembering((file: string) => {
    const byOrigin = new Map<string, Array<Reference>>()
    for (const use of usesIn(file).statements.flatMap(({ uses }) => uses)) {
      for (const origin of originsOf(file, use.name)) {
        const known = byOrigin.get(idOf(origin)) ?? byOrigin.set(idOf(origin), []).get(idOf(origin))!
        known.push({ file, use, isExact: origin.isExact })
      }
    }
    return byOrigin
  })
  const importersOf = remembering((file: string) => [...withImporters(graph, [file])])
  const loadsOf = remembering((file: string) => usesIn(file).loads.flatMap((each) => modulesAt(each, file)))

  return {
    textOf,
    usesIn,
    modulesAt,
    /** The declarations that a name in a file stands for. */
    originsOf,
    referencesTo: (declared: Declared): Array<Reference> =>
      importersOf(declared.file).flatMap((file) => referencesIn(file).get(idOf(declared)) ?? []),
    /** The file, and all the modules that it loads, however indirectly. */
    loadedWith: remembering((file: string) => reachable([file], loadsOf))
  }
}

export type Program = ReturnType<typeof programOf>
