import type { Shortcuts } from "../probe/shortcuts.ts"
import { resolverOf } from "../workspace/imports.ts"
import { outsideImports } from "../workspace/traits.ts"

/**
 * The files of a project that can change the types of a file that does not import them: scripts, declaration files,
 * augmentations, and one importer of each outside module that exists, since those may declare globals. With these and
 * its own imports, a file has the types that it has in the whole project, at a fraction of the cost.
 */
export const ambientFiles: Shortcuts["rootsAmong"] = (tsconfig, traits, loaded) => {
  const importers = new Map<string, { readonly file: string; readonly cost: number }>()
  for (const [specifier, { file, isAmbient, size }] of outsideImports(traits)) {
    const cost = isAmbient || loaded.has(file) ? 0 : size
    const isCheaper = cost < (importers.get(specifier)?.cost ?? Infinity)
    if (isCheaper && resolverOf(tsconfig)(specifier, file).length > 0) importers.set(specifier, { file, cost })
  }
  return [...traits.filter(({ isAmbient }) => isAmbient), ...importers.values()].map(({ file }) => file)
}
