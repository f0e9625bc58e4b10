import { structuredPatch } from "diff"
import type { Change } from "../pipeline/changes.ts"
import type { Run } from "../pipeline/run.ts"
import { encode } from "../workspace/encoding.ts"
import { canonical, relative } from "../workspace/paths.ts"

/** As git writes a name: quoted if it has to be, and ended by a tab if it has a space. */
const gitName = (name: string): string => {
  const escape = (character: string) => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`
  // oxlint-disable-next-line no-control-regex
  const escaped = name.replace(/["\\\x00-\x1f]/g, escape)
  return escaped !== name ? `"${escaped}"` : name.includes(" ") ? `${name}\t` : name
}

const unified = (file: string, before: string, after: string): string => {
  const hunks = structuredPatch(file, file, before, after, "", "", { context: 3 }).hunks
    .map(({ lines, newLines, newStart, oldLines, oldStart }) =>
      `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@\n${lines.join("\n")}\n`
    )
  // Without a "diff --git" line, `git apply` reads the names from the working folder, not from the repository's top.
  return `--- ${gitName(`a/${file}`)}\n+++ ${gitName(`b/${file}`)}\n${hunks.join("")}`
}

/** git patches what a link points to, never through the link. */
const nameOf = (cwd: string, { source }: Change): string => relative(cwd, canonical(source.path))

/** For people: the diff of one file's text. */
export const textDiff = (cwd: string, change: Change): string =>
  unified(nameOf(cwd, change), change.source.text, change.text)

/** For `git apply`: the diff of the files' bytes, whatever their encoding. */
export const patch = ({ changes, cwd }: Run): Buffer =>
  Buffer.concat(changes.map((change) => {
    const bytesOf = (text: string) => encode({ ...change.source, text }).toString("latin1")
    return Buffer.from(
      unified(Buffer.from(nameOf(cwd, change)).toString("latin1"), bytesOf(change.source.text), bytesOf(change.text)),
      "latin1"
    )
  }))
