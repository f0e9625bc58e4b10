import type { Compiler, Texts } from "../compiler/compiler.ts"
import type { ModuleGraph } from "../modules/graph.ts"
import type { Module } from "../sites/module.ts"
import type { Drafter } from "./shortcuts.ts"

/** One open project, and the files in it that one run works on. */
export interface Session {
  readonly compiler: Compiler
  readonly roots: ReadonlyArray<string>
  /** The text of each module, and of each file that the run has changed in another project. */
  readonly texts: Texts
  readonly modules: ReadonlyMap<string, Module>
  readonly drafter: Drafter
  readonly asksSparingly: boolean
  /** That of the project, with these texts. */
  readonly graph: ModuleGraph
}
