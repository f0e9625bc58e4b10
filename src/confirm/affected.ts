import type { Session } from "../probe/session.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import type { Link, Outline, Statement } from "../sites/outline.ts"
import { importersIn, resolverOf } from "../workspace/imports.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"

// Follows a changed declaration through imports, exports and inferred types, to all the statements that can feel it.

export interface Affected {
  /** Those with a statement that may now compile in another way. */
  readonly files: ReadonlySet<string>
  /** Those of them that use a changed name, in another statement than the edited ones, or export it by that name. */
  readonly users: ReadonlySet<string>
  /** For each file, its exports whose types may have changed. */
  readonly exports: ReadonlyMap<string, ReadonlySet<string>>
  /** For each file, the names in its scope whose types may have changed, as `Effect.map`. */
  readonly names: ReadonlyMap<string, ReadonlySet<string>>
}

const isWithin = (name: string, owner: string): boolean =>
  owner === "" || name === owner || name.startsWith(`${owner}.`)

/** What the changed names are called on the other side of a link. */
const across = ({ source, target }: Link, changed: Iterable<string>): Array<string> =>
  [...changed].filter((name) => isWithin(name, source))
    .map((name) => [target, source ? name.slice(source.length + 1) : name].filter(Boolean).join("."))

/** `a` and `a.b`, for `a.b.c`. */
export const ownersOf = (name: string): Array<string> => {
  const owners: Array<string> = []
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1)) owners.push(name.slice(0, dot))
  return owners
}

/** The statements that are `edited`, or use a changed name. If a statement's own type may change, its names are added. */
const spreadIn = ({ statements }: Outline, changed: Set<string>, edited: ReadonlyArray<Statement>) => {
  while (true) {
    const { size } = changed
    // A change of `Effect.map` is felt by `Effect` as a whole, and by `Effect.map.name`.
    const owners = new Set([...changed].flatMap(ownersOf))
    const isFelt = (name: string) =>
      owners.has(name) || changed.has(name) || ownersOf(name).some((each) => changed.has(each))
    const users = statements.filter((each) => edited.includes(each) || [...each.uses].some(isFelt))
    for (const { declares } of users.filter((each) => edited.includes(each) || [...each.shows].some(isFelt))) {
      if (!declares) return undefined
      for (const name of declares) changed.add(name)
    }
    if (changed.size === size) return users
  }
}

/** Changes that come from another project. */
export interface Inflow {
  /** The files that may import them. */
  readonly files: ReadonlyArray<string>
  /** The changed exports of the module that an import means. */
  readonly exportsAt: (specifier: string, importer: string) => Iterable<string>
}

/** What the `edits`, and any `inflow`, can affect. Nothing if they reach a global, and so any file. */
export const affectedBy = (
  config: Tsconfig,
  { outlineOf }: Session,
  edits: EditsByFile,
  inflow?: Inflow
): Affected | undefined => {
  const resolve = resolverOf(config)
  const importers = importersIn(config)
  const changedExports = new Map<string, ReadonlySet<string>>()
  const affected = {
    files: new Set(edits.keys()),
    users: new Set<string>(),
    names: new Map<string, ReadonlySet<string>>(),
    exports: changedExports
  }
  const waiting = new Set([...edits.keys(), ...inflow?.files ?? []])
  for (const file of waiting) {
    waiting.delete(file)
    const outline = outlineOf(file)
    const imported = (link: Link) =>
      across(link, [
        ...resolve(link.from!, file).flatMap((each) => [...changedExports.get(each) ?? []]),
        ...inflow?.exportsAt(link.from!, file) ?? []
      ])
    const changed = new Set(outline.links.filter(({ isExport }) => !isExport).flatMap(imported))
    const edited = outline.statements.filter(({ end, start }) =>
      edits.get(file)?.some((edit) => start < edit.start && edit.start <= end)
    )
    const users = changed.size + edited.length > 0 ? spreadIn(outline, changed, edited) : []
    if (!users) return undefined
    if (users.length > 0) affected.files.add(file)
    const passesOn = outline.links.some((link) =>
      link.isExport && link.from && link.source && imported(link).length > 0
    )
    if (passesOn || users.some((each) => !edited.includes(each))) affected.users.add(file)
    affected.names.set(file, changed)

    // Modules that export each other whole would make ever longer names.
    const exported = new Set(
      outline.links.filter(({ isExport }) => isExport).flatMap((link) =>
        link.from ? imported(link) : across(link, changed)
      )
        .map((name) => name.split(".").slice(0, 4).join("."))
    )
    if (exported.size > (changedExports.get(file)?.size ?? 0)) {
      changedExports.set(file, exported)
      for (const importer of importers.get(file) ?? []) waiting.add(importer)
    }
  }
  return affected
}
