import type * as Common from "@ts-morph/common"
import { createRequire } from "node:module"
import type { ts } from "ts-morph"
import * as disk from "../../workspace/disk.ts"
import { FileError, tooDeep } from "../../workspace/errors.ts"
import { hasFileIn, type Texts } from "../compiler.ts"

/** TypeScript 5 and 6 have the API of the compiler inside ts-morph, whose types describe it. */
export interface Library {
  readonly ts: typeof ts
  /** ts-morph ships the files of its standard library as strings. */
  readonly inlined?: { readonly folder: string; readonly files: ReadonlyMap<string, string> }
}

/** The `typescript` package in `folder`, or else the compiler inside ts-morph. */
export const loadLibrary = (folder: string | undefined): Library => {
  const require = createRequire(import.meta.url)
  if (folder) return { ts: require(folder) as Library["ts"] }
  const { getLibFiles, libFolderInMemoryPath, ts }: typeof Common = require("@ts-morph/common")
  const files = new Map(getLibFiles().map(({ fileName, text }) => [`${libFolderInMemoryPath}/${fileName}`, text]))
  return { ts, inlined: { folder: libFolderInMemoryPath, files } }
}

export const guardingDepth = <A>(file: string, work: () => A): A => {
  try {
    return work()
  } catch (error) {
    throw error instanceof RangeError ? new FileError({ path: file, message: tooDeep }) : error
  }
}

interface Parsed {
  /** Of the file that it was read from. There is none for a text from memory. */
  readonly stamp: string | undefined
  readonly tree: ts.SourceFile
}

/** The trees of the last project's declaration files. As in an editor, projects with like options can share them. */
let inherited = { key: "", trees: new Map<string, Parsed>() }

/** A host that parses each text once, for all the programs of a project. */
export const makeHost = ({ inlined, ts }: Library, options: ts.CompilerOptions, texts: Texts) => {
  const base = ts.createCompilerHost(options)
  const key = ts.createDocumentRegistry().getKeyForCompilationSettings(options)
  const earlier = inherited.key === key ? inherited.trees : undefined
  const { trees } = inherited = { key, trees: new Map() }
  const parsed = new Map<string, Parsed>()
  const inMemory = (file: string) => texts.get(file) ?? inlined?.files.get(file)
  const parse = (file: string, text: string | undefined, how: ts.ScriptTarget | ts.CreateSourceFileOptions) =>
    text === undefined ? undefined : guardingDepth(file, () => ts.createSourceFile(file, text, how))
  const host: ts.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
    ...base,
    ...inlined && {
      getDefaultLibLocation: () => inlined.folder,
      getDefaultLibFileName: () => `${inlined.folder}/${ts.getDefaultLibFileName(options)}`
    },
    // As `tsc` does. Before 5.3 there is no such mode.
    ...ts.JSDocParsingMode && { jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors },
    // As editors do: a referenced project is read from its source, so it need not be built.
    useSourceOfProjectReferenceRedirect: () => true,
    fileExists: (file) => inMemory(file) !== undefined || base.fileExists(file),
    directoryExists: (folder) => base.directoryExists!(folder) || hasFileIn(texts, folder),
    getSourceFile: (file, parseOptions) => {
      const text = inMemory(file)
      const known = parsed.get(file)
      if (known && (text === undefined ? known.stamp : known.tree.text === text)) return known.tree
      const stamp = text === undefined ? disk.stampOf(file)?.id : undefined
      const shared = earlier?.get(file)
      const format = typeof parseOptions === "object" ? parseOptions.impliedNodeFormat : undefined
      const isSame = shared && (stamp ? shared.stamp === stamp : shared.tree.text === text)
      const tree = isSame && shared.tree.impliedNodeFormat === format
        ? shared.tree
        : parse(file, text ?? base.readFile(file), parseOptions)
      if (tree?.isDeclarationFile) trees.set(file, { stamp, tree })
      if (tree) parsed.set(file, { stamp, tree })
      return tree
    }
  }
  return {
    host,
    forget: (file: string) => parsed.delete(file),
    files: () => [...parsed.keys()].filter((file) => !inlined?.files.has(file))
  }
}
