import { isDeepStrictEqual } from "node:util"
import type { ts } from "ts-morph"
import { remembering } from "../../text/remembering.ts"
import { FileError } from "../../workspace/errors.ts"
import { collectGarbage } from "../../workspace/v8.ts"
import { changedFiles } from "../compiler.ts"
import { guestsOf } from "./guests.ts"
import { guardingDepth, type Library, makeHost } from "./host.ts"
import type { Compile } from "./messages.ts"

/** A checker keeps all of each guest. After this many characters of them, it makes way for a new one. */
const mostGuestText = 2 ** 20

/** The programs of one project. A program is used until a text changes, and the next reuses what it can of it. */
export const programs = (library: Library, { options, projectReferences = [] }: ts.ParsedCommandLine) => {
  const texts = new Map<string, string>()
  const { files, forget, host } = makeHost(library, options, texts)
  /** A guest counts as a use of the names in these files, whose trees then no longer show which are unused. */
  const visited = new Set<string>()

  const { plugins: _, ...plainOptions } = options
  const optionsFor = ({ withPlugins }: Compile) => withPlugins && options["plugins"] ? options : plainOptions

  const load = (request: Compile, oldProgram: ts.Program | undefined) => {
    // A program puts functions of its own on its host. On a shared one, they would keep all earlier programs alive.
    const program = library.ts.createProgram({
      rootNames: request.roots,
      options: optionsFor(request),
      projectReferences,
      host: { ...host },
      ...oldProgram && { oldProgram }
    })
    return { program, texts: new Map(texts), admit: guestsOf(library, program, host), guestText: 0 }
  }
  let last: ReturnType<typeof load> | undefined

  /** Keeps the last program if it will do. */
  const update = (request: Compile) => {
    const { check, roots } = request
    const toParseAgain = check.filter((file) => visited.delete(file))
    for (const file of toParseAgain) forget(file)
    const isCurrent = last && toParseAgain.length === 0 && last.guestText < mostGuestText &&
      last.program.getCompilerOptions() === optionsFor(request) && changedFiles(last.texts, texts).length === 0 &&
      isDeepStrictEqual(last.program.getRootFileNames(), roots)
    if (!isCurrent) last = load(request, last?.program)
    return last!
  }

  const programFor = (request: Compile) => {
    for (const [file, text] of request.changes) {
      if (text === undefined) texts.delete(file)
      else texts.set(file, text)
    }
    const hadGuests = !!last?.guestText
    const current = request.isTemporary ? load(request, last?.program) : update(request)
    // A checker that has had guests is large, and must be gone before the next one grows.
    if (hadGuests && !last?.guestText) collectGarbage()
    const treeOf = remembering((file: string): ts.SourceFile => {
      const guest = request.guests?.get(file)
      const path = guest?.host ?? file
      const tree = current.program.getSourceFile(path)
      if (!tree) throw new FileError({ path, message: "is not loaded by the compiler, so it cannot be checked" })
      if (!guest) return tree
      visited.add(path)
      current.guestText += guest.text.length
      return guardingDepth(path, () => current.admit(tree, guest.text))
    })
    return { program: current.program, treeOf }
  }

  return { programFor, files, discard: () => void (last = undefined) }
}
