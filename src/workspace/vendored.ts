import * as path from "node:path"
import { markedAsForeign } from "./git.ts"
import { absolute, ancestors } from "./paths.ts"

// Code that `.gitattributes` marks as vendored or generated is not the repository's to change, unless the user names it.

/**
 * Those of the `files` below `folder` that are to be left out. The user has named marked code if a new file in that
 * folder would be marked too, or if the path stands for nothing else.
 */
export const foreignAmong = (cwd: string, folder: string, files: ReadonlyArray<string>): Array<string> => {
  const newFile = absolute(folder, "dual-codemod.ts")
  const marked = markedAsForeign(folder, [newFile, ...files])
  const foreign = files.filter((file) => marked.has(file))
  const isNamed = marked.has(newFile) || foreign.length === files.length && !ancestors(cwd).includes(folder)
  return isNamed ? [] : foreign
}

export const foreignNote = (shown: ReadonlyArray<string>): Array<string> => {
  const folders = [...new Set(shown.map((file) => path.posix.dirname(file)))]
  const example = shown.length === 1 ? shown[0] : `${folders[0]}/${folders.length > 1 ? " and elsewhere" : ""}`
  const files = shown.length === 1
    ? `${example}, which`
    : `${shown.length.toLocaleString("en-US")} files in ${example} that`
  return shown.length === 0 ? [] : [
    `Left out ${files} .gitattributes marks as vendored or generated. A path that you name is checked all the same.`
  ]
}
