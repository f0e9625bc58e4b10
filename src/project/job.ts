import type * as Effect from "effect/Effect"
import type * as Result from "effect/Result"
import type { Scope as Lifetime } from "effect/Scope"
import type { Installation } from "../compiler/installation.ts"
import type { Surroundings } from "../gate/breakage.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import type { Safety } from "../report/report.ts"
import type { Configuration } from "../settings/config.ts"
import type { Options } from "../settings/options.ts"
import type { FileError } from "../workspace/errors.ts"
import { type Project, projectPath } from "../workspace/project.ts"
import type { Buffers, Source } from "../workspace/source.ts"
import type { OpenProject } from "./open.ts"

/** The options and the configuration of a run, and the files that it has found. */
export interface RunRequest
  extends Omit<Options, keyof Configuration | "fix">, Configuration, Pick<Surroundings, "show">
{
  /** Which fixes are made. */
  readonly fix: "none" | Safety
  readonly buffers: Buffers
  /** All the files that the user asked for. */
  readonly selected: ReadonlySet<string>
  /** The files that `--affected-since` examines. Absent if all the selected ones are. */
  readonly scope: ReadonlySet<string> | undefined
  /** The files outside of those with the sites of their copies. */
  readonly originals: ReadonlyArray<string>
  readonly forcedTsconfig: string | undefined
  /** The files that may have sites. */
  readonly mentioning: ReadonlySet<string>
  /** The files that cannot be read, or that the compiler gives up on. */
  readonly unusable: ReadonlySet<string>
  /** The names that `dual` may go by. */
  readonly names: ReadonlySet<string>
}

/** What all the projects of a run have in common. */
export interface Job extends RunRequest, Pick<Surroundings, "onUnchecked" | "repository"> {
  /** A file as the run first saw it. */
  readonly read: (file: string) => Result.Result<Source, FileError>
  /** The text of each unsaved file, and of each that an earlier project has changed. */
  readonly changed: ReadonlyMap<string, string>
  readonly shortcuts: Shortcuts
  readonly open: (project: Project, installation?: Installation) => Effect.Effect<OpenProject, FileError, Lifetime>
}

/** Whether the run reports on the sites, the copies and the comments of a file. */
export const isExamined = ({ scope, selected }: RunRequest, file: string): boolean =>
  selected.has(file) && (scope?.has(file) ?? true)

/** Whether a project may edit a file. One with sites of another project would be edited by that too. */
export const mayChange = (job: Job, files: ReadonlyArray<string>) => (file: string): boolean =>
  files.includes(file) || !job.staysInFiles && !job.mentioning.has(file) && !job.changed.has(file)

export const labelOfProject = ({ show }: RunRequest, project: Project): string => show(projectPath(project)) || "."
