import * as Arr from "effect/Array"
import type { Site } from "../sites/site.ts"
import type { Edit } from "../text/edit.ts"

export interface Rewrite {
  readonly site: Site
  readonly edits: ReadonlyArray<Edit>
}

export type EditsByFile = ReadonlyMap<string, ReadonlyArray<Edit>>

/** Whether a written type stands between the site and all its users, so that the rewrite changes no type. */
export const keepsType = ({ site }: Rewrite): boolean => site.declaration.reach === "site"

export const byFile = (rewrites: ReadonlyArray<Rewrite>): Map<string, ReadonlyArray<Rewrite>> =>
  new Map(Object.entries(Arr.groupBy(rewrites, ({ site }) => site.file)))

export const editsOf = (rewrites: ReadonlyArray<Rewrite>): EditsByFile =>
  new Map(Array.from(byFile(rewrites), ([file, own]) => [file, own.flatMap(({ edits }) => edits)]))
