import * as Arr from "effect/Array"
import type { Module } from "../sites/module.ts"
import type { Call, Redeclaration } from "../sites/site.ts"
import { all, type Inquiry, nameAt, query } from "../verify/inquiry.ts"

// The native compiler gives paths in lower case where the file system ignores case.
const keyOf = (file: string, name: string): string => `${name} ${file.toLowerCase()}`

/** Finds out which call each `const f: T = g` in the modules copies the type of. */
export function* findRedeclarations(
  modules: ReadonlyArray<Module>,
  calls: ReadonlyArray<Call>
): Inquiry<(call: Call) => ReadonlyArray<Redeclaration>> {
  const topLevel = calls.filter(({ isTopLevel }) => isTopLevel)
  const names = new Set(topLevel.map(({ name }) => name))
  const copies = modules.flatMap(({ redeclarations }) => redeclarations)
    .filter(({ target }) => names.has(target.name) || !target.text.includes("."))
  const definitions = yield* all(
    copies.map(({ file, target }) => query("definition", file, nameAt(target.namePosition)))
  )
  const byDefinition = Arr.groupBy(
    copies.map((copy, index) => ({ copy, definition: definitions[index] })),
    ({ definition }) => definition ? keyOf(definition.file, definition.name) : ""
  )
  // Where one const holds several calls, its type is that of none of them.
  const byName = Arr.groupBy(topLevel, ({ file, name }) => keyOf(file, name))
  return ({ file, name, span }) => {
    const [only, other] = byName[keyOf(file, name)] ?? []
    return only?.span.start === span.start && !other
      ? byDefinition[keyOf(file, name)]?.map(({ copy }) => copy) ?? []
      : []
  }
}
