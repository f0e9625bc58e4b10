import * as Arr from "effect/Array"
import * as Result from "effect/Result"
import * as path from "node:path"
import { reachable } from "../text/reachable.ts"
import { remembering } from "../text/remembering.ts"
import { wordPattern } from "../text/words.ts"
import * as disk from "../workspace/disk.ts"
import { ifPossible } from "../workspace/errors.ts"
import { readJson, valueAt } from "../workspace/json.ts"
import { packageOf, workspaceFolder } from "../workspace/packages.ts"
import { absolute, ancestors, isInside, relative } from "../workspace/paths.ts"
import { isTsconfig, type ReadTsconfig, type Tsconfig, withReferences } from "../workspace/tsconfig.ts"
import type { ModuleIndex } from "./module-index.ts"

// A workspace package whose `exports` lead to output that is not there yet. Given a reference to the tsconfig that would
// emit it, the compiler reads the source in its place.

interface Unbuilt {
  readonly name: string
  readonly folder: string
  readonly configs: ReadonlyArray<Tsconfig>
}

const hasDeclarations = (folder: string): boolean =>
  (ifPossible(() => disk.entriesOf(folder)) ?? []).some((entry) =>
    entry.isDirectory() ? hasDeclarations(`${folder}/${entry.name}`) : /\.d\.[mc]?ts$/.test(entry.name)
  )

/** The configs in a package whose output its package.json points at, and that have not emitted it. */
const unbuiltConfigs = (folder: string, read: ReadTsconfig): Array<Tsconfig> => {
  const manifest = readJson(`${folder}/package.json`)
  const entries = JSON.stringify(["exports", "types", "typings", "main"].map((key) => valueAt(manifest, [key])))
  const isAwaited = ({ files, options: { declarationDir, outDir } }: Tsconfig) => {
    const output = declarationDir ?? outDir
    return !!output && files.size > 0 && !hasDeclarations(output) &&
      ["\"./", "\""].some((start) => entries.includes(`${start}${relative(folder, output)}/`))
  }
  const configs = disk.namesInFolder(folder).filter(isTsconfig).sort()
    .flatMap((name) => withReferences(absolute(folder, name), read)).filter((file) => isInside(folder, file))
  return Arr.getSuccesses([...new Set(configs)].map(read)).filter(isAwaited)
}

const packagesIn = (modules: string): Array<string> =>
  disk.namesInFolder(modules).flatMap((name) =>
    name.startsWith("@") ? disk.namesInFolder(`${modules}/${name}`).map((each) => `${name}/${each}`) : name
  )

/** Gives each tsconfig a reference to the unbuilt packages that its files import, however indirectly. */
export const referencingUnbuilt = (read: ReadTsconfig, index: ModuleIndex): ReadTsconfig => {
  const configsOf = remembering((folder: string) => unbuiltConfigs(folder, read))
  const linkedIn = remembering((modules: string): Array<Unbuilt> =>
    packagesIn(modules).flatMap((name) => {
      const folder = workspaceFolder(`${modules}/${name}`)
      return folder && configsOf(folder).length > 0 ? { name, folder, configs: configsOf(folder) } : []
    })
  )
  const importedBy = remembering((config: Tsconfig): Array<Tsconfig> => {
    const visible = ancestors(path.dirname(config.path)).flatMap((folder) => linkedIn(`${folder}/node_modules`))
    const isImported = ({ name }: Unbuilt) => {
      const word = wordPattern([name])
      return [...config.files].some((file) =>
        index.has(file, word) && index.summaryOf(file).imports.some((each) => packageOf(each) === name)
      )
    }
    return visible.filter(isImported).flatMap(({ configs }) => configs)
  })

  return remembering((file: string) =>
    Result.map(read(file), (config) => {
      const reached = reachable([config], importedBy)
      // The compiler does not check the files of a referenced project.
      const implied = [...reached].filter((other) =>
        other !== config && ![...other.files].some((each) => config.files.has(each))
      )
      return implied.length === 0
        ? config
        : { ...config, references: Arr.union(config.references, implied.map((each) => each.path)) }
    })
  )
}
