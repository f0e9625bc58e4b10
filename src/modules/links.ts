import { remembering } from "../text/remembering.ts"
import type { Link } from "./outline.ts"

// Names on their way through imports and exports. A name is written with its owners, as `Effect.map`, and an empty one
// stands for a whole module.

const isWithin = (name: string, owner: string): boolean => owner === "" || `${name}.`.startsWith(`${owner}.`)

/** `a.b.c`, with `x` in the place of its `owner` `a`, is `x.b.c`. */
const withOwner = (name: string, owner: string, other: string): string =>
  [other, owner ? name.slice(owner.length + 1) : name].filter(Boolean).join(".")

/** What the names at the source of a link are called at its target. */
export const across = ({ source, target }: Link, names: Iterable<string>): Array<string> =>
  [...names].flatMap((name) =>
    isWithin(name, source) ? withOwner(name, source, target) : isWithin(source, name) ? target : []
  )

/** `a` and `a.b`, for `a.b.c`. */
export const ownersOf = (name: string): Array<string> => {
  const owners: Array<string> = []
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1)) owners.push(name.slice(0, dot))
  return owners
}

export const rootOf = (name: string): string => name.split(".", 1)[0]!

/** A top-level declaration that a name leads to. */
export interface Origin {
  readonly file: string
  readonly name: string
  /** Whether the name is that of the declaration itself, and not of a member of it, or of a module that has it. */
  readonly isExact: boolean
}

/** Gives a way to find the declarations that a name in a file stands for, behind all imports and barrels. */
export const originFinder = (
  linksIn: (file: string) => ReadonlyArray<Link>,
  modulesAt: (specifier: string, importer: string) => ReadonlyArray<string>
): (file: string, name: string) => ReadonlyArray<Origin> => {
  const follow = (file: string, name: string, isExport: boolean, seen: Set<string>): Array<Origin> => {
    const step = `${isExport} ${name} ${file}`
    if (seen.has(step)) return []
    seen.add(step)
    const links = linksIn(file).filter((each) => each.isExport === isExport && (!name || isWithin(name, each.target)))
    const origins = links.flatMap(({ from, source, target }) =>
      (from ? modulesAt(from, file) : [file]).flatMap((each) =>
        follow(each, withOwner(name, target, source), !!from, seen)
      )
    )
    if (!name) return origins.map((each) => ({ ...each, isExact: false }))
    return isExport || links.length > 0 ? origins : [{ file, name: rootOf(name), isExact: !name.includes(".") }]
  }
  const inFile = remembering((file: string) => remembering((name: string) => follow(file, name, false, new Set())))
  return (file, name) => inFile(file)(name)
}
