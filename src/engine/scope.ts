import * as Arr from "effect/Array"
import * as path from "node:path"
import { affectedBy } from "../confirm/affected.ts"
import type { Modules } from "../confirm/modules.ts"
import { ignoreWord } from "../sites/directives.ts"
import { type Difference, differenceBetween } from "../sites/outline-difference.ts"
import { hasOutline, type Outline, readOutline, type Statement } from "../sites/outline.ts"
import { characterAt, contains, slice, type Span } from "../text/edit.ts"
import { wordPattern } from "../text/words.ts"
import { packageOf } from "../workspace/packages.ts"
import { peek, skim } from "../workspace/source.ts"
import { importsIn } from "../workspace/traits.ts"
import type { Asked, Narrowing } from "./affected-since.ts"
import { repositoryAround, siteFinder, usesAny, withoutOwners } from "./originals.ts"
import type { Search } from "./search.ts"

// Tells from the syntax alone which statements `--affected-since` has to examine.

export interface Version {
  readonly file: string
  /** Absent for a new file. */
  readonly oldText: string | undefined
  readonly isDeleted: boolean
}

const differenceOf = ({ outlineOf }: Modules, { file, isDeleted, oldText }: Version): Difference => {
  const isWhole = isDeleted || oldText === undefined || !hasOutline(file)
  if (!hasOutline(file)) {
    const isGlobal = [outlineOf(file), readOutline(file, oldText ?? "")].some((each) =>
      each.statements.some(({ declares }) => !declares)
    )
    return { edited: [], names: [], exports: [""], isGlobal }
  }
  const difference = differenceBetween(file, oldText ?? "", peek(file), outlineOf(file))
  return isWhole ? { ...difference, exports: [""] } : difference
}

/** A package may declare globals. So it matters when the first import of one comes, or the last one goes. */
const newPackageIn = ({ configs }: ReturnType<typeof repositoryAround>, versions: ReadonlyArray<Version>) => {
  const packagesIn = (text: string) => importsIn(text).flatMap((each) => packageOf(each) ?? [])
  const changed = new Map(versions.map(({ file, oldText = "" }) => [file, oldText]))
  return versions.find(({ file, isDeleted, oldText = "" }) => {
    const [before, after] = [packagesIn(oldText), packagesIn(peek(file))]
    const names = [...Arr.difference(before, after), ...Arr.difference(after, before)]
    const isImportedThroughout = (name: string, other: string) =>
      [skim(other), ...changed.has(other) ? [changed.get(other)!] : []].every((text) =>
        text.includes(name) && packagesIn(text).includes(name)
      )
    const owners = names.length === 0 ?
      [] :
      configs().filter(({ files, path: config }) =>
        isDeleted ? file.startsWith(`${path.dirname(config)}/`) && files.size > 0 : files.has(file)
      )
    return owners.some(({ files }) =>
      names.some((name) => ![...files].some((other) => isImportedThroughout(name, other)))
    )
  })
}

/** A site without a type gains one only if all its users compile with it, so an edit to a user concerns it too. */
const untypedSitesUsedBy = (
  statements: ReadonlyArray<Statement>,
  { outlineOf }: Modules,
  { mentioning, names }: Search
) => {
  const used = new Set(statements.flatMap(({ uses }) => [...uses].map(withoutOwners)))
  const untyped = new RegExp(
    `(?:const|let|var)\\s+([\\w$]+)\\s*=\\s*(?:/\\*.*?\\*/\\s*)?[\\w$.]*${wordPattern(names).source}\\(`,
    "g"
  )
  return mentioning.flatMap((file) => {
    const found = Array.from(skim(file).matchAll(untyped)).filter(([, name]) => used.has(name!))
    return found.flatMap(({ index }) => outlineOf(file).statements.filter((each) => contains(each, index)))
      .map((statement) => ({ file, statement }))
  })
}

/** A comment at a site may silence a finding about its copy, and is left over once that copy is right, or gone. */
const commentedSitesOf = (modules: Modules, names: ReadonlySet<string>, file: string, outline: Outline) => {
  // The `outline` may be of an old version, whose imports then count.
  const outlineOf = (each: string) => ({ ...modules.outlineOf(each), ...each === file && { links: outline.links } })
  const sitesOf = siteFinder({ ...modules, outlineOf }, names)
  return outline.statements.flatMap((statement) => sitesOf(file, statement))
    .filter((site) => slice(peek(site.file), site.statement).includes(ignoreWord))
}

export const scopeOf = (asked: Asked, found: Search, versions: ReadonlyArray<Version>): Narrowing => {
  const repository = repositoryAround(asked, versions.filter(({ isDeleted }) => isDeleted).map(({ file }) => file))
  const { modules } = repository
  const importer = newPackageIn(repository, versions)
  if (importer) return { because: `${asked.show(importer.file)} changes which packages its project imports` }
  const differences = new Map(versions.map((each) => [each.file, differenceOf(modules, each)]))
  const { global, statements } = affectedBy(modules, differences, { tracesFindings: true })
  if (global) return { because: `the change reaches a global or a module augmentation in ${asked.show(global)}` }

  const scope = new Map<string, { examined: Array<Span>; needed: Array<Span> }>()
  const inFile = (file: string) => scope.get(file) ?? scope.set(file, { examined: [], needed: [] }).get(file)!
  const sitesOf = siteFinder(modules, found.names)
  const mentioning = new Set(found.mentioning)
  const hasSite = (file: string, statement: Statement) => mentioning.has(file) && usesAny(statement, found.names)
  for (const [file, own] of [...statements].filter(([each]) => asked.selected.has(each))) {
    // The rules read the code of a body, or the value of an arity, that a call only names.
    const rewritten = new Set(differences.get(file)?.edited.flatMap(({ declares = [] }) => declares))
    const readers = modules.outlineOf(file).statements.filter(({ passes }) =>
      passes.some((each) => rewritten.has(each))
    )
    for (const statement of [...own, ...readers]) {
      const originals = sitesOf(file, statement)
      if (hasSite(file, statement) || originals.length > 0) inFile(file).examined.push(statement)
      for (const original of originals) inFile(original.file).needed.push(original.statement)
    }
    // An ignore comment may have lost its site, or have been written where there is none.
    const others = modules.outlineOf(file).statements.filter((each) => !own.includes(each))
    for (const { index } of differences.has(file) ? peek(file).matchAll(new RegExp(ignoreWord, "g")) : []) {
      if (others.some((each) => contains(each, index))) continue
      const start = peek(file).lastIndexOf("\n", index)
      inFile(file).examined.push(own.find((each) => contains(each, index)) ?? { ...characterAt(index), start })
    }
  }
  const commented = [...statements].flatMap(([file, own]) =>
    [{ ...modules.outlineOf(file), statements: own }, differences.get(file)?.former ?? []].flat()
      .flatMap((outline) => commentedSitesOf(modules, found.names, file, outline))
  )
  const untyped = untypedSitesUsedBy([...statements.values()].flat(), modules, found)
  for (const { file, statement } of [...commented, ...untyped]) {
    if (asked.selected.has(file)) inFile(file).examined.push(statement)
  }
  return { scope }
}
