import * as path from "node:path"
import type { ts } from "ts-morph"
import { FileError } from "../../workspace/errors.ts"
import type { Results } from "../compiler.ts"
import type { Diagnostic } from "../diagnostics.ts"
import { guardingDepth, type Library, makeHost } from "./host.ts"
import type { Examine, Open } from "./messages.ts"
import { typeReader } from "./type-reader.ts"

/** Since 5.6, editors can have just some statements checked. Earlier versions ignore the argument, and check all. */
interface PartlyCheckable {
  getSemanticDiagnostics(
    tree: ts.SourceFile,
    token: undefined,
    only?: Array<ts.Statement>
  ): ReadonlyArray<ts.Diagnostic>
}

const diagnosticsOf = (
  { ts }: Library,
  program: ts.Program,
  file: string,
  { declarations, focus }: Examine
) => {
  const tree = program.getSourceFile(file)
  if (!tree) throw new FileError({ path: file, message: "is not loaded by the compiler, so it cannot be checked" })
  const positions = focus?.get(file)
  const statements = positions &&
    tree.statements.filter(({ end, pos }) => positions.some((at) => pos <= at && at < end))
  const { composite, declaration } = program.getCompilerOptions()
  return guardingDepth(file, () => [
    ...program.getSyntacticDiagnostics(tree),
    ...(program as PartlyCheckable).getSemanticDiagnostics(tree, undefined, statements),
    ...declarations && (composite || declaration) ? program.getDeclarationDiagnostics(tree) : []
  ])
    .filter(({ category }) => category === ts.DiagnosticCategory.Error)
    .map(({ code, messageText, start }): Diagnostic => ({
      file,
      position: start ?? 0,
      code,
      messages: ts.flattenDiagnosticMessageText(messageText, "\n").split("\n").map((line) => line.trim())
    }))
}

export class ConfigError extends Error {}

/** Each program reuses what it can of the one before. */
export const openProject = (library: Library, { config, file }: Open) => {
  const { ts } = library
  const { errors: [fault], options, projectReferences = [] } = ts.parseJsonConfigFileContent(
    config,
    ts.sys,
    path.dirname(file),
    undefined,
    file
  )
  if (fault) throw new ConfigError(ts.flattenDiagnosticMessageText(fault.messageText, " "))
  const texts = new Map<string, string>()
  const { files, host } = makeHost(library, options, texts)
  let last: ts.Program | undefined

  const examine = async (request: Examine): Promise<Results> => {
    const { changes, check, queries = [], roots } = request
    for (const [file, text] of changes) {
      if (text === undefined) texts.delete(file)
      else texts.set(file, text)
    }
    const oldProgram = last
    // A program that has thrown is not fit to be used again.
    last = undefined
    // A program puts functions of its own on its host. On a shared one, they would keep all earlier programs alive.
    const program = changes.size === 0 && oldProgram?.getRootFileNames().join("\n") === roots.join("\n")
      ? oldProgram
      : ts.createProgram({
        rootNames: roots,
        options,
        projectReferences,
        host: { ...host },
        ...oldProgram && { oldProgram }
      })
    const diagnostics = check.flatMap((each) => diagnosticsOf(library, program, each, request))
    const answers = queries.length > 0 ? await Promise.all(queries.map(typeReader(library, program))) : []
    last = program
    return { diagnostics, answers }
  }
  return { examine, files }
}
