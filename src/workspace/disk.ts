import { randomUUID } from "node:crypto"
import * as fs from "node:fs"
import * as path from "node:path"
import { decode } from "../text/encoding.ts"
import { ifPossible } from "./errors.ts"

// All access to files goes through this module. It is synchronous because the compilers' hosts are, and because over
// the hundreds of files in a project, that takes a fraction of the time.

/** Follows links. There is nothing for what is not there, or cannot be reached. */
export const stat = (file: string): fs.Stats | undefined =>
  ifPossible(() => fs.statSync(file, { throwIfNoEntry: false }))

/** Tells one state of a file from another. A file that is moved with its folder keeps its time, hence the `id`. */
export interface Stamp {
  readonly id: string
  readonly time: number
}

export const stampOf = (file: string): Stamp | undefined => {
  const stats = stat(file)
  return stats && { id: `${stats.ino} ${stats.ctimeMs}`, time: stats.ctimeMs }
}

/** Some file systems keep times to two seconds. */
const clockTolerance = 2_000

/** Whether a file may have changed after that time. */
export const isSince = (time: number, stamp: Stamp | undefined): boolean =>
  !!stamp && stamp.time > time - clockTolerance

/** Stays the same until the file changes. One saved just now could change again unseen, so it gets a new one each time. */
export const versionOf = (file: string): string | symbol => {
  const stamp = stampOf(file)
  return stamp && !isSince(Date.now(), stamp) ? stamp.id : Symbol()
}

export const exists = (file: string): boolean => fs.existsSync(file)

/** Only the system's own way corrects the case of a name, but it fails on some virtual drives. */
export const realPath = (file: string): string =>
  ifPossible(() => fs.realpathSync.native(file)) ?? fs.realpathSync(file)

export const isLink = (file: string): boolean => ifPossible(() => fs.lstatSync(file).isSymbolicLink()) ?? false

export const entriesOf = (folder: string): Array<fs.Dirent> => fs.readdirSync(folder, { withFileTypes: true })

/** The names in a folder. One that cannot be read has none. */
export const namesInFolder = (folder: string): Array<string> => ifPossible(() => fs.readdirSync(folder)) ?? []

export const readBytes = (file: string): Buffer => fs.readFileSync(file)

/** The text of a file that is never written. There is none if it cannot be read. */
export const readText = (file: string): string | undefined => ifPossible(() => decode(readBytes(file))?.text)

/**
 * Replaces a file in one rename, so that a crash or a full disk leaves the old bytes or the new, never a part. It
 * gives false, and changes nothing, if the file no longer holds what is `expected`.
 */
export const replace = (file: string, expected: Buffer, content: Buffer): boolean => {
  const target = realPath(file)
  // A rename would replace a read-only file without complaint.
  fs.accessSync(target, fs.constants.W_OK)
  const { gid, mode, uid } = fs.statSync(target)
  const temporary = path.join(path.dirname(target), `.dual-codemod-${randomUUID()}.tmp`)
  try {
    fs.writeFileSync(temporary, content, { flag: "wx", mode: 0o600 })
    // Only root may give a file away; for anyone else, the file becomes theirs, as with any editor's safe save.
    ifPossible(() => fs.chownSync(temporary, uid, gid))
    fs.chmodSync(temporary, mode & 0o7777)
    if (!expected.equals(readBytes(target))) return false
    fs.renameSync(temporary, target)
    return true
  } finally {
    fs.rmSync(temporary, { force: true })
  }
}

/** For a report, whose folder may not be there yet. */
export const writeText = (file: string, text: string): void => {
  fs.mkdirSync(path.dirname(file), { recursive: true })
  fs.writeFileSync(file, text)
}
