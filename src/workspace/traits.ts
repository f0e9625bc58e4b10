import { remembering } from "../text/remembering.ts"
import { absolute } from "./paths.ts"

const globalStatement = /^(?:[ \t]*(?:export )?declare (?:global|module)\b|\/\/\/\s*<reference|import ["'])/m
const isModule = /^(?:import|export)\b/m

// A regular expression that is tried at each line is slow, and most lines are documentation.
const affectsOthers = (text: string): boolean =>
  /declare (?:global|module)|<reference|import ["']/.test(text) && globalStatement.test(text)

/** Whether the file may change the types of files that do not import it. */
export const isAmbient = (file: string, text: string): boolean =>
  /\.d\.[mc]?ts$/.test(file) || affectsOthers(text) || !isModule.test(text)

/** `from "x"`, `import "x"`, `import("x")`, `require("x")`, `declare module "x"` or `<reference path="x"`. */
const specifiers =
  /(?<![\w$"'`])(?:from|import|module|(path)\s*=|(import|require)\s*\()\s*(?:\/\*.*?\*\/\s*)?(?=(["'`])((?:(?!\3)[^\\\n]|\\.){1,1000})\3)/g

const isComment = (line: string): boolean => /^\s*(?:\/?\*(?! as )|\/\/(?!\/\s*<))/.test(line) && !line.includes("*/")

const unescaped = (literal: string): string =>
  literal.replace(
    /\\(?:u\{(0*[\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2})|(.))/gi,
    (_, long, four, two, plain) => plain ?? String.fromCodePoint(parseInt(long ?? four ?? two, 16))
  )

/**
 * The modules that a file imports. This search is ten times as fast as the compiler's scanner. It may find one too many,
 * in a string or a comment.
 */
export const importsIn = (file: string, text: string): Array<string> => {
  const hasTypesInComments = /\.[mc]?jsx?$/.test(file)
  const names = Array.from(text.matchAll(specifiers)).flatMap(({ 1: isPath, 2: isCall, 3: quote, 4: name, index }) => {
    // A line of generated code can be megabytes long.
    const line = text.slice(Math.max(0, index - 200), index).split("\n").at(-1)!
    const isOtherPath = isPath && !line.includes("<reference")
    const isTemplate = quote === "`" && !isCall
    if (isComment(line) && !hasTypesInComments || isOtherPath || isTemplate) return []
    return isPath ? `./${name}` : unescaped(name!)
  })
  // Copied, since a slice would keep the file's whole text in memory.
  return structuredClone([...new Set(names)])
}

/** What a search of its text tells of a file. */
export interface Traits {
  readonly file: string
  readonly size: number
  readonly isAmbient: boolean
  /** What it imports, with each relative path made absolute. */
  readonly imports: ReadonlyArray<string>
}

/** A path as an import may give it: `a/b`, for `a/b.ts`, `a/b.js` and `a/b/index.ts`. */
export const stemOf = (file: string): string => file.replace(/(?:\/index)?(?:\.d)?\.[mc]?[jt]sx?$|\/index$/, "")

/** Each import that may lead outside these files, such as that of a package, with its importer. */
export const outsideImports = (files: ReadonlyArray<Traits>): Array<readonly [specifier: string, importer: Traits]> => {
  const listed = new Set(files.map(({ file }) => stemOf(file)))
  const isOutside = remembering((specifier: string) => !listed.has(stemOf(specifier)))
  return files.flatMap((importer) => importer.imports.filter(isOutside).map((each) => [each, importer] as const))
}

export const traitsOf = (file: string, text: string): Traits => ({
  file,
  size: text.length,
  isAmbient: isAmbient(file, text),
  imports: importsIn(file, text).map((each) => each.startsWith(".") ? absolute(file, "..", each) : each)
})
