// What some files take from files outside the run, or in another project: a name for `dual`, or a site to copy.
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { isBuiltin } from "node:module"
import * as path from "node:path"
import type { ModuleIndex } from "../modules/module-index.ts"
import { rootOf, withoutOwners } from "../modules/names.ts"
import { importsOf, statementsDeclaring } from "../modules/origins.ts"
import type { Outline } from "../modules/outline.ts"
import { type OutsideImport, outsideImports } from "../modules/outside-imports.ts"
import { remembering } from "../text/remembering.ts"
import { isInstalled, packageOf } from "../workspace/packages.ts"
import { findUp } from "../workspace/paths.ts"

/** Effect has no other name for `dual`, and a copy of one of its functions is compared with nothing. */
const canBringSites = ({ importer, specifier }: OutsideImport): boolean =>
  !isBuiltin(specifier) && !(packageOf(specifier) === "effect" && isInstalled(importer, specifier))

/** Whether the importer exports something that it gets from that import. */
const passesOn = (outline: Outline, { written }: OutsideImport): boolean => {
  const isFromThere = (name: string) => importsOf(outline, rootOf(name)).some(({ from }) => from === written)
  const mayBeAlias = (name: string) => outline.aliases.some(({ isProperty, target }) => !isProperty && target === name)
  return outline.links.some(({ from, isExport, source }) =>
    isExport && (from ? from === written : isFromThere(source) ||
      mayBeAlias(source) && statementsDeclaring(outline, source).some(({ uses }) => [...uses].some(isFromThere)))
  )
}

/**
 * Those of the `files` with an import that may lead outside them, directly or through a barrel, or into another project.
 * The `opaque` ones count as outside.
 */
export const filesAtBorder = Effect.fnUntraced(
  function*(index: ModuleIndex, files: ReadonlyArray<string>, opaque: ReadonlySet<string>) {
    yield* index.readAhead(files)
    const tsconfigAbove = remembering((folder: string) => findUp(folder, "tsconfig.json") ?? "")
    const border = new Set<string>()
    for (const group of Object.values(Arr.groupBy(files, (file) => tsconfigAbove(path.dirname(file))))) {
      const inside = new Set(group.filter((file) => !opaque.has(file)))
      for (let size = -1; size !== inside.size;) {
        size = inside.size
        for (const each of outsideImports(index, group, [...inside]).filter(canBringSites)) {
          border.add(each.importer)
          if (passesOn(index.outlineOf(each.importer), each)) inside.delete(each.importer)
          // Lets Ctrl-C in.
          yield* Effect.yieldNow
        }
      }
    }
    return files.filter((file) => border.has(file))
  }
)

/** The imported functions that a file calls in the way that `dual` is called. */
export const suspectsIn = (outline: Outline): Array<string> =>
  outline.statements.flatMap(({ calls }) => calls)
    .filter(({ callee, isShapedLikeDual }) => isShapedLikeDual && importsOf(outline, rootOf(callee)).length > 0)
    .map(({ callee }) => withoutOwners(callee))
