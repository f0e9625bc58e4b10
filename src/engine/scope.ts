import * as Arr from "effect/Array"
import * as Result from "effect/Result"
import * as path from "node:path"
import { affectedBy } from "../confirm/affected.ts"
import { type Modules, modulesOfRepository } from "../confirm/modules.ts"
import { ignoreWord } from "../sites/directives.ts"
import { originFinder } from "../sites/links.ts"
import { redeclaredIn } from "../sites/mentions.ts"
import { type Difference, differenceBetween } from "../sites/outline-difference.ts"
import { hasOutline, readOutline, type Statement } from "../sites/outline.ts"
import { characterAt, contains, type Span } from "../text/edit.ts"
import { remembering } from "../text/remembering.ts"
import { wordPattern } from "../text/words.ts"
import { configsAround } from "../workspace/dependents.ts"
import * as disk from "../workspace/disk.ts"
import { graphFrom } from "../workspace/imports.ts"
import { packageOf } from "../workspace/packages.ts"
import { absolute, workspaceRoot } from "../workspace/paths.ts"
import { peek, skim } from "../workspace/source.ts"
import { importsIn } from "../workspace/traits.ts"
import { tsconfigReader } from "../workspace/tsconfig.ts"
import type { Asked, Narrowing } from "./affected-since.ts"
import type { Search } from "./search.ts"

// Tells from the syntax alone which statements a run has to examine, and which files hold the sites of their copies.

const repositoryAround = ({ cwd, project }: Pick<Asked, "cwd" | "project">, deleted: ReadonlyArray<string> = []) => {
  const readTsconfig = tsconfigReader([])
  const named = project && (disk.stat(project)?.isDirectory() ? absolute(project, "tsconfig.json") : project)
  const tsconfig = named ? Result.getOrUndefined(readTsconfig(named)) : undefined
  const root = workspaceRoot(cwd)
  const outlineOf = remembering((file: string) => readOutline(file, peek(file)))
  const modules = remembering(() => modulesOfRepository({ root, readTsconfig, tsconfig, deleted }, outlineOf))
  // Most changes reach no other file, and then no tsconfig has to be read.
  const lazily: Modules = {
    outlineOf: (file) => path.isAbsolute(file) ? outlineOf(file) : modules(undefined).outlineOf(file),
    resolve: (specifier, importer) => modules(undefined).resolve(specifier, importer),
    importersOf: (file) => modules(undefined).importersOf(file)
  }
  return { modules: lazily, configs: () => [...configsAround(root, readTsconfig), ...tsconfig ? [tsconfig] : []] }
}

const lastNameOf = (name: string): string => name.slice(name.lastIndexOf(".") + 1)

const usesAny = ({ uses }: Statement, names: ReadonlySet<string>): boolean =>
  [...uses].some((each) => names.has(lastNameOf(each)))

/** Gives a way to find the file and the statement of the site that a statement is a copy of. */
const siteFinder = ({ outlineOf, resolve }: Modules, names: ReadonlySet<string>) => {
  const originsOf = originFinder((file) => outlineOf(file).links, resolve)
  return (file: string, { copies }: Statement): Array<{ file: string; statement: Statement }> =>
    copies.flatMap((name) => originsOf(file, name)).flatMap((origin) =>
      outlineOf(origin.file).statements
        .filter((each) => origin.isExact && each.declares?.includes(origin.name) && usesAny(each, names))
        .map((statement) => ({ file: origin.file, statement }))
    )
}

/** The files with the sites of the copies in `files`. Those that are `known` to be in the run are not looked for. */
export const originalsOf = (
  asked: Pick<Asked, "cwd" | "project" | "selected">,
  files: ReadonlyArray<string>,
  known: ReadonlySet<string>,
  names: ReadonlySet<string>
): Array<string> => {
  const { modules } = repositoryAround(asked)
  const sitesOf = siteFinder(modules, names)
  const unknownSourcesOf = remembering((file: string) =>
    redeclaredIn(skim(file)).flatMap(({ from }) => from ? modules.resolve(from, file) : [])
      .filter((each) => !known.has(each))
  )
  // A site is reached through imports. If those never leave the selected files, nothing has to be parsed.
  const importsOf = (file: string) =>
    asked.selected.has(file) ? importsIn(skim(file)).flatMap((each) => modules.resolve(each, file)) : []
  const reached = [...graphFrom(files.flatMap(unknownSourcesOf), importsOf).keys()]
  if (reached.every((file) => asked.selected.has(file))) return []
  const sites = files.filter((file) => unknownSourcesOf(file).length > 0)
    .flatMap((file) => modules.outlineOf(file).statements.flatMap((statement) => sitesOf(file, statement)))
  return Arr.dedupe(sites.map(({ file }) => file)).filter((file) => !known.has(file))
}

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
  const used = new Set(statements.flatMap(({ uses }) => [...uses].map(lastNameOf)))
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

export const scopeOf = (asked: Asked, found: Search, versions: ReadonlyArray<Version>): Narrowing => {
  const repository = repositoryAround(asked, versions.filter(({ isDeleted }) => isDeleted).map(({ file }) => file))
  const { modules } = repository
  const importer = newPackageIn(repository, versions)
  if (importer) return { because: `${asked.show(importer.file)} changes which packages its project imports` }
  const differences = new Map(versions.map((each) => [each.file, differenceOf(modules, each)]))
  const { global, statements } = affectedBy(modules, differences)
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
  for (const { file, statement } of untypedSitesUsedBy([...statements.values()].flat(), modules, found)) {
    if (asked.selected.has(file)) inFile(file).examined.push(statement)
  }
  return { scope }
}
