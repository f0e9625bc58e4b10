import { encode } from "../text/encoding.ts"
import { canonical, commonFolder, relative } from "../workspace/paths.ts"
import type { Change } from "../workspace/source.ts"
import type { Run } from "./format.ts"
import { hunks } from "./hunks.ts"

/** As git writes a name: quoted if it has to be, and ended by a tab if it has a space. */
const gitName = (name: string): string => {
  const octal = (byte: number) => `\\${byte.toString(8).padStart(3, "0")}`
  const escaped = name.replace(/["\\\p{Cc}]/gu, (character) => Array.from(Buffer.from(character), octal).join(""))
  return escaped !== name ? `"${escaped}"` : name.includes(" ") ? `${name}\t` : name
}

/** Without a "diff --git" line, `git apply` reads the names from the working folder, not from the repository's top. */
const header = (file: string): string => `--- ${gitName(`a/${file}`)}\n+++ ${gitName(`b/${file}`)}\n`

/** git patches what a link points to, never through the link. */
const nameOf = (cwd: string, { source }: Change): string => relative(cwd, canonical(source.path))

/** For people: the hunks of one file's text, with the file's name on the first. */
export const textHunks = (cwd: string, change: Change): Array<string> =>
  hunks(change.source.text, change.edits).map((hunk, index) => index === 0 ? header(nameOf(cwd, change)) + hunk : hunk)

/** The same hunks over the file's bytes, each byte as one character. */
const byteHunks = ({ edits, source }: Change): Array<string> => {
  const bytesOf = (text: string, bom = false) =>
    encode({ text, encoding: { ...source.encoding, bom } }).toString("latin1")
  // In UTF-8, the lines of the text are the lines of the bytes.
  if (source.encoding.charset === "utf-8" && !source.encoding.bom) {
    return hunks(source.text, edits).map((hunk) => bytesOf(hunk))
  }
  let [position, offset] = [0, bytesOf("", source.encoding.bom).length]
  const advanceTo = (next: number) => offset += bytesOf(source.text.slice(position, position = next)).length
  const byteEdits = edits.map(({ end, start, text }) => ({
    start: advanceTo(start),
    end: advanceTo(end),
    text: bytesOf(text)
  }))
  return hunks(bytesOf(source.text, source.encoding.bom), byteEdits)
}

/** For `git apply`, whatever the files' encodings. That takes no path above its folder, so they start from `folder`. */
export const patch = ({ changes, cwd }: Run): { readonly bytes: Buffer; readonly folder: string } => {
  const folder = commonFolder(cwd, changes.map(({ source }) => canonical(source.path))) ?? cwd
  const parts = changes.flatMap((change) => [
    Buffer.from(header(nameOf(folder, change))),
    Buffer.from(byteHunks(change).join(""), "latin1")
  ])
  return { bytes: Buffer.concat(parts), folder: relative(cwd, folder) }
}
