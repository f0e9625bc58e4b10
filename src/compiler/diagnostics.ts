import { probeOnlyPrefix } from "../types/names.ts"

export interface Diagnostic {
  readonly file: string
  readonly position: number
  readonly length: number
  readonly code: number
  /** The message, and then its causes from the outermost to the innermost. */
  readonly messages: ReadonlyArray<string>
}

export const spanOfError = ({ length, position }: Diagnostic) => ({ start: position, end: position + length })

export const filesOf = (errors: ReadonlyArray<Diagnostic>): Array<string> => [
  ...new Set(errors.map(({ file }) => file))
]

export const isAboutUnusedCode = ({ code }: Diagnostic): boolean =>
  [6133, 6138, 6192, 6196, 6198, 6199, 6205, 7027].includes(code)

/** A value was imported as a type, or a helper is missing from `tslib`. */
export const isAboutRunning = ({ code }: Diagnostic): boolean => [1361, 1362, 2343, 2354, 2807].includes(code)

/** A comparison, a condition, a cast or a type guard that the compiler finds pointless. No value goes wrong by that. */
export const isAboutPointlessTest = ({ code }: Diagnostic): boolean =>
  [2352, 2367, 2677, 2678, 2774, 2801].includes(code)

/** `table[key]`, where the table's type says nothing about such a key. */
export const isAboutUntypedIndex = ({ code }: Diagnostic): boolean => code === 7053 || code === 7015

export const isAboutMissingName = ({ code }: Diagnostic): boolean => code === 2304 || code === 2552

export const byPosition = ({ code, file, position }: Diagnostic): string => `${code} ${position} ${file}`

export const byMessage = ({ code, file, messages }: Diagnostic): string => `${code} ${messages[0]} ${file}`

const clip = (line: string): string => line.length > 200 ? `${line.slice(0, 199)}…` : line

/** The compiler's reason in a line or two: the outermost message that says something new, and the innermost. */
export const reasonFor = ({ messages }: Diagnostic): string => {
  const restatesSignature =
    /^(?:Argument of type|Type) '(?:<|\([\w$]+\??: )|^No overload matches|^(?:The last overload|Overload \d)/
  const telling = messages.filter((line, index) => index === messages.length - 1 || !restatesSignature.test(line))
  return [...new Set([telling[0]!, telling.at(-1)!])]
    .map((line) =>
      line.replace(/import\("[^"]*"[^)]*\)\./g, "").replace(/ with 'exactOptionalPropertyTypes: true'\..*/, ".")
    )
    .map((line) => clip(line.replaceAll(probeOnlyPrefix, "")))
    .join(" ")
}
