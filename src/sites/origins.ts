import * as path from "node:path"
import { ts } from "ts-morph"
import { moduleOf, topLevelBindings } from "../syntax/scope.ts"
import { absolute } from "../workspace/paths.ts"

/** Where a top-level name comes from: a module, and its member, which is empty for the whole module. */
export interface Provenance {
  /** An absolute path without its extension, or the specifier of a package. */
  readonly module: string
  readonly member: string
  /** Whether it is a type alias, or an import that could be one. */
  readonly mayBeAlias: boolean
}

/** By the names that a file declares or imports. Two names with one origin mean the same; others still may. */
export type Origins = ReadonlyMap<string, Provenance>

const withoutExtension = (file: string): string => file.replace(/\.[mc]?[jt]sx?$/, "")

export const readOrigins = (file: string, tree: ts.SourceFile): Origins =>
  new Map(Array.from(topLevelBindings(tree), ([name, declarations]) => {
    // Beside an import of a namespace, the file may declare a type of that name.
    const [declaration, merged] = declarations
    const specifier = merged ? undefined : moduleOf(declaration!)
    const mayBeAlias = declarations.some((each) => ts.isTypeAliasDeclaration(each) || ts.isImportSpecifier(each))
    if (!specifier) return [name, { module: withoutExtension(file), member: name, mayBeAlias }]
    const module = specifier.startsWith(".") ? withoutExtension(absolute(path.dirname(file), specifier)) : specifier
    const member = ts.isImportSpecifier(declaration!)
      ? (declaration.propertyName ?? declaration.name).text
      : ts.isNamespaceImport(declaration!)
      ? ""
      : "default"
    return [name, { module, member, mayBeAlias }]
  }))
