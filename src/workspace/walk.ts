import ignore, { type Ignore } from "ignore"
import * as path from "node:path"
import * as disk from "./disk.ts"
import { FileError, systemCause } from "./errors.ts"
import { absolute, ancestors, findUp, isInside, relative } from "./paths.ts"

export interface Listing {
  readonly files: Array<string>
  readonly errors: Array<FileError>
}

interface IgnoreFile {
  readonly folder: string
  readonly rules: Ignore
}

const readIgnoreFile = (folder: string, name = ".gitignore"): Array<IgnoreFile> => {
  const text = disk.readText(absolute(folder, name))
  return text ? [{ folder, rules: ignore({ ignorecase: false }).add(text) }] : []
}

/** As in git, the innermost file with a matching pattern decides. */
const isIgnored = (ignoreFiles: ReadonlyArray<IgnoreFile>, entry: string, isFolder: boolean): boolean =>
  ignoreFiles
    .map(({ folder, rules }) => rules.test(relative(folder, entry) + (isFolder ? "/" : "")))
    .findLast((result) => result.ignored || result.unignored)?.ignored ?? false

/** The ignore files above `start`, except those that ignore `start` itself: the user asked for it by name. */
const inheritedIgnoreFiles = (start: string): Array<IgnoreFile> => {
  const git = findUp(start, ".git")
  const top = git ? path.dirname(git) : path.dirname(findUp(start, "package.json") ?? `${start}/.`)
  const above = ancestors(start).slice(1).filter((folder) => isInside(top, folder)).reverse()
  return [...readIgnoreFile(top, ".git/info/exclude"), ...above.flatMap((folder) => readIgnoreFile(folder))]
    .filter((file) => file.folder === start || !isIgnored([file], start, true))
}

/**
 * The wanted files below `start` that git would not ignore. Like git, it does not follow a link to a folder, so no
 * loop can trap it.
 */
export const walk = (start: string, isWanted: (file: string) => boolean): Listing => {
  const listing: Listing = { files: [], errors: [] }
  const entriesOf = (folder: string) => {
    try {
      return disk.entriesOf(folder)
    } catch (error) {
      listing.errors.push(new FileError({ path: folder, message: `cannot be read: ${systemCause(error)}` }))
      return []
    }
  }
  const pending = [{ folder: start, inherited: inheritedIgnoreFiles(start) }]
  for (const { folder, inherited } of pending) {
    const entries = entriesOf(folder)
    const ignoreFiles = entries.some(({ name }) => name === ".gitignore")
      ? [...inherited, ...readIgnoreFile(folder)]
      : inherited
    for (const entry of entries) {
      const file = absolute(folder, entry.name)
      if (entry.isDirectory()) {
        if (entry.name === "node_modules" || entry.name === ".git" || isIgnored(ignoreFiles, file, true)) continue
        pending.push({ folder: file, inherited: ignoreFiles })
      } else if (isWanted(file) && !isIgnored(ignoreFiles, file, false)) {
        if ((entry.isSymbolicLink() ? disk.stat(file) : entry)?.isFile()) listing.files.push(file)
      }
    }
  }
  return listing
}
