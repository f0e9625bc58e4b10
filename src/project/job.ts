import type * as Effect from "effect/Effect"
import type * as Result from "effect/Result"
import type { Scope as Lifetime } from "effect/Scope"
import type { Surroundings } from "../confirm/users.ts"
import type { Project } from "../modules/owners.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import type { Safety } from "../report/report.ts"
import type { Configuration } from "../settings/config.ts"
import type { Options } from "../settings/options.ts"
import type { Span } from "../text/edit.ts"
import type { FileError } from "../workspace/errors.ts"
import type { Buffers, Source } from "../workspace/source.ts"
import type { OpenProject } from "./open.ts"

/** The parts of a file that a run with `--affected-since` looks at, by their places before the run. */
export interface FileScope {
  /** The statements whose sites, copies and ignore comments are reported. */
  readonly examined: ReadonlyArray<Span>
  /** Those with a site that is not reported itself, but that a copy has to be compared with. */
  readonly needed: ReadonlyArray<Span>
}

export type Scope = ReadonlyMap<string, FileScope>

/** The options and the configuration of a run, and the files that it has found. */
export interface Request extends Omit<Options, keyof Configuration | "fix">, Configuration, Pick<Surroundings, "show"> {
  /** Which fixes are made. */
  readonly fix: "none" | Safety
  readonly buffers: Buffers
  /** All the files that the user asked for. */
  readonly selected: ReadonlySet<string>
  /** Absent if all of those files are examined. */
  readonly scope: Scope | undefined
  /** The files that may have sites. */
  readonly mentioning: ReadonlySet<string>
  /** The files that cannot be read, or that the compiler gives up on. */
  readonly unusable: ReadonlySet<string>
  /** The names that `dual` may go by. */
  readonly names: ReadonlySet<string>
}

/** What all the projects of a run have in common. */
export interface Job extends Request, Pick<Surroundings, "objectors" | "readTsconfig"> {
  /** A file as the run first saw it. */
  readonly read: (file: string) => Result.Result<Source, FileError>
  /** The text of each unsaved file, and of each that an earlier project has changed. */
  readonly changed: ReadonlyMap<string, string>
  readonly shortcuts: Shortcuts
  readonly open: (project: Project) => Effect.Effect<OpenProject, FileError, Lifetime>
}
