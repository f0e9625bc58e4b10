import { absolute } from "./paths.ts"

const globalStatement = /^(?:[ \t]*(?:export )?declare (?:global|module)\b|\/\/\/\s*<reference|import ["'])/m
const isModule = /^(?:import|export)\b/m

// A regular expression that is tried at each line is slow, and most lines are documentation.
const affectsOthers = (text: string): boolean =>
  /declare (?:global|module)|<reference|import ["']/.test(text) && globalStatement.test(text)

export const isAmbient = (file: string, text: string): boolean =>
  /\.d\.[mc]?ts$/.test(file) || affectsOthers(text) || !isModule.test(text)

/** The modules that a text imports from, and a few more where a string looks like code. */
export const importsIn = (text: string): Array<string> =>
  Array.from(text.matchAll(/(?:from|import\(|require\()\s*["']([^"'\n]+)/g))
    .filter(({ index }) => !/^\s*(?:\*(?! as )|\/\/)/.test(text.slice(text.lastIndexOf("\n", index) + 1, index)))
    .map((match) => match[1]!)

export interface Traits {
  readonly file: string
  readonly size: number
  readonly isAmbient: boolean
  /** What it imports, with each relative path made absolute. */
  readonly imports: ReadonlyArray<string>
}

export const traitsOf = (file: string, text: string): Traits => ({
  file,
  size: text.length,
  isAmbient: isAmbient(file, text),
  // Copied, since a slice would keep the file's whole text in memory.
  imports: structuredClone(importsIn(text).map((each) => each.startsWith(".") ? absolute(file, "..", each) : each))
})
