import * as Context from "effect/Context"
import type * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { FileError } from "../workspace/errors.ts"
import type { Project } from "../workspace/project.ts"
import type { Diagnostic } from "./diagnostics.ts"
import type { Installation } from "./installation.ts"
import type { Query } from "./queries.ts"

/** Texts that take the place of what is on disk, by path. */
export type Texts = ReadonlyMap<string, string>

/** Code that is compiled with the top-level names of the `host` file in scope. No other file can see it. */
export interface Guest {
  readonly host: string
  readonly text: string
}

export interface Compilation {
  /** The files to load, along with all that they import. */
  readonly roots: ReadonlyArray<string>
  readonly texts: Texts
  /** Each under a made-up path. Only for a compiler that `takesGuests`. */
  readonly guests?: ReadonlyMap<string, Guest>
  /** Whether these texts are used just once, so that the compiler should keep its previous program. */
  readonly isTemporary?: boolean
  /** The files whose errors are wanted. */
  readonly check: ReadonlyArray<string>
  /** For a checked file, positions in the statements whose errors matter. Other errors may be left out. */
  readonly focus?: ReadonlyMap<string, ReadonlyArray<number> | undefined> | undefined
  /** Whether only the errors of the parser are wanted. */
  readonly isSyntaxOnly?: boolean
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
  /** Whether it can compile `guests`. It then keeps the types that it has worked out, as long as only guests change. */
  readonly takesGuests: Effect.Effect<boolean, FileError>
  readonly compile: (compilation: Compilation) => Effect.Effect<Results, FileError>
  /** The files that it has read. It fails if the process has ended. */
  readonly loadedFiles: Effect.Effect<ReadonlyArray<string>, FileError>
}

/** Opens a project with an installation's compiler, until the scope closes. */
export class Compilers extends Context.Service<Compilers, {
  readonly open: (project: Project, installation: Installation) => Effect.Effect<Compiler, FileError, Scope.Scope>
}>()("dual-codemod/Compilers") {}

/** The files whose text differs between two compilations. */
export const changedFiles = (before: Texts, after: Texts): Array<string> =>
  [...new Set([...before.keys(), ...after.keys()])].filter((file) => before.get(file) !== after.get(file))

/** An unsaved file may be in a folder that is not on disk either. */
export const hasFileIn = (texts: Texts, folder: string): boolean =>
  [...texts.keys()].some((file) => file.startsWith(`${folder}/`))
