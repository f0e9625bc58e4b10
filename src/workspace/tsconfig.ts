import * as Result from "effect/Result"
import * as path from "node:path"
import { ts } from "ts-morph"
import { remembering } from "../text/remembering.ts"
import { FileError } from "./errors.ts"
import { configHost } from "./host.ts"
import { hiddenPackages } from "./packages.ts"
import { absolute } from "./paths.ts"

/** What a tsconfig says about which files belong together. Its options are for the project's compiler to judge. */
export interface Tsconfig {
  readonly path: string
  /** Its own text, and that of all that it extends. */
  readonly texts: ReadonlyArray<string | undefined>
  /** The files that it extends. */
  readonly bases: ReadonlyArray<string>
  readonly files: ReadonlySet<string>
  readonly references: ReadonlyArray<string>
  /** Without `files` or `include`, a config takes in everything, as a base config does by accident. */
  readonly listsFiles: boolean
  readonly options: ts.CompilerOptions
}

/** Stands in for the tsconfig that some files lack. */
export const defaultConfig = (folder: string, files: Iterable<string>): Tsconfig => ({
  path: `${folder}/tsconfig.json`,
  texts: [],
  bases: [],
  files: new Set(files),
  references: [],
  listsFiles: true,
  options: { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler }
})

export type ReadTsconfig = (file: string) => Result.Result<Tsconfig, FileError>

const cannotReadBase = new Set([5083, 6053, 18000])

export const brokenTsconfig = (file: string, cause: string): FileError =>
  new FileError({ path: file, message: `${cause.replace(/\.$/, "")}. Fix it, or name another with --project.` })

const parse = (
  file: string,
  base: ts.ParseConfigHost
): Result.Result<Tsconfig, FileError> => {
  const texts = new Map<string, string | undefined>()
  const host = { ...base, readFile: (name: string) => texts.set(name, base.readFile(name)).get(name) }
  const { config, error } = ts.readConfigFile(file, host.readFile)
  const parsed = ts.parseJsonConfigFileContent(config ?? {}, host, path.dirname(file), undefined, file)
  const fault = error ?? parsed.errors.find(({ code }) => cannotReadBase.has(code) || code < 2000)
  if (fault) {
    const line = fault.file?.getLineAndCharacterOfPosition(fault.start ?? 0).line
    const where = fault.file?.fileName === file ? "" : ` of ${fault.file?.fileName}`
    const cause = ts.flattenDiagnosticMessageText(fault.messageText, " ")
    return Result.fail(
      cannotReadBase.has(fault.code) && !error
        ? new FileError({
          path: file,
          message: hiddenPackages(file) ?? `${cause} Install the dependencies, or correct "extends".`
        })
        : brokenTsconfig(file, line === undefined ? cause : `line ${line + 1}${where}: ${cause}`)
    )
  }
  return Result.succeed({
    path: file,
    texts: [...texts.values()],
    bases: [...texts.keys()].slice(1).map((name) => absolute(name)),
    files: new Set(parsed.fileNames.map((name) => absolute(name))),
    references: (parsed.projectReferences ?? []).map((each) => absolute(ts.resolveProjectReferencePath(each))),
    listsFiles: parsed.raw.files !== undefined || parsed.raw.include !== undefined,
    options: parsed.options
  })
}

/** Reads each tsconfig once. */
export const tsconfigReader = (unsaved: ReadonlyArray<string>): ReadTsconfig => {
  const host = configHost(unsaved)
  return remembering((file: string) => parse(file, host))
}

/** `file` and all that it references, each after its own references. */
export const withReferences = (file: string, read: ReadTsconfig, seen = new Set<string>()): Array<string> => {
  if (seen.has(file)) return []
  seen.add(file)
  const references = Result.getOrUndefined(read(file))?.references ?? []
  return [...references.flatMap((reference) => withReferences(reference, read, seen)), file]
}

export const isTsconfig = (file: string): boolean => /^tsconfig(\..+)?\.json$/.test(path.basename(file))

export const emitsDeclarations = ({ composite, declaration }: ts.CompilerOptions): boolean =>
  !!(composite || declaration)
