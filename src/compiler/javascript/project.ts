import * as path from "node:path"
import { isDeepStrictEqual } from "node:util"
import type { ts } from "ts-morph"
import { remembering } from "../../text/remembering.ts"
import { FileError } from "../../workspace/errors.ts"
import { collectGarbage } from "../../workspace/garbage.ts"
import { changedFiles, type Results } from "../compiler.ts"
import type { Diagnostic } from "../diagnostics.ts"
import { guestsOf } from "./guests.ts"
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
  tree: ts.SourceFile,
  { declarations, focus }: Examine
) => {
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

/** A checker keeps all of each guest. After this many characters of them, it makes way for a new one. */
const mostGuestText = 2 ** 22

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
  const { files, forget, host } = makeHost(library, options, texts)
  /** A guest counts as a use of the names in these, so they no longer show which are unused. */
  const visited = new Set<string>()

  const load = (roots: ReadonlyArray<string>, oldProgram: ts.Program | undefined) => {
    // A program puts functions of its own on its host. On a shared one, they would keep all earlier programs alive.
    const program = ts.createProgram({
      rootNames: roots,
      options,
      projectReferences,
      host: { ...host },
      ...oldProgram && { oldProgram }
    })
    return { program, texts: new Map(texts), admit: guestsOf(library, program, host), guestText: 0 }
  }
  let last: ReturnType<typeof load> | undefined

  /** The program for the texts as they are now. The one before it is kept only during an aside. */
  const programFor = ({ check, isAside, roots }: Examine) => {
    const spoilt = check.filter((file) => visited.delete(file))
    for (const file of spoilt) forget(file)
    const isCurrent = last && spoilt.length === 0 && last.guestText < mostGuestText &&
      changedFiles(last.texts, texts).length === 0 && isDeepStrictEqual(last.program.getRootFileNames(), roots)
    if (isCurrent) return last!
    const next = load(roots, last?.program)
    if (!isAside) last = next
    return next
  }

  const answer = async (request: Examine): Promise<Results> => {
    const { check, guests, queries = [] } = request
    const hadGuests = !!last?.guestText
    const current = programFor(request)
    if (hadGuests && !last?.guestText) collectGarbage()
    const { admit, program } = current
    const treeOf = remembering((file: string): ts.SourceFile => {
      const guest = guests?.get(file)
      const tree = program.getSourceFile(guest?.host ?? file)
      const path = guest?.host ?? file
      if (!tree) throw new FileError({ path, message: "is not loaded by the compiler, so it cannot be checked" })
      if (!guest) return tree
      visited.add(guest.host)
      current.guestText += guest.text.length
      return guardingDepth(path, () => admit(tree, guest.text))
    })

    const diagnostics = check.flatMap((each) => diagnosticsOf(library, program, each, treeOf(each), request))
    const answers = queries.length > 0 ? await Promise.all(queries.map(typeReader(library, program, treeOf))) : []
    return { diagnostics, answers }
  }

  const examine = async (request: Examine): Promise<Results> => {
    for (const [file, text] of request.changes) {
      if (text === undefined) texts.delete(file)
      else texts.set(file, text)
    }
    try {
      return await answer(request)
    } catch (error) {
      // A program that has thrown is not fit to be used again.
      last = undefined
      throw error
    }
  }
  return { examine, files }
}
