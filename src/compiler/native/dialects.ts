import type * as Native from "typescript/async"
import { changedFiles, hasFileIn, type Texts } from "../compiler.ts"
import { inFull, printFlagsOf } from "../enums.ts"

// The API has changed between the builds of TypeScript 7, and not in step with their versions. So each part is chosen
// by what a build has.

export interface Dialect {
  readonly native: typeof Native
  readonly api: Native.API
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

type Loader = Omit<Dialect, "native" | "print">

/** Since 7.1, texts are layers over the disk. */
const withLayers = (native: typeof Native, cwd: string): Loader => {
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
    semanticDiagnostics: (project, files) => project.program.getSemanticDiagnostics(files)
  }
}

interface UnstableApi {
  updateSnapshot(
    changes: object
  ): Promise<{ getProject(config: string): Native.Project | undefined; dispose(): Promise<void> }>
}

/** In 7.0, the compiler calls back for each file. */
const withCallbacks = (native: typeof Native, cwd: string): Loader => {
  let current: Texts = new Map()
  const fs = {
    readFile: (file: string) => current.get(file)?.toWellFormed(),
    fileExists: (file: string) => current.has(file) || undefined,
    directoryExists: (folder: string) => hasFileIn(current, folder) || undefined
  }
  const api = new native.API({ cwd, fs } as never)
  let snapshot: Awaited<ReturnType<UnstableApi["updateSnapshot"]>> | undefined
  return {
    api,
    load: async (configs, texts) => {
      const changed = changedFiles(current, texts)
      const previous = snapshot
      current = texts
      if (!previous || changed.length > 0 || configs.some((config) => !previous.getProject(config))) {
        snapshot = await (api as unknown as UnstableApi).updateSnapshot({
          openProjects: configs,
          ...previous && { fileChanges: { changed } }
        })
        await previous?.dispose()
      }
      return configs.map((config) => snapshot!.getProject(config)!)
    },
    semanticDiagnostics: async (project, files) =>
      (await Promise.all(files.map((file) => project.program.getSemanticDiagnostics(file)))).flat()
  }
}

const printerFor =
  (api: Native.API, callSignature: number, printFlags: number): Dialect["print"] => async (project, signature, at) => {
    const { checker, emitter = api.printer } = project as Native.Project & { emitter?: Native.Printer }
    if (typeof checker.signatureToString === "function") return checker.signatureToString(signature, at, printFlags)
    const node = await checker.signatureToSignatureDeclaration(signature, callSignature, at, printFlags)
    return node ? (await emitter.printNode(node)).replace(/;\s*$/, "") : ""
  }

/** `load` imports an entry of the package, such as "async". */
export const dialectOf = async (load: (entry: string) => Promise<unknown>, cwd: string): Promise<Dialect> => {
  const native = await load("async") as typeof Native
  const { SyntaxKind } = await load("ast") as { SyntaxKind: { CallSignature: number } }
  const loader = ("createSnapshot" in native.API.prototype ? withLayers : withCallbacks)(native, cwd)
  return { ...loader, native, print: printerFor(loader.api, SyntaxKind.CallSignature, printFlagsOf(native, inFull)) }
}
