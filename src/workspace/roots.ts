import { peek } from "./source.ts"

const globalStatement = /^(?:[ \t]*(?:export )?declare (?:global|module)\b|\/\/\/\s*<reference|import ["'])/m
const isModule = /^(?:import|export)\b/m

// A regular expression that is tried at each line is slow, and most lines are documentation.
const affectsOthers = (text: string): boolean =>
  ["declare global", "declare module", "<reference", "import \"", "import '"].some((word) => text.includes(word)) &&
  globalStatement.test(text)

export const isAmbient = (file: string, text: string): boolean =>
  /\.d\.[mc]?ts$/.test(file) || affectsOthers(text) || !isModule.test(text)

const outsideImports = (text: string): Array<string> =>
  Array.from(text.matchAll(/ from ["']([^."'#][^"']*)/g))
    .filter(({ index }) => /^(?:import|export|\})/.test(text.slice(text.lastIndexOf("\n", index) + 1, index)))
    .map((match) => match[1]!)

/**
 * The files of a project that can change the types of a file that does not import them: scripts, declaration files,
 * augmentations, and one importer of each outside module, since those may declare globals. With these and its own
 * imports, a file has the types that it has in the whole project, at a fraction of the cost.
 */
export const ambientFiles = (files: Iterable<string>, loaded: ReadonlySet<string>): Array<string> => {
  const ambient: Array<string> = []
  const importers = new Map<string, { readonly file: string; readonly cost: number }>()
  for (const file of files) {
    if (file.endsWith(".json")) continue
    const text = peek(file)
    const isRoot = isAmbient(file, text)
    if (isRoot) ambient.push(file)
    const cost = isRoot || loaded.has(file) ? 0 : text.length
    for (const specifier of outsideImports(text)) {
      if (cost < (importers.get(specifier)?.cost ?? Infinity)) importers.set(specifier, { file, cost })
    }
  }
  return [...ambient, ...Array.from(importers.values(), ({ file }) => file)]
}
