import type { Diagnostic } from "../compiler/diagnostics.ts"
import type { Session } from "../probe/session.ts"
import { contains } from "../text/edit.ts"
import { remembering } from "../text/remembering.ts"
import { importersIn, importGraph, resolverOf, withImporters } from "../workspace/imports.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"
import type { DualImport } from "./dual-import.ts"
import type { PlainFunction } from "./functions.ts"

// Finds conversions that would compile, and yet change what the program does or infers.

export const hazardsIn = (config: Tsconfig, { outlineOf }: Session, errors: ReadonlyArray<Diagnostic>) => {
  const resolve = resolverOf(config)
  const graph = importGraph(config)
  const importersOf = remembering((file: string) => withImporters(graph, [file]))

  /** Follows a name through imports and exports, to `file name` of its declaration. */
  const origins = (file: string, name: string, isExported: boolean, depth = 0): Array<string> => {
    const { links } = graph.has(file) && depth < 20 ? outlineOf(file) : { links: [] }
    const followed = links.filter(({ isExport, target }) =>
      isExport === isExported && `${name}.`.startsWith(target && `${target}.`)
    )
      .flatMap(({ from, source, target }) => {
        const inner = [source, target ? name.slice(target.length + 1) : name].filter(Boolean).join(".")
        return (from ? resolve(from, file) : [file]).flatMap((each) => origins(each, inner, !!from, depth + 1))
      })
    return isExported ? followed : [...followed, `${file} ${name}`]
  }

  /** The declarations that a file passes as arguments. A statement that does not compile has no type to keep. */
  const passedIn = remembering((file: string) => {
    const own = errors.filter((error) => error.file === file)
    const names = (graph.has(file) ? outlineOf(file).statements : [])
      .flatMap((each) => own.some(({ position }) => contains(each, position)) ? [] : [...each.passes])
    return new Set([...new Set(names)].flatMap((name) => origins(file, name, false)))
  })

  /** The declarations behind some names. `a.b` counts as `a`, unless `a` is a module. */
  const behind = (file: string, names: Iterable<string>): Array<string> =>
    [...names].flatMap((name) => origins(file, name, false)).map((each) => each.replace(/( [^. ]*)\.[^ ]*$/, "$1"))

  /** For each declaration of a file, those that it uses. */
  const usesIn = remembering((file: string) => {
    const uses = new Map<string, Array<string>>()
    for (const statement of outlineOf(file).statements) {
      for (const key of statement.declares?.map((name) => `${file} ${name}`) ?? []) {
        uses.set(key, [...uses.get(key) ?? [], ...behind(file, statement.uses)])
      }
    }
    return uses
  })

  /** All that these declarations use, however indirectly, without leaving the files. */
  const reachedFrom = (start: Iterable<string>, files: ReadonlySet<string>): Set<string> => {
    const reached = new Set(start)
    for (const each of reached) {
      const file = each.slice(0, each.lastIndexOf(" "))
      for (const next of files.has(file) ? usesIn(file).get(each) ?? [] : []) reached.add(next)
    }
    return reached
  }

  const cycleOf = remembering((file: string) =>
    new Set([...withImporters(importersIn(config), [file])].filter((each) => importersOf(file).has(each)))
  )
  const runIn = remembering((file: string) =>
    behind(file, new Set(outlineOf(file).statements.flatMap(({ runs }) => [...runs])))
  )
  const reachedInCycle = remembering((file: string) =>
    reachedFrom([...cycleOf(file)].filter((each) => each !== file).flatMap(runIn), cycleOf(file))
  )

  return (plain: PlainFunction, dual: DualImport, isGeneric: boolean): string | undefined => {
    const { file, isHoisted, name, statement } = plain
    const earlier = outlineOf(file).statements.filter(({ end }) => end <= statement.start)
    if (!dual.specifier && !earlier.some(({ declares }) => declares?.includes(dual.callee))) {
      return "it comes before the declaration of `dual`"
    }
    if (dual.edits.length > 0 && resolve(dual.specifier!, file).some((each) => importersOf(file).has(each))) {
      return `to import \`dual\` from "${dual.specifier}" would make an import cycle`
    }
    const runEarlier = () => reachedFrom(behind(file, earlier.flatMap(({ runs }) => [...runs])), new Set([file]))
    if (isHoisted && runEarlier().has(`${file} ${name}`)) {
      return "it may be called before its declaration, which a const does not allow"
    }
    if (isHoisted && reachedInCycle(file).has(`${file} ${name}`)) {
      return "through an import cycle, it may be called before its module has run"
    }
    return isGeneric && [...importersOf(file)].some((each) => passedIn(each).has(`${file} ${name}`))
      ? "it is passed as an argument, where overloads would lose its type parameters"
      : undefined
  }
}
