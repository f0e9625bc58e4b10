// Which files an import means. The compiler inside ts-morph works that out.
import * as path from "node:path"
import { ts } from "ts-morph"
import { remembering } from "../text/remembering.ts"
import { resolutionHost } from "../workspace/host.ts"
import { absolute, ancestors, canonical } from "../workspace/paths.ts"

/** The files that an import may mean. */
export type Resolve = (specifier: string, importer: string) => ReadonlyArray<string>

/** An import means the same in all the files of a folder. */
export const oncePerFolder = (resolve: Resolve): Resolve => {
  const inFolder = remembering((folder: string) => remembering((name: string) => resolve(name, `${folder}/index.ts`)))
  return (name, importer) => inFolder(path.dirname(importer))(name)
}

export const resolver = (folder: string, options: ts.CompilerOptions, host: ts.ModuleResolutionHost): Resolve => {
  const cache = ts.createModuleResolutionCache(folder, (name) => name, options)
  // Whether a file imports or requires is not known here, and a file too many costs only time.
  const modes = [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const
  return oncePerFolder((name, importer) => {
    const found = modes.flatMap((mode) =>
      ts.resolveModuleName(name, importer, options, host, cache, undefined, mode).resolvedModule ?? []
    )
    return [...new Set(found.map(({ resolvedFileName }) => absolute(resolvedFileName)))]
  })
}

/** The disk, with these files there or not there, whatever it says. They are given by their real paths. */
export const hostWith = (
  files: ReadonlyMap<string, unknown>,
  base: ts.ModuleResolutionHost = resolutionHost
): ts.ModuleResolutionHost => {
  if (files.size === 0) return base
  const present = [...files.keys()].filter((file) => files.get(file) !== undefined)
  const folders = new Set([...new Set(present.map((file) => path.dirname(file)))].flatMap(ancestors))
  const real = remembering(canonical)
  return {
    ...base,
    fileExists: (name) => {
      const file = `${real(path.dirname(name))}/${path.basename(name)}`
      return files.has(file) ? files.get(file) !== undefined : base.fileExists(name)
    },
    directoryExists: (folder) => base.directoryExists!(folder) || folders.has(real(folder)),
    realpath: real
  }
}
