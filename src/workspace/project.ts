import * as path from "node:path"
import { oncePer } from "../text/remembering.ts"
import { isSourceFile } from "./files.ts"
import { defaultConfig, type Tsconfig } from "./tsconfig.ts"
import { walk } from "./walk.ts"

export interface Project {
  readonly folder: string
  /** Absent for files that no tsconfig owns. They are checked with strict defaults. */
  readonly tsconfig: Tsconfig | undefined
}

export const projectOf = (tsconfig: Tsconfig): Project => ({ folder: path.dirname(tsconfig.path), tsconfig })

export const projectPath = (project: Project): string => project.tsconfig?.path ?? project.folder

/** Its tsconfig, or else one for all the files in its folder. */
export const configOf = oncePer(({ folder, tsconfig }: Project): Tsconfig =>
  tsconfig ?? defaultConfig(folder, walk(folder, isSourceFile).files)
)
