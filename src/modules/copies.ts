import * as Effect from "effect/Effect"
import { isInstalledFile } from "../workspace/files.ts"
import type { ModuleGraph } from "./graph.ts"
import { withoutOwners } from "./names.ts"
import { type Declared, idOf, isExact } from "./origins.ts"
import type { Outline, Statement } from "./outline.ts"
import { whereCopied } from "./words.ts"

// Finds the copies of a declaration, such as `export const f: T = internal.f`, and the other way round.

/** The declarations of the repository that a statement copies. */
export const originalsOf = ({ originsOf }: ModuleGraph, file: string, { copies }: Statement): Array<Declared> =>
  copies.flatMap((name) => originsOf(file, name)).filter((each) => isExact(each) && !isInstalledFile(each.file))

export interface Copies {
  /** The files that have one. */
  readonly files: ReadonlyArray<string>
  /** Whether a name in a file stands for one of the declarations. */
  readonly isOriginal: (file: string, name: string) => boolean
}

/** Those among the `files`. Without `searchesWords`, no search of the text leaves a file out. */
export const findCopies = Effect.fnUntraced(
  function*(
    graph: ModuleGraph,
    files: ReadonlyArray<string>,
    originals: ReadonlyArray<Declared>,
    searchesWords: boolean
  ) {
    const { importersOf, index, originsOf } = graph
    const ids = new Set(originals.map(idOf))
    const names = new Set(originals.map(({ name }) => name))
    const isOriginal = (file: string, name: string) =>
      names.has(withoutOwners(name)) && originsOf(file, name).some((each) => isExact(each) && ids.has(idOf(each)))
    const parsed = new Map<string, Outline>()
    // A file that imports a default export need not have any word for it.
    const wordless = new Set<string>()
    for (let size = 0; size < names.size + wordless.size;) {
      size = names.size + wordless.size
      const words = whereCopied(names)
      for (const file of files.filter((each) => !parsed.has(each))) {
        if (searchesWords && !wordless.has(file) && !index.has(file, words)) continue
        parsed.set(file, index.outlineOf(file))
        // Lets Ctrl-C in.
        yield* Effect.yieldNow
      }
      for (const [file, { links }] of parsed) {
        for (const { isExport, source, target } of links) {
          const isRename = source !== target && names.has(withoutOwners(source))
          if (!isRename || !originsOf(file, target, isExport).some((each) => ids.has(idOf(each)))) continue
          names.add(target)
          for (const importer of target === "default" ? importersOf(file) : []) wordless.add(importer)
        }
      }
    }
    const hasCopy = ([file, { statements }]: [string, Outline]) =>
      statements.some(({ copies }) => copies.some((name) => isOriginal(file, name)))
    return { files: [...parsed].filter(hasCopy).map(([file]) => file), isOriginal } satisfies Copies
  }
)
