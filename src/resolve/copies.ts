import * as Arr from "effect/Array"
import type { Copies } from "../modules/copies.ts"
import type { ModuleGraph } from "../modules/graph.ts"
import { type Inquiry, paired, probeFor, query, shared } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import type { Module } from "../sites/module.ts"
import { classify } from "../sites/overloads.ts"
import type { Call, Overloads, Redeclaration, Site } from "../sites/site.ts"
import { characterAt } from "../text/edit.ts"
import { oncePer } from "../text/remembering.ts"
import { isSameType } from "../types/fingerprint.ts"
import { typeOfValue } from "../types/type.ts"
import type { InFile } from "./authors-words.ts"
import { withMeanings } from "./meanings.ts"
import { readWritten } from "./written-signatures.ts"

export const anchorOf = ({ file, origins, target }: Redeclaration): InFile => (
  { file, origins, span: target, isTopLevel: true }
)

/** `const f: typeof internal.f = internal.f` cannot differ from its site. */
export const isTypeQuery = ({ target, type }: Redeclaration): boolean => isSameType(type.type, typeOfValue(target.text))

function* readOverloads(site: Site, copy: Redeclaration): Inquiry<Overloads> {
  return classify((yield* readWritten(site, copy.type, anchorOf(copy))).signatures, site)
}

const overloadsIn = oncePer<ModuleGraph, Map<Redeclaration, () => Inquiry<Overloads>>>(() => new Map())

/** The same objects throughout a session, as a revision names its overload by one. */
export function* overloadsOf(site: Site, copy: Redeclaration): Inquiry<Overloads> {
  if (copy.overloads) return copy.overloads
  const begun = overloadsIn(site.graph)
  if (!begun.has(copy)) begun.set(copy, shared(readOverloads(site, copy)))
  return yield* begun.get(copy)!()
}

/** The site's overloads, with the names that their types have in the redeclaration's file. */
export function* overloadsOfTarget(site: Site, redeclaration: Redeclaration): Inquiry<Overloads> {
  const type = yield* probeFor("type", anchorOf(redeclaration), "", redeclaration.target.text)
  return classify(yield* withMeanings(anchorOf(redeclaration), printedSignatures(type)), site)
}

/** The native compiler gives paths in lower case where the file system ignores case. */
export const definitionKey = ({ file, name }: Pick<Call, "file" | "name">): string => `${name} ${file.toLowerCase()}`

/** Finds out which call each `const f: T = g` in the modules redeclares. */
export function* findRedeclarations(
  modules: ReadonlyArray<Module>,
  calls: ReadonlyArray<Call>,
  { isOriginal }: Copies
): Inquiry<(call: Call) => ReadonlyArray<Redeclaration>> {
  const topLevel = calls.filter(({ isTopLevel }) => isTopLevel)
  const redeclarations = modules.flatMap(({ redeclarations }) => redeclarations)
    .filter(({ file, target }) => isOriginal(file, target.text))
  const definitionOf = ({ file, target }: Redeclaration) => query("definition", file, characterAt(target.namePosition))
  const byDefinition = Arr.groupBy(
    yield* paired(redeclarations, definitionOf),
    ([, definition]) => definition ? definitionKey(definition) : ""
  )
  // `const f = c ? dual(…) : dual(…)` has the type of neither call, so a copy of it is compared with neither.
  const byName = Arr.groupBy(topLevel, definitionKey)
  return (call) => {
    const [only, other] = byName[definitionKey(call)] ?? []
    return only?.span.start === call.span.start && !other
      ? byDefinition[definitionKey(call)]?.map(([redeclaration]) => redeclaration) ?? []
      : []
  }
}
