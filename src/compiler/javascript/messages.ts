import type { Compilation, Results } from "../compiler.ts"

export interface Open {
  readonly kind: "open"
  /** The folder of the compiler's package. Absent for the one inside ts-morph. */
  readonly compiler: string | undefined
  /** A tsconfig, and where it would be on disk. */
  readonly config: object
  readonly file: string
}

export interface Compile extends Omit<Compilation, "texts"> {
  readonly kind: "compile"
  /** The texts that differ from those of the last request. A file without one is read from disk again. */
  readonly changes: ReadonlyMap<string, string | undefined>
}

/** For the files that the compiler has read, or for its `Internals`. */
export interface Describe {
  readonly kind: "list-files" | "try-internals"
}

/** All but `open` get a reply. */
export type Request = Open | Compile | Describe

export type Reply =
  | { readonly kind: "results"; readonly results: Results }
  | { readonly kind: "file-fault"; readonly path: string; readonly message: string }
  | { readonly kind: "config-fault" | "compiler-fault"; readonly message: string }
