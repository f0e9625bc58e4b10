import * as path from "node:path"
import * as disk from "./disk.ts"

/** Every path inside the tool is absolute and uses `/`, as the compilers' do. */
export const absolute = (...segments: Array<string>): string => path.resolve(...segments).replaceAll(path.sep, "/")

export const relative = (from: string, to: string): string => path.relative(from, to).replaceAll(path.sep, "/")

export const isInside = (folder: string, file: string): boolean => !/^\.\.(\/|$)/.test(relative(folder, file))

/** `folder` and each folder above it, nearest first. */
export const ancestors = (folder: string): Array<string> =>
  path.dirname(folder) === folder ? [folder] : [folder, ...ancestors(path.dirname(folder))]

/** The nearest `name` in `folder` or above it. */
export const findUp = (folder: string, name: string): string | undefined =>
  ancestors(folder).map((ancestor) => absolute(ancestor, name)).find((file) => disk.exists(file))

/** `file` with its links resolved, as far as it exists. */
export const canonical = (file: string): string =>
  disk.exists(file) || path.dirname(file) === file
    ? absolute(disk.realPath(file))
    : absolute(canonical(path.dirname(file)), path.basename(file))

/** The top of the repository around `folder`, or else of the outermost package. */
export const workspaceRoot = (folder: string): string =>
  ancestors(folder).find((ancestor) => disk.exists(absolute(ancestor, ".git"))) ??
    ancestors(folder).findLast((ancestor) => disk.exists(absolute(ancestor, "package.json"))) ?? folder
