import type { Surroundings } from "../verify/users.ts"
import type { Buffers } from "../workspace/source.ts"
import type { Configuration } from "./config.ts"

/** What all the projects of a run have in common. */
export interface Job extends Omit<Surroundings, "project">, Pick<Configuration, "formatter" | "isExcluded" | "levels"> {
  readonly buffers: Buffers
  readonly keepAnnotations: boolean
  readonly isThorough: boolean
  readonly line: number | undefined
  /** All the files that the user asked for. */
  readonly selected: ReadonlySet<string>
  /** The names that `dual` may go by. */
  readonly names: ReadonlySet<string>
  /** The new text of each file that an earlier project has changed. */
  readonly changed: ReadonlyMap<string, string>
  /** The files that the compiler is better off without. */
  readonly unusable: ReadonlySet<string>
}
