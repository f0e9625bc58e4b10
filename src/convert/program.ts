import * as path from "node:path"
import { declarationsBehind, type ModuleGraph, withImporters } from "../modules/graph.ts"
import { type Declared, idOf, isExact } from "../modules/origins.ts"
import { isJavaScript } from "../syntax/parse.ts"
import { reachable } from "../text/reachable.ts"
import { remembering } from "../text/remembering.ts"
import { isInstalledFile, isSourceFile } from "../workspace/files.ts"
import { readValueUses, type TimedUse, type ValueUses } from "./value-uses.ts"

// The repository as it runs: which declaration each use of a value means, and which modules load which.

export interface ValueReference {
  readonly file: string
  readonly use: TimedUse
  readonly isExact: boolean
}

/** One of these is in each path that leads to a module. */
const moduleNamesOf = (file: string): Array<string> => {
  const { dir, name } = path.parse(file)
  return name === "index" ? [name, path.basename(dir)] : [name]
}

export const programOf = (graph: ModuleGraph) => {
  const { textOf } = graph.index
  const isScript = (file: string) => !isInstalledFile(file) && (isSourceFile(file) || isJavaScript(file))
  const usesIn = remembering((file: string): ValueUses => readValueUses(file, textOf(file)))
  const modulesAt = (specifier: string, file: string) => graph.resolve(specifier, file).filter(isScript)
  const originsOf = (file: string, name: string) =>
    declarationsBehind(graph, file, name).filter((each) => isScript(each.file))
  const referencesIn = remembering((file: string) => {
    const byOrigin = new Map<string, Array<ValueReference>>()
    for (const use of usesIn(file).statements.flatMap(({ uses }) => uses)) {
      for (const origin of originsOf(file, use.name)) {
        const known = byOrigin.get(idOf(origin)) ?? byOrigin.set(idOf(origin), []).get(idOf(origin))!
        known.push({ file, use, isExact: isExact(origin) })
      }
    }
    return byOrigin
  })
  const importersOf = remembering((file: string) => [...withImporters(graph, [file])].filter(isScript))
  const loadsOf = remembering((file: string) => usesIn(file).loads.flatMap((each) => modulesAt(each, file)))

  return {
    textOf,
    usesIn,
    modulesAt,
    /** The declarations that a name in a file stands for. */
    originsOf,
    referencesTo: (declared: Declared): Array<ValueReference> =>
      importersOf(declared.file).flatMap((file) => referencesIn(file).get(idOf(declared)) ?? []),
    /** Its own name, and those under which modules export it. A default export goes by the name of its module. */
    exportedAs: (declared: Declared): Array<string> => [
      ...declared.name === "default" ? [] : [declared.name],
      ...importersOf(declared.file).flatMap((file) =>
        graph.index.outlineOf(file).links
          .filter(({ isExport, source, target }) =>
            isExport && source && graph.originsOf(file, target, true).some((each) => idOf(each) === idOf(declared))
          )
          .flatMap(({ target }) => target === "default" ? moduleNamesOf(file) : target)
      )
    ],
    /** The file, and all the modules that it loads, however indirectly. */
    loadedWith: remembering((file: string) => reachable([file], loadsOf))
  }
}

export type Program = ReturnType<typeof programOf>
