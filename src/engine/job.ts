import type * as Effect from "effect/Effect"
import type * as Result from "effect/Result"
import type * as Scope from "effect/Scope"
import type { Installation } from "../compiler/installation.ts"
import type { Surroundings } from "../confirm/users.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import type { Safety } from "../report/report.ts"
import type { FileError } from "../workspace/errors.ts"
import type { Project } from "../workspace/projects.ts"
import type { Buffers, Source } from "../workspace/source.ts"
import type { Configuration } from "./config.ts"
import type { OpenProject } from "./open-projects.ts"

/** What all the projects of a run have in common. */
export interface Job
  extends
    Omit<Surroundings, "project" | "compilerFor">,
    Pick<Configuration, "formatter" | "isExcluded" | "levels" | "rewrite" | "minProof">
{
  readonly buffers: Buffers
  /** A file as the run first saw it. */
  readonly read: (file: string) => Result.Result<Source, FileError>
  /** Which fixes are made. */
  readonly fix: "none" | Safety
  readonly addIgnores: boolean
  readonly makeDual: boolean
  readonly withoutFixes: boolean
  readonly staysInFiles: boolean
  /** The files that may have sites. */
  readonly mentioning: ReadonlySet<string>
  readonly keepAnnotations: boolean
  readonly line: number | undefined
  /** All the files that the user asked for. */
  readonly selected: ReadonlySet<string>
  /** The names that `dual` may go by. */
  readonly names: ReadonlySet<string>
  /** The text of each unsaved file, and of each that an earlier project has changed. */
  readonly changed: ReadonlyMap<string, string>
  /** The files that the compiler is better off without. */
  readonly unusable: ReadonlySet<string>
  readonly shortcuts: Shortcuts
  readonly open: (
    project: Project
  ) => Effect.Effect<OpenProject & { readonly installation: Installation }, FileError, Scope.Scope>
}
