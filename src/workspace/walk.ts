import * as Effect from "effect/Effect"
import * as FileSystem from "effect/FileSystem"
import ignore, { type Ignore } from "ignore"
import * as path from "node:path"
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

const readIgnoreFile = Effect.fnUntraced(function*(folder: string, name = ".gitignore") {
  const fs = yield* FileSystem.FileSystem
  const text = yield* Effect.orElseSucceed(fs.readFileString(absolute(folder, name)), () => "")
  return text === "" ? [] : [{ folder, rules: ignore({ ignorecase: false }).add(text) } satisfies IgnoreFile]
})

/** As in git, the innermost file with a matching pattern decides. */
const isIgnored = (ignoreFiles: ReadonlyArray<IgnoreFile>, entry: string, isFolder: boolean): boolean =>
  ignoreFiles
    .map(({ folder, rules }) => rules.test(relative(folder, entry) + (isFolder ? "/" : "")))
    .findLast((result) => result.ignored || result.unignored)?.ignored ?? false

/** The ignore files above `start`, except those that ignore `start` itself: the user asked for it by name. */
const inheritedIgnoreFiles = Effect.fnUntraced(function*(start: string) {
  const git = findUp(start, ".git")
  const top = git ? path.dirname(git) : path.dirname(findUp(start, "package.json") ?? `${start}/.`)
  const above = ancestors(start).slice(1).filter((folder) => isInside(top, folder)).reverse()
  const all = yield* Effect.all([readIgnoreFile(top, ".git/info/exclude"), ...above.map((f) => readIgnoreFile(f))])
  return all.flat().filter((file) => file.folder === start || !isIgnored([file], start, true))
})

/**
 * The wanted files below `start` that git would not ignore. Like git, it does not follow a link to a folder, so no
 * loop can trap it.
 */
export const walk = Effect.fnUntraced(function*(start: string, isWanted: (file: string) => boolean) {
  const fs = yield* FileSystem.FileSystem
  const listing: Listing = { files: [], errors: [] }
  const pending = [{ folder: start, inherited: yield* inheritedIgnoreFiles(start) }]
  for (const { folder, inherited } of pending) {
    const entries = yield* Effect.catch(fs.readDirectoryEntries(folder), (error) => {
      listing.errors.push(new FileError({ path: folder, message: `cannot be read: ${systemCause(error)}` }))
      return Effect.succeed([])
    })
    const hasOwn = entries.some((entry) => entry.name === ".gitignore")
    const ignoreFiles = hasOwn ? [...inherited, ...yield* readIgnoreFile(folder)] : inherited
    for (const { name, type } of entries) {
      const entry = absolute(folder, name)
      if (type === "Directory") {
        if (name === "node_modules" || name === ".git" || isIgnored(ignoreFiles, entry, true)) continue
        pending.push({ folder: entry, inherited: ignoreFiles })
      } else if (isWanted(entry) && !isIgnored(ignoreFiles, entry, false)) {
        const target = type === "SymbolicLink" ? yield* Effect.option(fs.stat(entry)) : undefined
        if (target ? target._tag === "Some" && target.value.type === "File" : type === "File") listing.files.push(entry)
      }
    }
  }
  return listing
})
