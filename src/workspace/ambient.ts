import { remembering } from "../text/remembering.ts"
import { absolute } from "./paths.ts"

const globalStatement = /^(?:[ \t]*(?:export )?declare (?:global|module)\b|\/\/\/\s*<reference|import ["'])/m
const isModule = /^(?:import|export)\b/m

// A regular expression that is tried at each line is slow, and most lines are documentation.
const affectsOthers = (text: string): boolean =>
  /declare (?:global|module)|<reference|import ["']/.test(text) && globalStatement.test(text)

export const isAmbient = (file: string, text: string): boolean =>
  /\.d\.[mc]?ts$/.test(file) || affectsOthers(text) || !isModule.test(text)

const [commentLine, importLine] = [/^\s*(?:\*|\/\/)/, /^\s*(?:import\b|export\b|[\w$,\s]*\})[^"'`]*$/]

/** The modules that a text imports from, as far as a search can tell. */
export const importsIn = (text: string): Array<string> =>
  Array.from(text.matchAll(/(from|import\(|require\()\s*["']([^"'\n]+)/g))
    .filter(({ 1: word, index }) => {
      // A line of generated code can be megabytes long.
      const nearby = text.slice(Math.max(0, index - 2_000), index)
      const before = nearby.slice(nearby.lastIndexOf("\n") + 1)
      return word === "from" ? before.trim() === "" || importLine.test(before) : !commentLine.test(before)
    })
    .map((match) => match[2]!)

export interface Traits {
  readonly file: string
  readonly size: number
  readonly isAmbient: boolean
  /** What it imports, with each relative path made absolute. */
  readonly imports: ReadonlyArray<string>
}

const stemOf = (file: string): string => file.replace(/(?:\/index)?(?:\.d)?\.[mc]?[jt]sx?$|\/index$/, "")

/** Each import that is not plainly of one of these files, with its importer. */
export const outsideImports = (files: ReadonlyArray<Traits>): Array<readonly [specifier: string, importer: Traits]> => {
  const listed = new Set(files.map(({ file }) => stemOf(file)))
  const isOutside = remembering((specifier: string) => !listed.has(stemOf(specifier)))
  return files.flatMap((importer) => importer.imports.filter(isOutside).map((each) => [each, importer] as const))
}

export const traitsOf = (file: string, text: string): Traits => ({
  file,
  size: text.length,
  isAmbient: isAmbient(file, text),
  // Copied, since a slice would keep the file's whole text in memory.
  imports: structuredClone(importsIn(text).map((each) => each.startsWith(".") ? absolute(file, "..", each) : each))
})
