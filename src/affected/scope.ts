import * as Arr from "effect/Array"
import * as Record from "effect/Record"
import type { Modules } from "../confirm/modules.ts"
import { repositoryAround, siteFinder, usesAny } from "../discovery/originals.ts"
import type { Search } from "../discovery/search.ts"
import { hasOutline, type Outline, readOutline, type Statement } from "../modules/outline.ts"
import { affectedBy, differencesOf } from "../modules/trace.ts"
import { ignoreWord } from "../sites/directives.ts"
import { characterAt, contains, insert, slice, type Span } from "../text/edit.ts"
import { wordPattern } from "../text/words.ts"
import { peek, skim } from "../workspace/source.ts"
import { type Difference, differenceBetween } from "./edits.ts"
import { changesOutsideGlobals, changesPackages } from "./globals.ts"
import type { Asked, Narrowing, Version } from "./narrow.ts"

// Tells from the syntax alone which statements `--affected-since` has to examine.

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

/** A site without a type gains one only if all that its type reaches still compiles, so an edit there concerns it too. */
const untypedSitesBehind = (affected: ReadonlySet<Statement>, modules: Modules, { mentioning, names }: Search) => {
  const untyped = new RegExp(
    `(?:const|let|var)\\s+[\\w$]+\\s*=\\s*(?:/\\*.*?\\*/\\s*)?[\\w$.]*${wordPattern(names).source}\\(`,
    "g"
  )
  const sites = (affected.size > 0 ? mentioning : []).flatMap((file) =>
    Array.from(skim(file).matchAll(untyped)).flatMap(({ index }) =>
      modules.outlineOf(file).statements.filter((each) => contains(each, index)).map((statement) => ({
        file,
        statement
      }))
    )
  )
  const reachTheChange = (some: typeof sites): boolean => {
    const edits = Record.map(
      Arr.groupBy(some, ({ file }) => file),
      (own) => own.map(({ statement }) => insert(statement.end, ""))
    )
    const { global, statements } = affectedBy(modules, differencesOf(modules, new Map(Object.entries(edits))))
    return !!global || [...statements.values()].flat().some((each) => affected.has(each))
  }
  // Mostly none is concerned, or a few. So they are traced together, and then by halves.
  const concerned = (some: typeof sites): typeof sites => {
    if (!reachTheChange(some)) return []
    return some.length > 1 ? Arr.split(some, 2).flatMap(concerned) : some
  }
  return concerned(sites)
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
  const ofPackage = versions.find((each) => changesPackages(repository, each, versions))
  if (ofPackage) return { because: `${asked.show(ofPackage.file)} changes which packages its project imports` }
  const ofGlobal = versions.find((each) => changesOutsideGlobals(repository, each, versions))
  if (ofGlobal) return { because: `${asked.show(ofGlobal.file)} changes whether its project loads a file with globals` }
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
  const untyped = untypedSitesBehind(new Set([...statements.values()].flat()), modules, found)
  for (const { file, statement } of [...commented, ...untyped]) {
    if (asked.selected.has(file)) inFile(file).examined.push(statement)
  }
  return { scope }
}
