import { outsideImports, type Traits } from "../workspace/traits.ts"

/**
 * The files of a project that can change the types of a file that does not import them: scripts, declaration files,
 * augmentations, and one importer of each outside module, since those may declare globals. With these and its own
 * imports, a file has the types that it has in the whole project, at a fraction of the cost.
 */
export const ambientFiles = (traits: ReadonlyArray<Traits>, loaded: ReadonlySet<string>): Array<string> => {
  const importers = new Map<string, { readonly file: string; readonly cost: number }>()
  for (const [specifier, { file, isAmbient, size }] of outsideImports(traits)) {
    const cost = isAmbient || loaded.has(file) ? 0 : size
    if (cost < (importers.get(specifier)?.cost ?? Infinity)) importers.set(specifier, { file, cost })
  }
  return [...traits.filter(({ isAmbient }) => isAmbient), ...importers.values()].map(({ file }) => file)
}
