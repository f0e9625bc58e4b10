import type { Texts } from "../compiler/compiler.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import { type Link, type Outline, outlineOf, type Statement } from "../sites/outline.ts"
import { oncePer } from "../text/remembering.ts"
import { importersIn, resolverOf } from "../workspace/imports.ts"
import { peek } from "../workspace/source.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"

// Follows a changed declaration through imports, exports and inferred types, to all the statements that can feel it.

export interface Affected {
  /** Those with a statement that may now compile in another way. */
  readonly files: ReadonlySet<string>
  /** For each file, the names in its scope whose types may have changed, as `Effect.map`. */
  readonly names: ReadonlyMap<string, ReadonlySet<string>>
}

type Outlines = Map<string, { readonly text: string | undefined; readonly outline: Outline }>

const outlinesOf = oncePer<Tsconfig, Outlines>(() => new Map())

/** Parses a file once for each text that the run gives it. */
export const outlineIn = (config: Tsconfig, file: string, text: string | undefined): Outline => {
  const known = outlinesOf(config)
  if (!known.has(file) || known.get(file)!.text !== text) {
    known.set(file, { text, outline: outlineOf(file, text ?? peek(file)) })
  }
  return known.get(file)!.outline
}

const isWithin = (name: string, owner: string): boolean =>
  owner === "" || name === owner || name.startsWith(`${owner}.`)

/** What the changed names are called on the other side of a link. */
const across = ({ source, target }: Link, changed: Iterable<string>): Array<string> =>
  [...changed].filter((name) => isWithin(name, source))
    .map((name) => [target, source ? name.slice(source.length + 1) : name].filter(Boolean).join("."))

/** A change of `Effect.map` is felt by `Effect.map.name`, and by `Effect` as a whole. */
const feelsAny = (used: ReadonlySet<string>, changed: ReadonlySet<string>, owners: ReadonlySet<string>): boolean => {
  for (const name of used) {
    if (owners.has(name)) return true
    for (let end = name.indexOf("."); end >= 0; end = name.indexOf(".", end + 1)) {
      if (changed.has(name.slice(0, end))) return true
    }
  }
  return false
}

/** The statements that use one of the names, or that are `edited`. What they declare joins the names, if it may change. */
const spreadIn = ({ statements }: Outline, changed: Set<string>, edited: ReadonlyArray<Statement>) => {
  for (let size = -1;;) {
    const owners = new Set(
      [...changed].flatMap((name) => name.split(".").map((_, index, parts) => parts.slice(0, index + 1).join(".")))
    )
    const users = statements.filter((each) => edited.includes(each) || feelsAny(each.uses, changed, owners))
    if (size === changed.size) return users
    size = changed.size
    for (const { declares } of users.filter((each) => edited.includes(each) || feelsAny(each.shows, changed, owners))) {
      if (!declares) return undefined
      for (const name of declares) changed.add(name)
    }
  }
}

/** What the `edits` of the `texts` can affect. Nothing if they reach a global, and so any file. */
export const affectedBy = (config: Tsconfig, texts: Texts, edits: EditsByFile): Affected | undefined => {
  const [resolve, importers] = [resolverOf(config), importersIn(config)]
  const changedExports = new Map<string, ReadonlySet<string>>()
  const affected = { files: new Set(edits.keys()), names: new Map<string, ReadonlySet<string>>() }
  const waiting = new Set(edits.keys())
  for (const file of waiting) {
    waiting.delete(file)
    const outline = outlineIn(config, file, texts.get(file))
    const imported = (link: Link) =>
      across(link, resolve(link.from!, file).flatMap((each) => [...changedExports.get(each) ?? []]))
    const changed = new Set(outline.links.filter(({ isExport }) => !isExport).flatMap(imported))
    const edited = outline.statements.filter(({ end, start }) =>
      edits.get(file)?.some((edit) => start < edit.start && edit.start <= end)
    )
    const users = changed.size + edited.length > 0 ? spreadIn(outline, changed, edited) : []
    if (!users) return undefined
    if (users.length > 0) affected.files.add(file)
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
