import { ts } from "ts-morph"
import { remembering } from "../text/remembering.ts"
import * as disk from "./disk.ts"
import { ifPossible } from "./errors.ts"
import { absolute } from "./paths.ts"

// The disk, as the compiler inside ts-morph wants it for reading a tsconfig and resolving imports.

export const resolutionHost: ts.ModuleResolutionHost = {
  fileExists: (file) => disk.stat(file)?.isFile() ?? false,
  directoryExists: (folder) => disk.stat(folder)?.isDirectory() ?? false,
  readFile: disk.readText,
  realpath: (file) => ifPossible(() => absolute(disk.realPath(file))) ?? file
}

/** The `unsaved` files may not be on disk yet, and count all the same where `include` is expanded. */
export const configHost = (unsaved: ReadonlyArray<string>): ts.ParseConfigHost => {
  // Not in the public types, but it is what the compiler's own `readDirectory` calls.
  const { matchFiles } = ts as unknown as { matchFiles: (...args: Array<unknown>) => Array<string> }
  const entriesOf = remembering((folder: string) => {
    const [files, directories] = [new Set<string>(), new Set<string>()]
    for (const entry of ifPossible(() => disk.entriesOf(folder)) ?? []) {
      const target = entry.isSymbolicLink() ? disk.stat(absolute(folder, entry.name)) : entry
      if (target?.isFile()) files.add(entry.name)
      if (target?.isDirectory()) directories.add(entry.name)
    }
    for (const file of unsaved.filter((each) => each.startsWith(`${folder}/`))) {
      const [name, below] = file.slice(folder.length + 1).split("/")
      void (below ? directories : files).add(name!)
    }
    return { files: [...files].sort(), directories: [...directories].sort() }
  })
  const isCaseSensitive = ts.sys.useCaseSensitiveFileNames
  return {
    ...resolutionHost,
    useCaseSensitiveFileNames: isCaseSensitive,
    readDirectory: (root, extensions, excludes, includes, depth) =>
      matchFiles(root, extensions, excludes, includes, isCaseSensitive, root, depth, entriesOf, resolutionHost.realpath)
  }
}
