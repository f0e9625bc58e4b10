import ignore, { type Ignore } from "ignore"
import * as path from "node:path"
import { remembering } from "../text/remembering.ts"
import * as disk from "./disk.ts"
import { FileError, systemCause } from "./errors.ts"
import { trackedPaths } from "./git.ts"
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
  readonly repository: string | undefined
  /** Those above it. */
  readonly ignoreFiles: ReadonlyArray<IgnoreFile>
  /** Whether only what git tracks counts in it. */
  readonly isIgnored: boolean
}

/** The patterns of one repository do not reach into another. */
const repositoryAt = (folder: string): Folder => ({
  folder,
  repository: folder,
  ignoreFiles: readIgnoreFile(folder, ".git/info/exclude"),
  isIgnored: false
})

/**
 * The wanted files below `start` that git would not ignore, as it never does a tracked one. Like git, it does not follow
 * a link to a folder, so no loop can trap it.
 */
export const walk = (start: string, isWanted: (file: string) => boolean): Listing => {
  const listing: Listing = { files: [], errors: [], notes: [] }
  const trackedIn = remembering((repository: string) => {
    const tracked = trackedPaths(repository)
    if (!tracked) listing.notes.push("git could not be asked, so tracked files that .gitignore matches were left out.")
    return tracked
  })
  const entriesOf = (folder: string) => {
    try {
      return disk.entriesOf(folder)
    } catch (error) {
      listing.errors.push(new FileError({ path: folder, message: `cannot be read: ${systemCause(error)}` }))
      return []
    }
  }
  const git = findUp(start, ".git")
  const pending: Array<Folder> = [
    { folder: start, repository: git && path.dirname(git), ignoreFiles: inheritedIgnoreFiles(start), isIgnored: false }
  ]
  for (const next of pending) {
    const entries = entriesOf(next.folder)
    const has = (wanted: string) => entries.some(({ name }) => name === wanted)
    const here = has(".git") && next.folder !== start ? repositoryAt(next.folder) : next
    const { folder, repository } = here
    const ignoreFiles = has(".gitignore") ? [...here.ignoreFiles, ...readIgnoreFile(folder)] : here.ignoreFiles
    for (const entry of entries) {
      const [file, isFolder] = [absolute(folder, entry.name), entry.isDirectory()]
      if (isFolder ? entry.name === "node_modules" || entry.name === ".git" : !isWanted(file)) continue
      const isIgnored = here.isIgnored || matches(ignoreFiles, file, isFolder)
      if (isIgnored && !(repository && trackedIn(repository)?.has(relative(repository, file)))) continue
      if (isFolder) pending.push({ folder: file, repository, ignoreFiles, isIgnored })
      else if ((entry.isSymbolicLink() ? disk.stat(file) : entry)?.isFile()) listing.files.push(file)
    }
  }
  return listing
}
