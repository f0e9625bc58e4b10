import * as Effect from "effect/Effect"
import { isInstalledFile } from "../workspace/files.ts"
import type { ModuleGraph } from "./graph.ts"
import { withoutOwners } from "./names.ts"
import { type Declared, idOf, isExact, type Origin } from "./origins.ts"
import type { Statement } from "./outline.ts"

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

/** Those among the `files`, whose summaries should have been read ahead. */
export const findCopies = Effect.fnUntraced(
  function*({ index, originsOf }: ModuleGraph, files: ReadonlyArray<string>, originals: ReadonlyArray<Declared>) {
    const ids = new Set(originals.map(idOf))
    const leadsToOne = (origins: ReadonlyArray<Origin>) => origins.some((each) => isExact(each) && ids.has(idOf(each)))
    const names = new Set(originals.map(({ name }) => name))
    const takers = () => files.filter((file) => index.summaryOf(file).mayTake.some((name) => names.has(name)))
    for (let known = 0; known < names.size;) {
      known = names.size
      for (const file of takers()) {
        for (const { isExport, source, target } of index.outlineOf(file).links) {
          const isRename = source !== target && names.has(withoutOwners(source))
          if (isRename && leadsToOne(originsOf(file, target, isExport))) names.add(target)
        }
        // Lets Ctrl-C in.
        yield* Effect.yieldNow
      }
    }
    const isOriginal = (file: string, name: string) =>
      names.has(withoutOwners(name)) && leadsToOne(originsOf(file, name))
    const hasCopy = (file: string) =>
      index.outlineOf(file).statements.some(({ copies }) => copies.some((name) => isOriginal(file, name)))
    return { files: takers().filter(hasCopy), isOriginal } satisfies Copies
  }
)
