import { ts } from "ts-morph"
import { syntaxErrors } from "../syntax/parse.ts"
import { topLevelBindings } from "../syntax/scope.ts"

/** What it takes to have a module's top-level names in scope in another file. */
export interface TopLevel {
  /** Its import statements, on one line. */
  readonly imports: string
  readonly exported: ReadonlyArray<string>
  readonly unexported: ReadonlyArray<string>
  /** Each `let` that it keeps to itself. Once exported, that would no longer stay narrowed inside functions. */
  readonly privateLets: ReadonlyArray<string>
}

const printer = ts.createPrinter({ removeComments: true })

const isImported = (declaration: ts.Node): boolean => !!ts.findAncestor(declaration, ts.isImportDeclaration)

const isExported = (declaration: ts.Node): boolean => {
  const flags = ts.getCombinedModifierFlags(declaration as ts.Declaration)
  return (flags & ts.ModifierFlags.ExportDefault) === ts.ModifierFlags.Export
}

/** A name with one meaning exported and another not, or one imported, cannot be imported whole. */
const isMixed = (declarations: ReadonlyArray<ts.Node>): boolean =>
  declarations.some(isImported) || declarations.some(isExported) && !declarations.every(isExported)

export const isLet = (declaration: ts.Node): boolean => (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Let) !== 0

/** Nothing for a file whose names cannot all be imported: a script, say, or one with `export =`. */
export const readTopLevel = (source: ts.SourceFile): TopLevel | undefined => {
  const bindings = [...topLevelBindings(source)].filter(([, [first]]) =>
    !(first!.flags & ts.NodeFlags.GlobalAugmentation)
  )
  const own = bindings.filter(([, declarations]) => !declarations.every(isImported))
  const hasExportEquals = source.statements.some((statement) =>
    ts.isExportAssignment(statement) && statement.isExportEquals
  )
  if (
    !ts.isExternalModule(source) || syntaxErrors(source).length > 0 || hasExportEquals ||
    own.some(([, declarations]) => isMixed(declarations))
  ) return undefined
  const unexported = own.filter(([, declarations]) => !declarations.every(isExported))
  return {
    imports: source.statements.filter(ts.isImportDeclaration).map((statement) =>
      `${printer.printNode(ts.EmitHint.Unspecified, statement, source).replace(/\s*[\r\n]\s*/g, " ")}`
    ).join(" "),
    exported: own.filter(([, declarations]) => declarations.every(isExported)).map(([name]) => name),
    unexported: unexported.filter(([, declarations]) => !declarations.some(isLet)).map(([name]) => name),
    privateLets: unexported.filter(([, declarations]) => declarations.some(isLet)).map(([name]) => name)
  }
}
