import type { ts } from "ts-morph"
import { ifPossible } from "../../workspace/errors.ts"
import { guestsOf } from "./guests.ts"
import type { Library } from "./host.ts"
import { isErrorType } from "./type-reader.ts"

// What is not public can go without notice, and a probe that no longer works looks like one that has passed. So each
// such part is tried once, on a program whose errors are known.

export interface Internals {
  readonly takesGuests: boolean
  readonly marksErrorTypes: boolean
}

const texts = new Map([
  ["/host.ts", `import { imported } from "./other"\nconst own = 1\nexport declare const unresolved: Missing`],
  ["/other.ts", "export const imported = 1"]
])

/** Each is a number, if the guest sees the names and the imports of its host. */
const seenByGuest = ["own", "imported", `null! as typeof import("./other").imported`]

const notAssignable = 2322

export const tryInternals = (library: Library): Internals => {
  const { ts } = library
  const options = { noLib: true, types: [] }
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    fileExists: (file) => texts.has(file),
    directoryExists: () => true,
    getSourceFile: (file, how) => texts.has(file) ? ts.createSourceFile(file, texts.get(file)!, how) : undefined
  }
  const program = ts.createProgram(["/host.ts"], options, host)
  const checker = program.getTypeChecker()
  const tree = program.getSourceFile("/host.ts")!

  const guestErrors = ifPossible(() => {
    const code = seenByGuest.map((value, index) => `export const text${index}: string = ${value}`).join("\n")
    return program.getSemanticDiagnostics(guestsOf(library, program, host)(tree, code))
  })
  const { name } = (tree.statements.at(-1) as ts.VariableStatement).declarationList.declarations[0]!
  return {
    takesGuests: guestErrors?.filter(({ code }) => code === notAssignable).length === seenByGuest.length,
    marksErrorTypes: isErrorType(checker.getTypeAtLocation(name))
  }
}
