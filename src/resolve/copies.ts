import * as Arr from "effect/Array"
import { type Anchor, type Inquiry, paired, probeFor, query } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import type { Redeclared, renamesIn } from "../sites/mentions.ts"
import type { Module } from "../sites/module.ts"
import { classify } from "../sites/overloads.ts"
import type { Call, Overloads, Redeclaration, Site } from "../sites/site.ts"
import { characterAt } from "../text/edit.ts"
import { isSameType } from "../types/fingerprint.ts"
import { typeOfValue } from "../types/type.ts"
import { readWritten } from "./written-signatures.ts"

export const anchorOf = ({ file, target }: Redeclaration): Anchor => ({ file, span: target, isTopLevel: true })

/** `const f: typeof internal.f = internal.f` cannot differ from its site. */
export const isTypeQuery = ({ target, type }: Redeclaration): boolean => isSameType(type.type, typeOfValue(target.text))

export function* overloadsOf(site: Site, { file, overloads, type }: Redeclaration): Inquiry<Overloads> {
  return overloads ?? classify((yield* readWritten(site, type, file)).signatures, site)
}

/** The site's overloads, with the names that their types have in the redeclaration's file. */
export function* overloadsOfTarget(site: Site, redeclaration: Redeclaration): Inquiry<Overloads> {
  const type = yield* probeFor("type", anchorOf(redeclaration), "", redeclaration.target.text)
  return classify(printedSignatures(type), site)
}

const moduleName = (path: string): string => /([^/]*?)(?:\/index)?(?:\.[mc]?[jt]sx?)?$/.exec(path)![1]!

/** Each name that the calls may be imported under, with the last part of the path of each module that may have it. */
export type SiteNames = ReadonlyMap<string, ReadonlySet<string>>

export const namesOfSites = (
  calls: ReadonlyArray<Call>,
  files: ReadonlyArray<{ readonly file: string; readonly renames: ReturnType<typeof renamesIn> }>
): SiteNames => {
  const names = new Map<string, Set<string>>()
  const add = (name: string, modules: Iterable<string>) =>
    names.set(name, new Set([...names.get(name) ?? [], ...modules]))
  for (const { file, name } of calls) add(name, [moduleName(file)])
  const renames = files.flatMap(({ file, renames }) => renames.map(([from, to]) => ({ file, from, to })))
  const bySource = Arr.groupBy(renames, ({ from }) => `name ${from}`)
  // A map's iteration also comes to the names that are added on the way.
  for (const [name, modules] of names) {
    for (const { file, to } of bySource[`name ${name}`] ?? []) add(to, [...modules, moduleName(file)])
  }
  return names
}

/**
 * Tells by its text whether a file may redeclare one of the calls. A file that the user did not ask for must import
 * it straight from the call's module, or a run on one file would load most of the project.
 */
export const mayRedeclare = (names: SiteNames, redeclared: ReadonlyArray<Redeclared>, isSelected: boolean): boolean =>
  redeclared.some(({ from, name }) => from && names.has(name) && (isSelected || names.get(name)!.has(moduleName(from))))

/** The native compiler gives paths in lower case where the file system ignores case. */
export const definitionKey = ({ file, name }: Pick<Call, "file" | "name">): string => `${name} ${file.toLowerCase()}`

/** Finds out which call each `const f: T = g` in the modules redeclares. */
export function* findRedeclarations(
  modules: ReadonlyArray<Module>,
  calls: ReadonlyArray<Call>,
  names: SiteNames
): Inquiry<(call: Call) => ReadonlyArray<Redeclaration>> {
  const topLevel = calls.filter(({ isTopLevel }) => isTopLevel)
  const redeclarations = modules.flatMap(({ redeclarations }) => redeclarations)
    .filter(({ target }) => names.has(target.name) || !target.text.includes("."))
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
