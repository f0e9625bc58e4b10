import * as Result from "effect/Result"
import { constants } from "node:buffer"
import type { Edit } from "../text/edit.ts"
import { decode, type Decoded, decodeRoughly, encode } from "../text/encoding.ts"
import * as disk from "./disk.ts"
import { FileError, systemCause } from "./errors.ts"

/** A file as the run first saw it. */
export interface Source extends Decoded {
  readonly path: string
}

/** The new text of a file, once the compiler has confirmed it. */
export interface Change {
  readonly source: Source
  readonly text: string
  readonly edits: ReadonlyArray<Edit>
  /** The changes of one group share a fix, so all of them are written or none. */
  readonly group: string
}

/** Contents that stand in for files on disk, by path: an editor's unsaved buffer, say. */
export type Buffers = ReadonlyMap<string, Uint8Array>

const sizeLimit = 10 * 2 ** 20

const contentOf = (file: string, buffers: Buffers, limit: number): Result.Result<Uint8Array, FileError> => {
  const failure = (message: string) => Result.fail(new FileError({ path: file, message }))
  try {
    const buffer = buffers.get(file)
    const stats = buffer ? undefined : disk.stat(file)
    if (stats && !stats.isFile()) return failure("cannot be read: it is not a regular file")
    if ((buffer?.length ?? stats?.size ?? 0) > limit) return failure("is over 10 MiB; split it, or exclude it")
    return Result.succeed(buffer ?? disk.readBytes(file))
  } catch (cause) {
    return failure(`cannot be read: ${systemCause(cause)}`)
  }
}

export const readSource = (file: string, buffers: Buffers): Result.Result<Source, FileError> =>
  Result.flatMap(contentOf(file, buffers, sizeLimit), (bytes) => {
    const decoded = decode(bytes)
    return decoded
      ? Result.succeed({ path: file, ...decoded })
      : Result.fail(new FileError({ path: file, message: "is marked as UTF-16 but has an odd byte count" }))
  })

/** Like `readSource`, for a file that is only searched for ASCII. It may be as long as a string can. */
export const skimSource = (file: string, buffers: Buffers): Result.Result<string, FileError> =>
  Result.map(contentOf(file, buffers, constants.MAX_STRING_LENGTH), decodeRoughly)

/** The text of a file that is never changed. One that cannot be read has none. */
export const peek = (file: string): string => disk.readText(file) ?? ""

/** The new content of a file, in the encoding that it had. */
export const bytesOf = ({ source, text }: Change): Buffer => encode({ ...source, text })
