import * as path from "node:path"
import * as disk from "./disk.ts"
import { pathsOn } from "./platform-paths.ts"

export const { absolute, isInside, relative, withSlashes } = pathsOn(path)

/** `folder` and each folder above it, nearest first. */
export const ancestors = (folder: string): Array<string> =>
  path.dirname(folder) === folder ? [folder] : [folder, ...ancestors(path.dirname(folder))]

/** The nearest `name` in `folder` or above it. */
export const findUp = (folder: string, name: string): string | undefined =>
  ancestors(folder).map((ancestor) => absolute(ancestor, name)).find((file) => disk.exists(file))

/** The innermost folder that holds all of the paths. There is none for paths on two drives. */
export const commonFolder = (first: string, others: ReadonlyArray<string>): string | undefined =>
  ancestors(first).find((folder) => others.every((other) => isInside(folder, other)))

/** `file` with its links resolved, and in the disk's own upper and lower case, as far as it exists. */
export const canonical = (file: string): string =>
  disk.exists(file) || path.dirname(file) === file
    ? absolute(disk.realPath(file))
    : absolute(canonical(path.dirname(file)), path.basename(file))

/** The top of the repository around `folder`, or else of the outermost package. */
export const workspaceRoot = (folder: string): string =>
  ancestors(folder).find((ancestor) => disk.exists(absolute(ancestor, ".git"))) ??
    ancestors(folder).findLast((ancestor) => disk.exists(absolute(ancestor, "package.json"))) ?? folder
