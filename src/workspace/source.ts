import * as Effect from "effect/Effect"
import * as FileSystem from "effect/FileSystem"
import * as Result from "effect/Result"
import { randomUUID } from "node:crypto"
import { closeSync, openSync, readSync, statSync } from "node:fs"
import * as path from "node:path"
import { decode, type Decoded, decodeRoughly, encode } from "./encoding.ts"
import { FileError, ifPossible, systemCause } from "./errors.ts"

/** A file as the run first saw it. */
export interface Source extends Decoded {
  readonly path: string
}

/** Contents that stand in for files on disk, by path: an editor's unsaved buffer, say. */
export type Buffers = ReadonlyMap<string, Uint8Array>

const sizeLimit = 10 * 2 ** 20

let scratch = Buffer.allocUnsafe(2 ** 20)

/**
 * The bytes last only until the next read. Over the hundreds of files in a project, synchronous reads into one buffer
 * take a fraction of the usual time.
 */
const readInPassing = (file: string): Uint8Array => {
  const descriptor = openSync(file, "r")
  try {
    for (let length = 0;;) {
      if (length === scratch.length) scratch = Buffer.concat([scratch], 2 * length)
      const count = readSync(descriptor, scratch, { offset: length })
      if (count === 0) return scratch.subarray(0, length)
      length += count
    }
  } finally {
    closeSync(descriptor)
  }
}

const readBytes = (file: string, buffers: Buffers): Result.Result<Uint8Array, FileError> => {
  const failure = (message: string) => Result.fail(new FileError({ path: file, message }))
  try {
    const buffer = buffers.get(file)
    const stats = buffer ? undefined : statSync(file)
    if (stats && !stats.isFile()) return failure("cannot be read: it is not a regular file")
    if ((buffer?.length ?? stats!.size) > sizeLimit) return failure("is over 10 MiB; split it, or exclude it")
    return Result.succeed(buffer ?? readInPassing(file))
  } catch (cause) {
    return failure(`cannot be read: ${systemCause({ cause, message: String(cause) })}`)
  }
}

export const readSource = (file: string, buffers: Buffers): Result.Result<Source, FileError> =>
  Result.flatMap(readBytes(file, buffers), (bytes) => {
    const decoded = decode(bytes)
    return decoded
      ? Result.succeed({ path: file, ...decoded })
      : Result.fail(new FileError({ path: file, message: "is marked as UTF-16 but has an odd byte count" }))
  })

/** Like `readSource`, for a file that is only searched for ASCII. */
export const skimSource = (file: string, buffers: Buffers): Result.Result<string, FileError> =>
  Result.map(readBytes(file, buffers), decodeRoughly)

const bytesOrNone = (file: string): Uint8Array => ifPossible(() => readInPassing(file)) ?? new Uint8Array()

/** The text of a file that is never changed. One that cannot be read has none. */
export const peek = (file: string): string => decode(bytesOrNone(file))?.text ?? ""

/** Like `peek`, for a file that is only searched for ASCII. */
export const skim = (file: string): string => decodeRoughly(bytesOrNone(file))

/** Replaces the file in one rename, so that a crash or a full disk leaves the old text or the new, never a part. */
export const writeSource = Effect.fnUntraced(
  function*(source: Source, text: string) {
    const fs = yield* FileSystem.FileSystem
    const target = yield* fs.realPath(source.path)
    // A rename would replace a read-only file without complaint.
    yield* fs.access(target, { writable: true })
    const { gid, mode, uid } = yield* fs.stat(target)
    const temporary = path.join(path.dirname(target), `.dual-codemod-${randomUUID()}.tmp`)
    yield* Effect.addFinalizer(() => Effect.ignore(fs.remove(temporary, { force: true })))
    yield* fs.writeFile(temporary, encode({ ...source, text }), { flag: "wx", mode: 0o600 })
    // Only root may give a file away; for anyone else, the file becomes theirs, as with any editor's safe save.
    if (uid._tag === "Some" && gid._tag === "Some") yield* Effect.ignore(fs.chown(temporary, uid.value, gid.value))
    yield* fs.chmod(temporary, mode & 0o7777)
    if (!encode(source).equals(yield* fs.readFile(target))) {
      return yield* new FileError({ path: source.path, message: "changed on disk during the run; run again" })
    }
    yield* fs.rename(temporary, target)
  },
  Effect.scoped,
  Effect.uninterruptible,
  (effect, source) =>
    Effect.catchTag(
      effect,
      "PlatformError",
      (error) => Effect.fail(new FileError({ path: source.path, message: `cannot be written: ${systemCause(error)}` }))
    )
)
