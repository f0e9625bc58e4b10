import type { Edit } from "../rewrite/edit.ts"
import type { Module } from "../sites/module.ts"
import { annexPath } from "./annex.ts"
import type { Checker, Examination } from "./checker.ts"
import { stageModule } from "./stage.ts"

/** One open project, and the files in it that are being worked on. */
export interface Session {
  readonly checker: Checker
  readonly roots: ReadonlyArray<string>
  /** The text of each module, and of each file that the run has changed in another project. */
  readonly texts: Examination["texts"]
  readonly modules: ReadonlyMap<string, Module>
  /** Whether to do without the shortcuts that only save time. The results must be the same. */
  readonly isThorough: boolean
  /** The last text that the compiler had for each file. Its leftover probes, or sealed rewrites, change no type. */
  readonly staged: Map<string, string>
}

export type EditsByFile = ReadonlyMap<string, ReadonlyArray<Edit>>

/**
 * The texts for files that a round wants nothing of. A module's has all of its types, and is the one that the compiler
 * has parsed last, if there is one. An annex stays, with nothing in it, so that the program keeps its files.
 */
export const backdrops = ({ isThorough, modules, staged, texts }: Session): Session["texts"] =>
  isThorough ? texts : new Map([
    ...texts,
    ...Array.from(modules).flatMap(([file, module]): Array<[string, string]> => [
      [file, staged.get(file) ?? staged.set(file, stageModule(module, [], [], []).text).get(file)!],
      [annexPath(file), "export {}"]
    ])
  ])
