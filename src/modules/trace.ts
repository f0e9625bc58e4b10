// Follows an edited declaration through imports, exports and inferred types, to all the files that can feel it.
import * as Effect from "effect/Effect"
import * as Iterable from "effect/Iterable"
import { remembering } from "../text/remembering.ts"
import type { ModuleGraph } from "./graph.ts"
import { everything } from "./links.ts"
import { rootOf } from "./names.ts"
import { type Declared, idOf } from "./origins.ts"
import type { Link, Statement } from "./outline.ts"

export interface Affected {
  /** The files that are edited, or may now compile in another way. */
  readonly files: ReadonlySet<string>
  /** The files that use a changed name, in another statement than the edited ones, or export it by that name. */
  readonly users: ReadonlySet<string>
  /** Whether the type of a name at the top level of a file may have changed. */
  readonly feels: (file: string, name: string) => boolean
}

/** By file, a position in each statement whose type may change. */
export type Edited = ReadonlyMap<string, ReadonlyArray<{ readonly start: number }>>

/** Nothing if the change reaches a global or a module augmentation. Any file may then feel it. */
export const affectedBy = Effect.fnUntraced(
  function*(graph: ModuleGraph, edited: Edited): Effect.fn.Return<Affected | undefined> {
    const { importersOf, index: { outlineOf }, originsOf, resolve } = graph
    /** The declarations whose types may change, and each module that exports one, under an empty name. */
    const changed = new Set<string>()
    /** The same for variables that are narrowed in another way. Only their own file feels that. */
    const narrowed = new Set<string>()
    /** The files that have one of those. Most names are from other files, and are told apart by this alone. */
    const changedFiles = new Set<string>()
    const mark = (declared: Declared, set = changed) => {
      set.add(idOf(declared))
      changedFiles.add(declared.file)
    }
    const isChanged = (declared: Declared) =>
      changedFiles.has(declared.file) &&
      (changed.has(idOf(declared)) || !!declared.name && changed.has(idOf({ ...declared, name: everything })))
    const changedAt = (specifier: string, importer: string) =>
      resolve(specifier, importer).filter((file) => isChanged({ file, name: "" }))
    /** The imports of a file from the modules that the change has reached. The other modules need not be parsed. */
    const reachedIn = (file: string) =>
      new Set(
        outlineOf(file).links.filter(({ from, isExport }) => !isExport && from && changedAt(from, file).length > 0)
          .map(({ target }) => rootOf(target))
      )
    const feels = (file: string, name: string, reached: ReadonlySet<string>): boolean => {
      const root = { file, name: rootOf(name) }
      if (changedFiles.has(file) && (isChanged(root) || narrowed.has(idOf(root)))) return true
      return reached.has(root.name) && originsOf(file, name).some(isChanged)
    }

    /** Marks what the statements of a file pass on, and gives those that feel the change. */
    const spreadIn = (file: string, reached: ReadonlySet<string>): ReadonlyArray<Statement> | undefined => {
      const isFelt = (names: Iterable<string>) => Iterable.some(names, (name) => feels(file, name, reached))
      const users = new Set<Statement>()
      for (let size = -1; size < changed.size + narrowed.size;) {
        size = changed.size + narrowed.size
        for (const statement of outlineOf(file).statements) {
          const isEdited = edited.get(file)?.some(({ start }) => statement.start < start && start <= statement.end)
          if (!isEdited && !isFelt(statement.uses)) continue
          if (!isEdited) users.add(statement)
          for (const name of statement.narrows) mark({ file, name }, narrowed)
          if (!isEdited && !isFelt(statement.shows)) continue
          if (!statement.declares) return undefined
          for (const name of statement.declares) mark({ file, name: rootOf(name) })
        }
      }
      return [...users]
    }
    const passedOnBy = (file: string, reached: ReadonlySet<string>): Array<Link> =>
      outlineOf(file).links.filter(({ from, isExport, source }) =>
        isExport &&
        (from
          ? changedAt(from, file).some((each) => originsOf(each, source, true).some(isChanged))
          : feels(file, source, reached))
      )

    const settled = remembering(reachedIn)
    const affected = {
      files: new Set(edited.keys()),
      users: new Set<string>(),
      feels: (file: string, name: string) => feels(file, name, settled(file))
    }
    /** How much had changed when the importers of a module were last looked at. */
    const toldAt = new Map<string, number>()
    const waiting = new Set(edited.keys())
    for (const file of waiting) {
      waiting.delete(file)
      // Lets Ctrl-C in.
      yield* Effect.yieldNow
      const reached = reachedIn(file)
      const users = spreadIn(file, reached)
      if (!users) return undefined
      const exported = passedOnBy(file, reached)
      if (users.length > 0) affected.files.add(file)
      if (users.length > 0 || exported.some(({ from, source }) => from && source)) affected.users.add(file)
      if (exported.length > 0) mark({ file, name: "" })
      if (exported.length === 0 || toldAt.get(file) === changed.size) continue
      toldAt.set(file, changed.size)
      for (const importer of importersOf(file)) waiting.add(importer)
    }
    return affected
  }
)
