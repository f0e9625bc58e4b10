import * as Effect from "effect/Effect"
import type { ChildProcess } from "node:child_process"
import { createRequire } from "node:module"
import { pathToFileURL } from "node:url"
import type * as Native from "typescript/async"
import { kill } from "../../workspace/subprocess.ts"
import { changedFiles, hasFileIn, type Texts } from "../compiler.ts"
import type { Pooled } from "../pool.ts"
import { printFlags } from "../queries.ts"

/** What differs between the APIs of TypeScript 7.0 and 7.1. */
interface Dialect {
  readonly api: object
  /** The project of each config, with `texts` in place of the files on disk. */
  readonly load: (configs: ReadonlyArray<string>, texts: Texts) => Promise<Array<Native.Project>>
  readonly semanticDiagnostics: (
    project: Native.Project,
    files: ReadonlyArray<string>
  ) => Promise<ReadonlyArray<Native.Diagnostic>>
  readonly print: (project: Native.Project, signature: Native.Signature, at: never) => Promise<string>
  /** Has the next `load` read the disk anew. Without it, the process can serve only one project. */
  readonly forget?: () => void
}

/** The native compiler's process. */
export interface NativeApi extends Required<Dialect>, Pooled {
  readonly isAlias: (symbol: Native.Symbol) => boolean
  /** The API has no way to cancel a request, and leaves it pending for ever if the process dies. */
  readonly ending: () => string | number | undefined
  readonly busyWith: <A>(request: () => Promise<A>) => Promise<A>
}

const stable = (native: typeof Native, cwd: string): Dialect => {
  const api = new native.API({ cwd })
  let isStale = false
  let snapshot: Native.Snapshot | undefined
  let current: Texts = new Map()
  return {
    api,
    forget: () => void (isStale = true),
    load: async (configs, texts) => {
      const changed = changedFiles(current, texts)
      const previous = snapshot
      if (
        !previous || isStale || changed.length > 0 ||
        configs.some((config) => previous.getConfiguredProject(config)?.dirty ?? true)
      ) {
        // Layers pile up, so a file that goes back to what is on disk needs a new start.
        const isFresh = !previous || isStale || changed.some((file) => !texts.has(file))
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
        isStale = false
        // Only now, so that what it has parsed is there for the new one.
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

const unstable = (native: typeof Native, callSignature: number, cwd: string): Dialect => {
  let current: Texts = new Map()
  const fs = {
    readFile: (file: string) => current.get(file)?.toWellFormed(),
    fileExists: (file: string) => current.has(file) || undefined,
    directoryExists: (folder: string) => hasFileIn(current, folder) || undefined
  }
  const api = new native.API({ cwd, fs } as never) as unknown as UnstableApi
  let snapshot: Awaited<ReturnType<UnstableApi["updateSnapshot"]>> | undefined
  return {
    api,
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
  const dialect = isStable
    ? stable(native, cwd)
    : unstable(native, (await load("unstable/ast")).SyntaxKind.CallSignature, cwd)
  const process = () => (dialect.api as { client?: { process?: ChildProcess } }).client?.process
  const ending = () => process()?.signalCode ?? process()?.exitCode ?? undefined
  let unanswered = 0
  return {
    forget: () => {},
    ...dialect,
    isAlias: (symbol) => (symbol.flags & native.SymbolFlags.Alias) !== 0,
    ending,
    // A request that fails counts for ever, as it may have left others behind.
    busyWith: async (request) => {
      unanswered++
      const answer = await request()
      unanswered--
      return answer
    },
    isReusable: () => !!dialect.forget && unanswered === 0 && ending() === undefined,
    stop: Effect.suspend(() => kill(process()))
  }
}
