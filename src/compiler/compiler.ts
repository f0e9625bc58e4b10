import * as Context from "effect/Context"
import type * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { FileError } from "../workspace/errors.ts"
import type { Project } from "../workspace/projects.ts"
import type { Diagnostic } from "./diagnostics.ts"
import type { Installation } from "./installation.ts"
import type { Query } from "./queries.ts"

/** Texts that take the place of what is on disk, by path. */
export type Texts = ReadonlyMap<string, string>

/** Code that sees the top level of a file, as if it stood there, and that nothing sees in turn. */
export interface Guest {
  readonly host: string
  readonly text: string
}

export interface Compilation {
  /** The files to load, along with all that they import. */
  readonly roots: ReadonlyArray<string>
  readonly texts: Texts
  /** By a path of their own, for a compiler that `takesGuests`. */
  readonly guests?: ReadonlyMap<string, Guest>
  /** Whether the next compilation is likely to go back to the texts of the one before this. */
  readonly isTemporary?: boolean
  /** The files whose errors are wanted. */
  readonly check: ReadonlyArray<string>
  /** Positions in such a file. Errors in statements that have none of them may be left out. */
  readonly focus?: ReadonlyMap<string, ReadonlyArray<number> | undefined> | undefined
  /** Whether to add the errors of emitting declarations, in a project that emits them. */
  readonly declarations?: boolean
  /**
   * Whether a patched compiler is to add the errors of the tsconfig's plugins. An edit must not cause one, but in a
   * probe they would pass for errors of types.
   */
  readonly withPlugins?: boolean | undefined
  readonly queries?: ReadonlyArray<Query>
}

export interface Results {
  readonly diagnostics: ReadonlyArray<Diagnostic>
  /** One for each query. */
  readonly answers: ReadonlyArray<unknown>
}

/** A compiler that has one project open, in a process of its own. It never writes, and reads each file only once. */
export interface Compiler {
  /** If it does, it keeps the types that it has worked out for as long as only the guests change. */
  readonly takesGuests: Effect.Effect<boolean, FileError>
  readonly compile: (compilation: Compilation) => Effect.Effect<Results, FileError>
  /** The files that it has read. It fails if the process has ended. */
  readonly loadedFiles: Effect.Effect<ReadonlyArray<string>, FileError>
}

/** Opens a project with an installation's compiler, until the scope closes. */
export class Compilers extends Context.Service<Compilers, {
  readonly open: (project: Project, installation: Installation) => Effect.Effect<Compiler, FileError, Scope.Scope>
}>()("dual-codemod/Compilers") {}

/** The files whose text differs between two compilation. */
export const changedFiles = (before: Texts, after: Texts): Array<string> =>
  [...new Set([...before.keys(), ...after.keys()])].filter((file) => before.get(file) !== after.get(file))

/** An unsaved file may be in a folder that is not on disk either. */
export const hasFileIn = (texts: Texts, folder: string): boolean =>
  [...texts.keys()].some((file) => file.startsWith(`${folder}/`))
