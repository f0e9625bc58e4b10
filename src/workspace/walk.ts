import ignore, { type Ignore } from "ignore"
import * as path from "node:path"
import * as disk from "./disk.ts"
import { FileError, systemCause } from "./errors.ts"
import { ignoredBelow, isLinkedWorktree, matchesIgnorePattern } from "./git.ts"
import { absolute, ancestors, findUp, isInside, relative } from "./paths.ts"

export interface Listing {
  readonly files: Array<string>
  readonly errors: Array<FileError>
  /** What may have been missed. */
  readonly notes: Array<string>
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
const matches = (ignoreFiles: ReadonlyArray<IgnoreFile>, entry: string, isFolder: boolean): boolean =>
  ignoreFiles
    .map(({ folder, rules }) => rules.test(relative(folder, entry) + (isFolder ? "/" : "")))
    .findLast((result) => result.ignored || result.unignored)?.ignored ?? false

/** The ignore files above `start`, except those that ignore `start` itself: the user asked for it by name. */
const inheritedIgnoreFiles = (start: string): Array<IgnoreFile> => {
  const git = findUp(start, ".git")
  const top = git ? path.dirname(git) : path.dirname(findUp(start, "package.json") ?? `${start}/.`)
  const above = ancestors(start).slice(1).filter((folder) => isInside(top, folder)).reverse()
  return [...readIgnoreFile(top, ".git/info/exclude"), ...above.flatMap((folder) => readIgnoreFile(folder))]
    .filter((file) => file.folder === start || !matches([file], start, true))
}

interface Folder {
  readonly folder: string
  readonly isInRepository: boolean
  /** What git ignores. Where it has not been asked, the `ignoreFiles` above the folder decide. */
  readonly ignored: ReadonlySet<string> | undefined
  readonly ignoreFiles: ReadonlyArray<IgnoreFile>
}

/**
 * The wanted files below `start` that git would not ignore. Like git, it does not follow a link to a folder, so no loop
 * can trap it. It enters a submodule, but not a worktree, which holds another branch.
 */
export const walk = (start: string, isWanted: (file: string) => boolean): Listing => {
  const listing: Listing = { files: [], errors: [], notes: [] }
  const entriesOf = (folder: string) => {
    try {
      return disk.entriesOf(folder)
    } catch (error) {
      listing.errors.push(new FileError({ path: folder, message: `cannot be read: ${systemCause(error)}` }))
      return []
    }
  }
  const enter = (folder: string): Folder => {
    const isInRepository = !!findUp(folder, ".git")
    // To git, all is ignored in a folder that is. But the user has asked for this one.
    const asksGit = isInRepository && !matchesIgnorePattern(folder)
    const ignored = asksGit ? ignoredBelow(folder) : undefined
    if (asksGit && !ignored) listing.notes.push("git could not be asked, so only .gitignore decided what was left out.")
    return { folder, isInRepository, ignored, ignoreFiles: ignored ? [] : inheritedIgnoreFiles(folder) }
  }

  const pending = [enter(start)]
  for (const next of pending) {
    const entries = entriesOf(next.folder)
    const has = (wanted: string) => entries.some(({ name }) => name === wanted)
    const isNested = has(".git") && next.folder !== start
    if (isNested && next.isInRepository && isLinkedWorktree(next.folder)) continue
    const here = isNested ? enter(next.folder) : next
    const { folder, ignored } = here
    const ignoreFiles = !ignored && has(".gitignore")
      ? [...here.ignoreFiles, ...readIgnoreFile(folder)]
      : here.ignoreFiles
    for (const entry of entries) {
      const file = absolute(folder, entry.name)
      const isFolder = entry.isDirectory()
      if (isFolder ? entry.name === "node_modules" || entry.name === ".git" : !isWanted(file)) continue
      if (ignored ? ignored.has(file) : matches(ignoreFiles, file, isFolder)) continue
      if (isFolder) pending.push({ ...here, folder: file, ignoreFiles })
      else if ((entry.isSymbolicLink() ? disk.stat(file) : entry)?.isFile()) listing.files.push(file)
    }
  }
  return listing
}
