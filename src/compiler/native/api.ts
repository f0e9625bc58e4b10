import type { ChildProcess } from "node:child_process"
import { createRequire } from "node:module"
import { pathToFileURL } from "node:url"
import type * as Native from "typescript/async"
import { changedFiles, hasFileIn, type Texts } from "../compiler.ts"
import { printFlags } from "../queries.ts"

/** The native compiler's process, behind what differs between the APIs of TypeScript 7.0 and 7.1. */
export interface NativeApi {
  /** The project of each config, with `texts` in place of the files on disk. */
  readonly load: (configs: ReadonlyArray<string>, texts: Texts) => Promise<Array<Native.Project>>
  readonly semanticDiagnostics: (
    project: Native.Project,
    files: ReadonlyArray<string>
  ) => Promise<ReadonlyArray<Native.Diagnostic>>
  readonly print: (project: Native.Project, signature: Native.Signature, at: never) => Promise<string>
  readonly isAlias: (symbol: Native.Symbol) => boolean
  /** The API has no way to cancel a request, and leaves it pending for ever if the process dies. */
  readonly process: () => ChildProcess | undefined
}

const processOf = (api: object) => () => (api as { client?: { process?: ChildProcess } }).client?.process

const stable = (native: typeof Native, cwd: string): Omit<NativeApi, "isAlias"> => {
  const api = new native.API({ cwd })
  let snapshot: Native.Snapshot | undefined
  let current: Texts = new Map()
  return {
    process: processOf(api),
    load: async (configs, texts) => {
      const changed = changedFiles(current, texts)
      const previous = snapshot
      if (
        !previous || changed.length > 0 ||
        configs.some((config) => previous.getConfiguredProject(config)?.dirty ?? true)
      ) {
        // Layers pile up, so a file that goes back to what is on disk needs a new start.
        const isFresh = !previous || changed.some((file) => !texts.has(file))
        const files = Object.fromEntries(
          (isFresh ? [...texts.keys()] : changed).map((file) => [file, texts.get(file)!.toWellFormed()])
        )
        const fileSystem = { kind: "layer", files } as const
        snapshot = isFresh ? await api.createSnapshot({ openProjects: configs, fileSystem }) : await previous.update({
          openProjects: configs.filter((config) => !previous.getConfiguredProject(config)),
          ensurePrograms: configs.flatMap((config) => previous.getConfiguredProject(config)?.id ?? []),
          fileSystem
        })
        current = texts
        await previous?.dispose()
      }
      return configs.map((config) => snapshot!.getConfiguredProject(config)!)
    },
    semanticDiagnostics: (project, files) => project.program.getSemanticDiagnostics(files),
    print: (project, signature, at) => project.checker.signatureToString(signature, at, printFlags)
  }
}

interface UnstableApi {
  updateSnapshot(
    changes: object
  ): Promise<{ getProject(config: string): Native.Project | undefined; dispose(): Promise<void> }>
}

const unstable = (native: typeof Native, callSignature: number, cwd: string): Omit<NativeApi, "isAlias"> => {
  let current: Texts = new Map()
  const fs = {
    readFile: (file: string) => current.get(file)?.toWellFormed(),
    fileExists: (file: string) => current.has(file) || undefined,
    directoryExists: (folder: string) => hasFileIn(current, folder) || undefined
  }
  const api = new native.API({ cwd, fs } as never) as unknown as UnstableApi
  let snapshot: Awaited<ReturnType<UnstableApi["updateSnapshot"]>> | undefined
  return {
    process: processOf(api),
    load: async (configs, texts) => {
      const changed = changedFiles(current, texts)
      const previous = snapshot
      current = texts
      if (!previous || changed.length > 0 || configs.some((config) => !previous.getProject(config))) {
        snapshot = await api.updateSnapshot({ openProjects: configs, ...previous && { fileChanges: { changed } } })
        await previous?.dispose()
      }
      return configs.map((config) => snapshot!.getProject(config)!)
    },
    semanticDiagnostics: async (project, files) =>
      (await Promise.all(files.map((file) => project.program.getSemanticDiagnostics(file)))).flat(),
    print: async (project, signature, at) => {
      const node = await project.checker.signatureToSignatureDeclaration(signature, callSignature, at, printFlags)
      const { emitter } = project as unknown as { emitter: Native.Printer }
      return node ? (await emitter.printNode(node)).replace(/;\s*$/, "") : ""
    }
  }
}

/** Loads the API from the `typescript` package in `folder`. Its process starts with the first request. */
export const loadNativeApi = async (folder: string, cwd: string): Promise<NativeApi> => {
  const require = createRequire(`${folder}/`)
  const { exports, name } = require("./package.json") as { name: string; exports: object }
  const load = (entry: string) => import(pathToFileURL(require.resolve(`${name}/${entry}`)).href)
  const isStable = "./async" in exports
  const native: typeof Native = await load(isStable ? "async" : "unstable/async")
  return {
    ...isStable ? stable(native, cwd) : unstable(native, (await load("unstable/ast")).SyntaxKind.CallSignature, cwd),
    isAlias: (symbol) => (symbol.flags & native.SymbolFlags.Alias) !== 0
  }
}
