import * as path from "node:path"
import { ts } from "ts-morph"
import { oncePer, remembering } from "../text/remembering.ts"
import { ifPossible } from "../workspace/errors.ts"
import { isInstalledFile } from "../workspace/files.ts"
import { manifestAround, packageOf } from "../workspace/packages.ts"
import { absolute, commonFolder, findUp } from "../workspace/paths.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"
import { hostWith, resolver } from "./resolver.ts"

// One package of a repository imports another through its built output. This leads from there back to the source.

/** The declaration file that the config emits for each of its files. */
const declarationsOf = ({ files, options }: Tsconfig): Array<[output: string, source: string]> => {
  if (!options.outDir && !options.declarationDir) return []
  const fileNames = [...files].filter((file) => !/\.d\.[mc]?ts$|\.json$/.test(file))
  // Without a `rootDir`, the compiler would go through all the files for each, to find their common folder.
  const common = fileNames[0] && commonFolder(path.dirname(fileNames[0]), fileNames)
  const rootDir = options.rootDir ?? (options.composite ? undefined : common)
  const emitting = { ...options, declaration: true, ...rootDir && { rootDir } }
  return fileNames.flatMap((file) =>
    (ifPossible(() => ts.getOutputFileNames({ options: emitting, fileNames: [file], errors: [] }, file, false)) ?? [])
      .filter((output) => /\.d\.[mc]?ts$/.test(output)).map((output): [string, string] => [absolute(output), file])
  )
}

/** The same, as the source of each declaration file. */
export const builtOutputOf = oncePer((config: Tsconfig): ReadonlyMap<string, string> => new Map(declarationsOf(config)))

/** For an import in a project: the source of the built output that it leads to, or would lead to after a build. */
export type SourcesBehind = (
  config: Tsconfig
) => (specifier: string, importer: string, found: ReadonlyArray<string>) => ReadonlyArray<string>

export const sourceFinder = (configs: ReadonlyArray<Tsconfig>, host: ts.ModuleResolutionHost): SourcesBehind => {
  const sources = new Map(configs.flatMap((config) => [...builtOutputOf(config)]))
  const built = hostWith(sources, host)
  const listed = new Set(configs.flatMap(({ files }) => [...files]))
  /** The name of the package around a folder, or else the place of its package.json. */
  const packageAt = remembering((folder: string) => {
    const manifest = findUp(folder, "package.json")
    return manifest && (manifestAround(folder)?.name ?? manifest)
  })
  const filesOf = remembering((name: string | undefined) =>
    configs.filter((each) => name && packageAt(path.dirname(each.path)) === name).flatMap(({ files }) => [...files])
  )
  /** A bundler's output does not tell which module it came from. So it stands for all the files of its package. */
  const bundled = (specifier: string, importer: string, [found]: ReadonlyArray<string>) => {
    const named = packageOf(specifier)
    const folder = found ? path.dirname(found) : named && findUp(path.dirname(importer), `node_modules/${named}`)
    const name = folder ? packageAt(folder) : named
    return name === named || name !== packageAt(path.dirname(importer)) ? filesOf(name) : []
  }
  return oncePer((config: Tsconfig) => {
    const resolve = resolver(path.dirname(config.path), config.options, built)
    return (specifier, importer, found) => {
      const emitted = found.some(isInstalledFile)
        ? []
        : resolve(specifier, importer).flatMap((each) => sources.get(each) ?? [])
      return emitted.length > 0 || found.some((each) => listed.has(each))
        ? emitted
        : bundled(specifier, importer, found)
    }
  })
}
