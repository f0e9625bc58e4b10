import type * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Compiler } from "../compiler/compiler.ts"
import type { Diagnostic } from "../compiler/diagnostics.ts"
import type { Installation } from "../compiler/installation.ts"
import type { Repository } from "../modules/repository.ts"
import type { Rewrite } from "../rewrite/rewrite.ts"
import type { FileError } from "../workspace/errors.ts"
import type { Project } from "../workspace/project.ts"

/** What the gate needs to know of a run. */
export interface Surroundings {
  readonly project: Project
  readonly repository: Repository
  /** Without an installation, it is the one that the run uses for that project. */
  readonly compilerFor: (
    project: Project,
    installation?: Installation
  ) => Effect.Effect<Compiler, FileError, Scope.Scope>
  /** Whether rewrites are wanted. If not, those that keep their types are compiled in their own project alone. */
  readonly rewrite: boolean
  /** Whether other processes may be rewriting other files of the project at the same time. */
  readonly isIsolated?: boolean | undefined
  /** Is told of each build that an edit reaches, or may reach, and that cannot be checked. */
  readonly onUnchecked: (tsconfig: string, cause: string) => void
  /** A path as messages show it. */
  readonly show: (file: string) => string
}

export interface Caller {
  readonly file: string
  readonly position: number
  readonly message: string
  readonly isAboutUnusedCode?: boolean
}

/** A user that could not be compiled with the change. */
export interface Unchecked {
  readonly file: string
  readonly cause: string
  /** Whether its project is broken. Otherwise it imports a bundle. */
  readonly isFailure: boolean
}

/** Why an edit does not pass the gate. */
export interface Breakage {
  /** What would happen: "src/a.ts:3 would no longer compile". */
  readonly cause: string
  readonly remedy: string
  /** The compiler's reason. */
  readonly detail?: string
  readonly error?: Diagnostic
  /** The tsconfig that has the error, as messages show it. Absent for the edit's own. */
  readonly build?: string | undefined
  /** For a fix: every place that it breaks, or that cannot be checked. */
  readonly callers?: ReadonlyArray<Caller>
  readonly unchecked?: Unchecked | undefined
  /** What it would harm, although all compiles. */
  readonly harms?: "comments" | "declarations"
  /** Whether nothing is known to break, and the users are just being rewritten by another process. */
  readonly isShared?: boolean
}

export type Breakages = Map<Rewrite, Breakage>

export const causeInFull = ({ cause, detail }: Breakage): string => detail ? `${cause}: ${detail}` : cause
