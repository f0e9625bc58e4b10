import * as path from "node:path"
import { ts } from "ts-morph"
import { configsAround } from "../modules/dependents.ts"
import { oncePer, remembering } from "../text/remembering.ts"
import { ifPossible } from "./errors.ts"
import { resolutionHost } from "./host.ts"
import { resolver } from "./imports.ts"
import { absolute, ancestors, canonical, commonFolder, workspaceRoot } from "./paths.ts"
import type { ReadTsconfig, Tsconfig } from "./tsconfig.ts"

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

const outputsIn = oncePer((read: ReadTsconfig) =>
  remembering((root: string) => {
    const sources = new Map(configsAround(root, read).flatMap(declarationsOf))
    const folders = new Set([...new Set([...sources.keys()].map((each) => path.dirname(each)))].flatMap(ancestors))
    const real = remembering(canonical)
    // The output counts as there even if it has not been built.
    const host: ts.ModuleResolutionHost = {
      ...resolutionHost,
      fileExists: (file) =>
        resolutionHost.fileExists(file) || sources.has(`${real(path.dirname(file))}/${path.basename(file)}`),
      directoryExists: (folder) => resolutionHost.directoryExists!(folder) || folders.has(real(folder)),
      realpath: real
    }
    return { sources, host }
  })
)

/** Gives a way to find the files that an import in a project may mean, with the source in the place of built output. */
export const sourceResolverOf = (config: Tsconfig, read: ReadTsconfig) => {
  const folder = path.dirname(config.path)
  const { host, sources } = outputsIn(read)(workspaceRoot(folder))
  const resolve = resolver(folder, config.options, host)
  const inFolder = remembering((from: string) =>
    remembering((
      name: string
    ) => [...new Set(resolve(name, `${from}/index.ts`).map((each) => sources.get(each) ?? each))])
  )
  return (name: string, importer: string) => inFolder(path.dirname(importer))(name)
}
