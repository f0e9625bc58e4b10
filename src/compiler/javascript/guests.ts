import type { ts } from "ts-morph"
import type { Library } from "./host.ts"

// A new text means a new program, whose checker has to work out every type again. A guest joins the program that there
// is. That rests on parts of TypeScript 5.3 to 6 that are not public, and that no later version will have to change.

interface Internals {
  bindSourceFile(tree: ts.SourceFile, options: ts.CompilerOptions): void
}

interface Resolver {
  getResolvedModule(
    tree: ts.SourceFile,
    name: string,
    mode: ts.ResolutionMode
  ): ts.ResolvedModuleWithFailedLookupLocations | undefined
}

/** What a program notes on each file, and a guest takes from its host. */
const notedKeys = ["impliedNodeFormat", "packageJsonScope", "imports", "moduleAugmentations", "pragmas"]

/** Gives a way to parse a text so that the program checks it in the scope of one of its files. */
export const guestsOf = ({ ts }: Library, program: ts.Program, disk: ts.ModuleResolutionHost) => {
  const options = program.getCompilerOptions()
  const resolver = program as ts.Program & Resolver
  const { getResolvedModule } = resolver
  // Only a guest has a parent. It may name a module by the path that the checker has printed for it.
  resolver.getResolvedModule = (tree, name, mode) =>
    getResolvedModule((tree.parent as ts.SourceFile | undefined) ?? tree, name, mode) ??
      (tree.parent && ts.resolveModuleName(name, tree.fileName, options, disk, undefined, undefined, mode))

  let count = 0
  return (host: ts.SourceFile, text: string): ts.SourceFile => {
    // Errors are filed by name.
    const name = host.fileName.replace(/\.\w+$/, `.guest-${count++}$&`)
    const guest = ts.createSourceFile(name, text, {
      languageVersion: host.languageVersion,
      ...ts.JSDocParsingMode && { jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors }
    })
    const notes = Object.entries(host).filter(([key]) => notedKeys.includes(key))
    Object.assign(guest, Object.fromEntries(notes), { path: name, resolvedPath: name, originalFileName: name })
    const internals = ts as typeof ts & Internals
    internals.bindSourceFile(guest, options)
    // The checker looks for a name in each parent in turn.
    return Object.assign(guest, { parent: host })
  }
}
