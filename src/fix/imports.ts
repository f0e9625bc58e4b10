import * as path from "node:path"
import type { Layout } from "../rewrite/layout.ts"
import type { Revision } from "../rewrite/revision.ts"
import type { Module } from "../sites/module.ts"
import { parse } from "../syntax/nodes.ts"
import { occurrences } from "../syntax/traverse.ts"
import { insert, slice } from "../text/edit.ts"
import { lineBreakAt, lineEnd } from "../text/lines.ts"
import { functionType, mapTypes } from "../types/signature.ts"
import { applied, childrenOf, hasToken, leaf, mapChildren, mapTree, named, nodesOf, type Type } from "../types/type.ts"
import { packageOf } from "../workspace/packages.ts"
import { absolute } from "../workspace/paths.ts"
import { specifierFor } from "../workspace/specifier.ts"

// The checker prints a type that has no name in a file as `import("…").Name`. A fix imports the name instead.

/** Nothing for a module that its package does not offer to others. */
const specifierOf = ({ source: { path: file, text } }: Module, printed: string): string | undefined => {
  const extension = /\bfrom\s*["']\.[^"']*?(\.[mc]?[jt]s)?["']/.exec(text)
  const isPath = path.isAbsolute(printed) || printed.includes("/node_modules/")
  const specifier = isPath
    ? specifierFor(file, absolute(path.dirname(file), printed), extension ? extension[1] ?? "" : ".js")
    : printed
  const isInternal = !!specifier && !!packageOf(specifier) && specifier.split("/").includes("internal")
  return isInternal && !text.includes(specifier) ? undefined : specifier
}

/**
 * The revisions with plain names for what they import, and an edit for each import that the module then needs. Nothing if
 * a name is internal to a library.
 */
export const withImports = (module: Module, revisions: ReadonlyArray<Revision>, { semicolons }: Layout) => {
  const { lastImport, source: { text } } = module
  const imports = new Map<string, string>()
  const existing = new Set(revisions.flatMap(({ before }) => before ? nodesOf(functionType(before)) : []))
  const quote = lastImport && slice(text, lastImport).includes("'") ? "'" : "\""
  let isImportable = true
  const respell = (node: Type): Type => {
    const [literal, label] = node.kind === "import" && !existing.has(node) ? childrenOf(node) : []
    if (!literal || label?.kind !== "label" || hasToken(node, "typeof")) return node
    const from = specifierOf(module, literal.text.slice(1, -1))
    isImportable &&= from !== undefined
    const specifier = quote + from + quote
    const name = label.text.split(".")[0]!
    const isTaken = !lastImport || (imports.get(name) ?? specifier) !== specifier ||
      !occurrences(parse("a.tsx", text).compilerNode, name).next().done
    if (isTaken) return mapChildren(node, (child) => child === literal ? leaf("literal", specifier) : child)
    imports.set(name, specifier)
    const typeArguments = childrenOf(node).slice(2)
    return typeArguments.length > 0 ? applied(label.text, typeArguments) : named(label.text)
  }
  const respelled = revisions.map((each) =>
    ({ ...each, after: mapTypes(each.after, (type) => mapTree(type, respell)) }) as Revision
  )
  const edits = Array.from(imports, ([name, specifier]) => {
    const statement = `import type { ${name} } from ${specifier}${semicolons ? ";" : ""}`
    return insert(lineEnd(text, lastImport!.end), lineBreakAt(text, lastImport!.end) + statement)
  })
  return isImportable ? { revisions: respelled, edits } : undefined
}
