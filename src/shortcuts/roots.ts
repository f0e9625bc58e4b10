import type { Traits } from "../workspace/ambient.ts"

const stemOf = (file: string): string => file.replace(/(?:\/index)?(?:\.d)?\.[mc]?[jt]sx?$|\/index$/, "")

/**
 * The files of a project that can change the types of a file that does not import them: scripts, declaration files,
 * augmentations, and one importer of each outside module, since those may declare globals. With these and its own
 * imports, a file has the types that it has in the whole project, at a fraction of the cost.
 */
export const ambientFiles = (traits: ReadonlyArray<Traits>, loaded: ReadonlySet<string>): Array<string> => {
  const listed = new Set(traits.map(({ file }) => stemOf(file)))
  const importers = new Map<string, { readonly file: string; readonly cost: number }>()
  for (const { file, imports, isAmbient, size } of traits) {
    const cost = isAmbient || loaded.has(file) ? 0 : size
    for (const specifier of imports.filter((each) => !listed.has(stemOf(each)))) {
      if (cost < (importers.get(specifier)?.cost ?? Infinity)) importers.set(specifier, { file, cost })
    }
  }
  return [...traits.filter(({ isAmbient }) => isAmbient), ...importers.values()].map(({ file }) => file)
}
