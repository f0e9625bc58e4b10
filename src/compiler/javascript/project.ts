import * as path from "node:path"
import type { ts } from "ts-morph"
import type { Results } from "../compiler.ts"
import type { Diagnostic } from "../diagnostics.ts"
import { guardingDepth, type Library } from "./host.ts"
import type { Compile, Open } from "./messages.ts"
import { programs } from "./programs.ts"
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
  tree: ts.SourceFile,
  { declarations, focus, guests, isSyntaxOnly }: Compile
) => {
  const { composite, declaration, plugins } = program.getCompilerOptions()
  // A plugin runs only on a file that is checked whole.
  const positions = plugins ? undefined : focus?.get(file)
  const statements = positions &&
    tree.statements.filter(({ end, pos }) => positions.some((at) => pos <= at && at < end))
  return guardingDepth(guests?.get(file)?.host ?? file, () => [
    ...program.getSyntacticDiagnostics(tree),
    ...isSyntaxOnly ? [] : (program as PartlyCheckable).getSemanticDiagnostics(tree, undefined, statements),
    ...declarations && (composite || declaration) ? program.getDeclarationDiagnostics(tree) : []
  ])
    .filter(({ category }) => category === ts.DiagnosticCategory.Error)
    .map(({ code, length, messageText, start }): Diagnostic => ({
      file,
      position: start ?? 0,
      length: length ?? 0,
      code,
      messages: ts.flattenDiagnosticMessageText(messageText, "\n").split("\n").map((line) => line.trim())
    }))
}

export class ConfigError extends Error {}

export const openProject = (library: Library, { config, file }: Open) => {
  const { ts } = library
  const parsed = ts.parseJsonConfigFileContent(config, ts.sys, path.dirname(file), undefined, file)
  const fault = parsed.errors.find(({ category }) => category === ts.DiagnosticCategory.Error)
  if (fault) throw new ConfigError(ts.flattenDiagnosticMessageText(fault.messageText, " "))
  const { discard, files, programFor } = programs(library, parsed)

  const compile = async (request: Compile): Promise<Results> => {
    const { check, queries = [] } = request
    try {
      const { program, treeOf } = programFor(request)
      const diagnostics = check.flatMap((each) => diagnosticsOf(library, program, each, treeOf(each), request))
      const answers = queries.length > 0 ? await Promise.all(queries.map(typeReader(library, program, treeOf))) : []
      return { diagnostics, answers }
    } catch (error) {
      // A program that has thrown is not fit to be used again.
      discard()
      throw error
    }
  }
  return { compile, files }
}
