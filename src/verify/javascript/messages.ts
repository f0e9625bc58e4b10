import type { Results } from "../checker.ts"
import type { Query } from "../queries.ts"

export interface Open {
  readonly kind: "open"
  /** The folder of the compiler's package. Absent for the one inside ts-morph. */
  readonly compiler: string | undefined
  /** A tsconfig, and where it would be on disk. */
  readonly config: object
  readonly file: string
}

/** An `Examination`, as plain data. */
export interface Examine {
  readonly kind: "examine"
  readonly roots: ReadonlyArray<string>
  /** The texts that differ from those of the last request. A file without one is read from disk again. */
  readonly changes: ReadonlyMap<string, string | undefined>
  readonly check: ReadonlyArray<string>
  readonly focus: ReadonlyMap<string, ReadonlyArray<number> | undefined>
  readonly declarations: boolean
  readonly queries: ReadonlyArray<Query>
}

/** Only `examine` gets a reply. */
export type Request = Open | Examine

export type Reply =
  | { readonly kind: "results"; readonly results: Results }
  | { readonly kind: "file-fault"; readonly path: string; readonly message: string }
  | { readonly kind: "config-fault" | "compiler-fault"; readonly message: string }
