import type { Difference } from "../affected/edits.ts"
import type { Modules } from "../confirm/modules.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import { across, ownersOf } from "./links.ts"
import type { Link, Outline, Statement } from "./outline.ts"

// Follows a changed declaration through imports, exports and inferred types, to all the statements that can feel it.
// A fix, a rewrite that changes a type, and a commit under `--affected-since` are all traced here.

export interface Affected {
  /** By file, the statements that are edited, or may now compile in another way. */
  readonly statements: ReadonlyMap<string, ReadonlyArray<Statement>>
  /** The files that use a changed name, in another statement than the edited ones, or export it by that name. */
  readonly users: ReadonlySet<string>
  /** For each file, the names in its scope whose types may have changed, as `Effect.map`. */
  readonly names: ReadonlyMap<string, ReadonlySet<string>>
  /** A file in which the change reaches a global or a module augmentation. Any statement may then feel it. */
  readonly global?: string
}

/** What edits that change types do to their files. */
export const differencesOf = ({ outlineOf }: Modules, edits: EditsByFile): Map<string, Difference> =>
  new Map(Array.from(edits, ([file, own]) => {
    const edited = outlineOf(file).statements.filter(({ end, start }) =>
      own.some((edit) => start < edit.start && edit.start <= end)
    )
    const names = edited.flatMap(({ declares = [] }) => declares)
    return [file, { edited, names, exports: [], isGlobal: edited.some(({ declares }) => !declares) }]
  }))

/**
 * The statements that use a changed name. If a statement's own type may change with that, its names are added. Nothing
 * if it declares a global.
 */
const spreadIn = (
  { statements }: Outline,
  changed: Set<string>,
  tracesFindings: boolean
): Array<Statement> | undefined => {
  const passedOnBy = ({ isReadByRules, shows, uses }: Statement) => [...tracesFindings && isReadByRules ? uses : shows]
  while (changed.size > 0) {
    const { size } = changed
    // A change of `Effect.map` is felt by `Effect` as a whole, and by `Effect.map.name`.
    const owners = new Set([...changed].flatMap(ownersOf))
    const isFelt = (name: string) =>
      owners.has(name) || changed.has(name) || ownersOf(name).some((each) => changed.has(each))
    const users = statements.filter(({ uses }) => [...uses].some(isFelt))
    for (const { declares } of users.filter((each) => passedOnBy(each).some(isFelt))) {
      if (!declares) return undefined
      for (const name of declares) changed.add(name)
    }
    // After `assert(size)`, the type of `size` depends on that of `assert`.
    for (const name of users.flatMap(({ narrows }) => narrows.some(isFelt) ? narrows : [])) changed.add(name)
    if (changed.size === size) return users
  }
  return []
}

/**
 * What the `differences` of some files can affect among the `modules`. Findings depend on more than types: with
 * `tracesFindings`, a change to what a predicate calls is felt by the sites that name the predicate.
 */
export const affectedBy = (
  modules: Modules,
  differences: ReadonlyMap<string, Difference>,
  { tracesFindings = false } = {}
): Affected => {
  const changedExports = new Map<string, ReadonlySet<string>>()
  const affected = {
    statements: new Map<string, ReadonlyArray<Statement>>(),
    users: new Set<string>(),
    names: new Map<string, ReadonlySet<string>>()
  }
  const waiting = new Set(differences.keys())
  for (const file of waiting) {
    waiting.delete(file)
    const outline = modules.outlineOf(file)
    const { edited = [], exports = [], isGlobal = false, names = [] } = differences.get(file) ?? {}
    const imported = (link: Link) =>
      changedExports.size === 0
        ? []
        : across(link, modules.resolve(link.from!, file).flatMap((each) => [...changedExports.get(each) ?? []]))
    const changed = new Set([...names, ...outline.links.filter(({ isExport }) => !isExport).flatMap(imported)])
    const users = isGlobal ? undefined : spreadIn(outline, changed, tracesFindings)
    if (!users) return { ...affected, global: file }
    if (differences.has(file) || users.length > 0) affected.statements.set(file, [...new Set([...edited, ...users])])
    const exportLinks = outline.links.filter(({ isExport }) => isExport)
    const passesOn = exportLinks.some((link) => link.from && link.source && imported(link).length > 0)
    if (passesOn || users.some((each) => !edited.includes(each))) affected.users.add(file)
    affected.names.set(file, changed)

    // Modules that export each other whole would make ever longer names.
    const exported = new Set(
      [...exports, ...exportLinks.flatMap((link) => link.from ? imported(link) : across(link, changed))]
        .map((name) => name.split(".").slice(0, 4).join("."))
    )
    if (exported.size > (changedExports.get(file)?.size ?? 0)) {
      changedExports.set(file, exported)
      for (const importer of modules.importersOf(file)) waiting.add(importer)
    }
  }
  return affected
}
