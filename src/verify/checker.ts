import * as Context from "effect/Context"
import type * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { probeOnlyPrefix } from "../sites/type-text.ts"
import type { FileError } from "../workspace/errors.ts"
import type { Project } from "../workspace/projects.ts"
import type { Compiler } from "./compiler.ts"
import type { Query } from "./queries.ts"

export interface Diagnostic {
  readonly file: string
  readonly position: number
  readonly code: number
  /** The message, and then its causes from the outermost to the innermost. */
  readonly messages: ReadonlyArray<string>
}

export interface Examination {
  /** The files to load, along with all that they import. */
  readonly roots: ReadonlyArray<string>
  /** Texts that take the place of what is on disk. */
  readonly texts: ReadonlyMap<string, string>
  /** The files whose errors are wanted. */
  readonly check: ReadonlyArray<string>
  /** Positions in such a file. Errors in statements that have none of them may be left out. */
  readonly focus?: (file: string) => ReadonlyArray<number> | undefined
  /** Whether to add the errors of emitting declarations, in a project that emits them. */
  readonly declarations?: boolean
  readonly queries?: ReadonlyArray<Query>
}

export interface Results {
  readonly diagnostics: ReadonlyArray<Diagnostic>
  /** One for each query. */
  readonly answers: ReadonlyArray<unknown>
}

/** A compiler that has one project open, in a process of its own. It never writes. */
export interface Checker {
  readonly examine: (examination: Examination) => Effect.Effect<Results, FileError>
}

/** Opens a project with a compiler, until the scope closes. */
export class Checkers extends Context.Service<Checkers, {
  readonly open: (project: Project, compiler: Compiler) => Effect.Effect<Checker, FileError, Scope>
}>()("dual-codemod/Checkers") {}

/** The files whose text differs between two examinations. */
export const changedFiles = (before: Examination["texts"], after: Examination["texts"]): Array<string> =>
  [...new Set([...before.keys(), ...after.keys()])].filter((file) => before.get(file) !== after.get(file))

/** An unsaved file may be in a folder that is not on disk either. */
export const hasFileIn = (texts: Examination["texts"], folder: string): boolean =>
  [...texts.keys()].some((file) => file.startsWith(`${folder}/`))

export const filesOf = (errors: ReadonlyArray<Diagnostic>): Array<string> => [
  ...new Set(errors.map(({ file }) => file))
]

export const isAboutUnusedCode = ({ code }: Diagnostic): boolean =>
  [6133, 6138, 6192, 6196, 6198, 6199, 6205, 7027].includes(code)

export const byPosition = ({ code, file, position }: Diagnostic): string => `${code} ${position} ${file}`

export const byMessage = ({ code, file, messages }: Diagnostic): string => `${code} ${messages[0]} ${file}`

/** The diagnostics in `after` that have no counterpart in `before`. */
export const added = (
  before: ReadonlyArray<Diagnostic>,
  after: ReadonlyArray<Diagnostic>,
  key: (diagnostic: Diagnostic) => string
): Array<Diagnostic> => {
  const unmatched = before.map(key)
  return after.filter((diagnostic) => {
    const index = unmatched.indexOf(key(diagnostic))
    if (index >= 0) unmatched.splice(index, 1)
    return index < 0
  })
}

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
