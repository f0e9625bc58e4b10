import * as Arr from "effect/Array"
import type { Reach, Site } from "../sites/site.ts"
import { composeEdits, type Edit, isSameEdit } from "../text/edit.ts"
import type { Source } from "../workspace/source.ts"

export type EditsByFile = ReadonlyMap<string, ReadonlyArray<Edit>>

/** The edits of the `originals` that do what `first` and then `second` do. */
export const thenEdited = (first: EditsByFile, second: EditsByFile, originals: ReadonlyMap<string, Source>) => {
  const both = new Map(first)
  for (const [file, edits] of second) {
    both.set(file, composeEdits(originals.get(file)!.text, first.get(file) ?? [], edits))
  }
  return both
}

/** Where a rewrite is: at a site, or at a plain function that is to become one. */
export interface Place extends Pick<Site, "file" | "text" | "name" | "outerName" | "span" | "statement" | "extent"> {
  readonly declaration: { readonly reach: Reach }
}

/** Edits that are made together or not at all. */
export interface Rewrite {
  readonly site: Place
  readonly edits: ReadonlyArray<Edit>
  /** Only a fix and a conversion have this: the edits in other files, if any. */
  readonly elsewhere?: EditsByFile
  /** Whether it is given up at its first error, so that nobody needs a list of all that it breaks. */
  readonly failsAtOnce?: boolean
}

/** How far it can be felt. A fix changes a declared type, and so reaches all who use it. */
export const reachOfRewrite = ({ elsewhere, site }: Rewrite): Reach => elsewhere ? "project" : site.declaration.reach

/** Whether a written type stands between the site and all its users, so that the rewrite changes no type. */
export const keepsType = (rewrite: Rewrite): boolean => reachOfRewrite(rewrite) === "site"

export const byFile = (rewrites: ReadonlyArray<Rewrite>): Map<string, ReadonlyArray<Rewrite>> =>
  new Map(Object.entries(Arr.groupBy(rewrites, ({ site }) => site.file)))

export const addsImport = ({ text }: Edit): boolean => text.trimStart().startsWith("import type")

/** Two fixes may need the same import, which is then added once. */
export const editsOf = (rewrites: ReadonlyArray<Rewrite>): EditsByFile => {
  const files = new Map<string, Array<Edit>>()
  for (const { edits, elsewhere, site } of rewrites) {
    for (const [file, own] of [[site.file, edits] as const, ...elsewhere ?? []]) {
      const known = files.get(file) ?? []
      const isNew = (edit: Edit) => !elsewhere || !known.some((each) => isSameEdit(each, edit))
      known.push(...own.filter(isNew))
      if (known.length > 0) files.set(file, known)
    }
  }
  return files
}
