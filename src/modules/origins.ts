import * as Arr from "effect/Array"
import { oncePer, remembering } from "../text/remembering.ts"
import { isInstalledFile } from "../workspace/files.ts"
import { everything } from "./links.ts"
import type { ModuleIndex } from "./module-index.ts"
import { isWithin, rootOf, withOwner } from "./names.ts"
import type { Link, Outline, Statement } from "./outline.ts"
import type { Resolve } from "./resolver.ts"

// Follows a name through imports and exports, to the declaration that it stands for.

/** A top-level declaration. */
export interface Declared {
  readonly file: string
  readonly name: string
}

/** Where a name leads. With an empty `name`, that is a whole module. In an installed package, the `name` is an export. */
export interface Origin extends Declared {
  /** What is left of the name: `b.c`, if `a.b.c` leads to the declaration `a`. */
  readonly members: string
}

/** For a name at the top level of a file, or else for one of its exports. */
export type OriginsOf = (file: string, name: string, isExport?: boolean) => ReadonlyArray<Origin>

export const idOf = ({ file, name }: Declared): string => `${name} ${file}`

/** Whether the name is that of the declaration itself, and not of a member of it, or of a module that has it. */
export const isExact = ({ members, name }: Origin): boolean => name !== "" && name !== everything && members === ""

const originAt = (file: string, name: string): Origin => (
  { file, name: rootOf(name), members: withOwner(name, rootOf(name), "") }
)

/** The imports or the exports of a file, by the first name of their target. */
const linksByTarget = oncePer(({ links }: Outline) => {
  const group = (isExport: boolean) =>
    new Map(
      Object.entries(
        Arr.groupBy(links.filter((each) => each.isExport === isExport), ({ target }) => `.${rootOf(target)}`)
      )
    )
  const [imports, exports] = [group(false), group(true)]
  return (isExport: boolean, root: string): ReadonlyArray<Link> => (isExport ? exports : imports).get(`.${root}`) ?? []
})

export const originFinder = ({ outlineOf }: ModuleIndex, resolve: Resolve): OriginsOf => {
  const follow = (file: string, name: string, isExport: boolean, seen: Set<string>): Array<Origin> => {
    const step = `${isExport} ${name} ${file}`
    if (seen.has(step)) return []
    seen.add(step)
    if (!name || isInstalledFile(file)) return [originAt(file, name)]
    const linksTo = linksByTarget(outlineOf(file))
    const named = linksTo(isExport, rootOf(name)).filter(({ target }) => isWithin(name, target))
    const links = isExport && named.length === 0 ? linksTo(true, "") : named
    const origins = links.flatMap(({ from, source, target }) => {
      const there = withOwner(name, target, source)
      return from
        ? resolve(from, file).flatMap((each) => follow(each, there, true, seen))
        : follow(file, there, false, seen)
    })
    if (!isExport) return links.length > 0 ? [...origins, ...declaredBeside(file, name)] : [originAt(file, name)]
    // To an ES module, the default export of a CommonJS one is that whole module.
    const mayBeWhole = rootOf(name) === "default" && (name !== "default" || named.length === 0)
    return mayBeWhole ? [...origins, ...follow(file, withOwner(name, "default", ""), true, seen)] : origins
  }
  /** Beside an import of a namespace, a file may declare a type of that name. */
  const declaredBeside = (file: string, name: string) =>
    statementsDeclaring(outlineOf(file), name).length > 0 ? [originAt(file, name)] : []
  const [inScope, exported] = [false, true].map((isExport) =>
    remembering((file: string) => remembering((name: string) => follow(file, name, isExport, new Set())))
  )
  return (file, name, isExport) => (isExport ? exported : inScope)!(file)(name)
}

const statementsByName = oncePer(({ statements }: Outline) => {
  const byName = new Map<string, Array<Statement>>()
  for (const statement of statements) {
    for (const name of new Set(statement.declares?.map(rootOf))) {
      byName.set(name, [...byName.get(name) ?? [], statement])
    }
  }
  return byName
})

export const statementsDeclaring = (outline: Outline, name: string): ReadonlyArray<Statement> =>
  statementsByName(outline).get(name) ?? []

/** The imports that bring a name into a file. */
export const importsOf = (outline: Outline, name: string): ReadonlyArray<Link> => linksByTarget(outline)(false, name)
