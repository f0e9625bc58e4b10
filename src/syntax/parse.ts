import { ts } from "ts-morph"

/** Without the JSDoc, which is most of the text in an Effect module and none of its types. */
export const parseOptions = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone }

export const isJavaScript = (file: string): boolean => /\.[mc]?jsx?$/.test(file)

/** The compiler's own tree, for a mere walk. It is quicker without parents. JavaScript has its types in the JSDoc. */
export const parsePlain = (file: string, text: string, withParents = false): ts.SourceFile =>
  ts.createSourceFile(file, text, isJavaScript(file) ? ts.ScriptTarget.Latest : parseOptions, withParents)

export const syntaxErrors = (file: ts.SourceFile): ReadonlyArray<ts.DiagnosticWithLocation> =>
  // Not in the public types; the public way is to build a whole program around the file.
  (file as unknown as { parseDiagnostics: Array<ts.DiagnosticWithLocation> }).parseDiagnostics
