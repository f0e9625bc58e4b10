import * as Arr from "effect/Array"
import * as Result from "effect/Result"
import { isBuiltin } from "node:module"
import * as path from "node:path"
import type { Asked } from "../affected/narrow.ts"
import { type Modules, modulesOfRepository } from "../confirm/modules.ts"
import { configsAround } from "../modules/dependents.ts"
import { originFinder } from "../modules/links.ts"
import { readOutline, type Statement } from "../modules/outline.ts"
import { assignProjects } from "../modules/owners.ts"
import { remembering } from "../text/remembering.ts"
import * as disk from "../workspace/disk.ts"
import { graphFrom } from "../workspace/imports.ts"
import { isInstalled } from "../workspace/packages.ts"
import { absolute, findUp, workspaceRoot } from "../workspace/paths.ts"
import { peek, skim } from "../workspace/source.ts"
import { importsIn, stemOf } from "../workspace/traits.ts"
import { tsconfigReader } from "../workspace/tsconfig.ts"
import type { Search } from "./search.ts"

// Tells from the syntax alone which files hold the sites of a run's copies.

/** The modules of the repository that a run is in, each read only when it is needed. */
export const repositoryAround = (
  { cwd, project }: Pick<Asked, "cwd" | "project">,
  deleted: ReadonlyArray<string> = []
) => {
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
  const configs = () => [...configsAround(root, readTsconfig), ...tsconfig ? [tsconfig] : []]
  return { modules: lazily, configs, readTsconfig }
}

const withoutOwners = (name: string): string => name.slice(name.lastIndexOf(".") + 1)

export const usesAny = ({ uses }: Statement, names: ReadonlySet<string>): boolean =>
  [...uses].some((each) => names.has(withoutOwners(each)))

/** Gives a way to find the file and the statement of the site that a statement is a copy of. */
export const siteFinder = ({ outlineOf, resolve }: Modules, names: ReadonlySet<string>) => {
  const originsOf = originFinder((file) => outlineOf(file).links, resolve)
  return (file: string, { copies }: Statement): Array<{ file: string; statement: Statement }> =>
    copies.flatMap((name) => originsOf(file, name)).flatMap((origin) =>
      outlineOf(origin.file).statements
        .filter((each) => origin.isExact && each.declares?.includes(origin.name) && usesAny(each, names))
        .map((statement) => ({ file: origin.file, statement }))
    )
}

/** Finds the sites of the copies that the search has found. */
export const copiesIn = (
  asked: Pick<Asked, "cwd" | "project" | "selected">,
  { copying, mentioning, names }: Search
) => {
  const { modules, readTsconfig } = repositoryAround(asked)
  const sitesOf = siteFinder(modules, names)
  const byStem = Arr.groupBy(asked.selected, stemOf)
  // Most imports name a selected file by its path, and can be followed without reading a tsconfig.
  const resolve = (specifier: string, importer: string): ReadonlyArray<string> => {
    if (isBuiltin(specifier) || isInstalled(importer, specifier)) return []
    const named = specifier.startsWith(".") ? byStem[stemOf(absolute(importer, "..", specifier))] : undefined
    return named ?? modules.resolve(specifier, importer)
  }
  const sourcesOf = (file: string) => copying.get(file)!.flatMap((from) => resolve(from, file))

  /** The files with those sites, apart from the ones that are in the run anyway. */
  const originals = (): Array<string> => {
    const known = new Set(mentioning)
    const unknownSourcesOf = (file: string) => sourcesOf(file).filter((each) => !known.has(each))
    const files = [...copying.keys()].filter((file) => unknownSourcesOf(file).length > 0)

    // A site is reached through imports. If those never leave the selected files, nothing has to be parsed.
    const importsOf = (file: string) =>
      asked.selected.has(file) ? importsIn(file, skim(file)).flatMap((each) => resolve(each, file)) : []
    const reached = [...graphFrom(files.flatMap(unknownSourcesOf), importsOf).keys()]
    if (reached.every((file) => asked.selected.has(file))) return []

    const sites = files.flatMap((file) => modules.outlineOf(file).statements.flatMap((each) => sitesOf(file, each)))
    return Arr.dedupe(sites.map(({ file }) => file)).filter((file) => !known.has(file))
  }

  const tsconfigAbove = remembering((folder: string) => findUp(folder, "tsconfig.json"))

  /** The names of a file's copies whose sites are in another project. One compiler never has both. */
  const acrossProjects = (file: string): Array<string> => {
    const isElsewhere = (other: string) => assignProjects([file, other], readTsconfig, undefined).projects.length > 1
    const isNearby = (other: string) =>
      path.isAbsolute(other) && tsconfigAbove(path.dirname(other)) === tsconfigAbove(path.dirname(file))
    if (asked.project || sourcesOf(file).every(isNearby)) return []
    // As in `const f: typeof Other.f = Other.f`.
    const isTypedBySite = ({ copies, shows }: Statement) => copies.every((each) => shows.has(each))
    return modules.outlineOf(file).statements
      .filter((each) => !isTypedBySite(each) && sitesOf(file, each).some((site) => isElsewhere(site.file)))
      .flatMap(({ declares = [] }) => declares)
  }
  return { originals, acrossProjects }
}
