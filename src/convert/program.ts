import type { Session } from "../probe/session.ts"
import { readValueUses, type TimedUse, type ValueUses } from "../sites/value-uses.ts"
import { remembering } from "../text/remembering.ts"
import { withImporters } from "../workspace/imports.ts"
import type { RepositoryImports } from "../workspace/repository-imports.ts"
import { peek } from "../workspace/source.ts"

// The repository as it runs: which declaration each use of a value means, and which modules load which.

/** A top-level declaration. */
export interface Declared {
  readonly file: string
  readonly name: string
}

export const idOf = ({ file, name }: Declared): string => `${name} ${file}`

export interface Origin extends Declared {
  /** Whether the use is of the declaration itself, and not of a member of it, or of a module that has it. */
  readonly isExact: boolean
}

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

const isWithin = (name: string, owner: string): boolean => owner === "" || `${name}.`.startsWith(`${owner}.`)

export const programOf = ({ graph, resolve }: RepositoryImports, { texts }: Session) => {
  const textOf = (file: string) => texts.get(file) ?? peek(file)
  const usesIn = remembering((file: string): ValueUses => readValueUses(file, textOf(file)))
  const modulesAt = (specifier: string, file: string) => resolve(specifier, file).filter((each) => graph.has(each))

  /** An empty `name` is the whole module, and so all its exports. */
  const follow = (file: string, name: string, isExport: boolean, seen: Set<string>): Array<Origin> => {
    const step = `${isExport} ${name} ${file}`
    if (seen.has(step)) return []
    seen.add(step)
    const links = usesIn(file).links.filter((each) =>
      each.isExport === isExport && (!name || isWithin(name, each.target))
    )
    const origins = links.flatMap(({ from, source, target }) => {
      const inner = [source, target ? name.slice(target.length + 1) : name].filter(Boolean).join(".")
      return (from ? modulesAt(from, file) : [file]).flatMap((each) => follow(each, inner, !!from, seen))
    })
    if (!name) return origins.map((each) => ({ ...each, isExact: false }))
    return isExport || links.length > 0 ? origins : [{ file, name: name.split(".")[0]!, isExact: !name.includes(".") }]
  }
  const originsIn = remembering((file: string) => remembering((name: string) => follow(file, name, false, new Set())))

  const referencesIn = remembering((file: string) => {
    const byOrigin = new Map<string, Array<Reference>>()
    for (const use of usesIn(file).statements.flatMap(({ uses }) => uses)) {
      for (const origin of originsIn(file)(use.name)) {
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
    originsOf: (file: string, name: string) => originsIn(file)(name),
    referencesTo: (declared: Declared): Array<Reference> =>
      importersOf(declared.file).flatMap((file) => referencesIn(file).get(idOf(declared)) ?? []),
    /** The file, and all the modules that it loads, however indirectly. */
    loadedWith: remembering((file: string) => reachable([file], loadsOf))
  }
}

export type Program = ReturnType<typeof programOf>
