import * as Arr from "effect/Array"
import * as Iterable from "effect/Iterable"
import { ts } from "ts-morph"
import type { ModuleIndex } from "../modules/module-index.ts"
import { usedBy } from "../sites/references.ts"
import { parsePlain } from "../syntax/parse.ts"
import { commentsWith, occurrences } from "../syntax/traverse.ts"
import { added } from "../text/added.ts"
import { applyEdits, type Edit, slice, type Span } from "../text/edit.ts"
import { beginsLine, lineBreakAt, lineEnd, lineStart } from "../text/lines.ts"
import { wordsIn } from "../text/words.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"

// Removes the imports whose last use some edits take.

type Binding = ts.ImportSpecifier | ts.NamespaceImport | ts.ImportClause

const bindingsOf = ({ importClause: clause }: ts.ImportDeclaration): Array<Binding> => {
  const { name, namedBindings: named } = clause ?? {}
  return [...name ? [clause!] : [], ...!named ? [] : ts.isNamespaceImport(named) ? [named] : named.elements]
}

/** With its line, if it has that to itself. The line break in front goes, as another import may be added behind. */
const withoutStatement = (text: string, { end, start }: Span): Edit => {
  if (!beginsLine(text, start) || lineEnd(text, end) !== end) return { start, end, text: "" }
  const line = lineStart(text, start)
  return line === 0
    ? { start: 0, end: end + lineBreakAt(text, end).length, text: "" }
    : { start: lineEnd(text, lineStart(text, line - (text.startsWith("\r\n", line - 2) ? 2 : 1))), end, text: "" }
}

/** Each with the comma behind it, and those at the end with the comma in front. */
const withoutItems = (items: ReadonlyArray<Span>, isGone: (index: number) => boolean): Array<Edit> => {
  const lastKept = items.findLastIndex((_, index) => !isGone(index))
  return items.flatMap(({ end, start }, index) =>
    !isGone(index)
      ? []
      : index < lastKept
      ? { start, end: items[index + 1]!.start, text: "" }
      : { start: items[index - 1]!.end, end, text: "" }
  )
}

const withoutBindings = (node: ts.ImportDeclaration, gone: ReadonlyArray<Binding>, keepsImports: boolean) => {
  const spanOf = (each: ts.Node) => ({ start: each.getStart(), end: each.end })
  const clause = node.importClause!
  if (gone.length === bindingsOf(node).length) {
    return keepsImports && !clause.isTypeOnly
      ? [{ start: clause.getStart(), end: node.moduleSpecifier.getStart(), text: "" }]
      : [withoutStatement(node.getSourceFile().text, spanOf(node))]
  }
  const named = bindingsOf(node).filter((each) => each !== clause)
  const isEmptied = named.every((each) => gone.includes(each))
  const parts = clause.name ? [clause.name, clause.namedBindings!] : []
  return [
    ...withoutItems(parts.map(spanOf), (index) => index === 0 ? gone.includes(clause) : isEmptied),
    ...isEmptied ? [] : withoutItems(named.map(spanOf), (index) => gone.includes(named[index]!))
  ]
}

/**
 * The further edits of a file, for the imports that `edits` leave unused once the `earlier` ones are made. Under
 * `verbatimModuleSyntax` an import also runs its module, and so it only loses its names.
 */
export const importRemovals = (
  { outlineOf, textOf }: ModuleIndex,
  { options }: Tsconfig,
  file: string,
  edits: ReadonlyArray<Edit>,
  earlier: ReadonlyArray<Edit> = []
): Array<Edit> => {
  const text = textOf(file)
  // An edit may begin or end in the middle of a name.
  const words = new Set(edits.flatMap((edit) => {
    const lines = { start: lineStart(text, edit.start), end: lineEnd(text, edit.end) }
    return added(wordsIn(applyEdits(text, [edit], lines)), wordsIn(slice(text, lines)), String)
  }))
  const names = outlineOf(file).links.filter(({ isExport, target }) => !isExport && words.has(target))
    .map(({ target }) => target)
  if (names.length === 0) return []
  const unusedIn = (made: ReadonlyArray<Edit>, among: ReadonlyArray<string>) => {
    const tree = parsePlain(file, applyEdits(text, made), true)
    const isImport = (node: ts.Node) => !!ts.findAncestor(node, ts.isImportDeclaration)
    const isUsed = (name: string) =>
      Iterable.some(occurrences(tree, name), (each) => !isImport(each) && !!usedBy(each)?.some(isImport)) ||
      commentsWith(tree, "{@link").some((each) => wordsIn(slice(tree.text, each)).includes(name))
    return among.filter((name) => !isUsed(name))
  }
  const unused = unusedIn([...earlier, ...edits], names)
  const taken = unused.length > 0 ? Arr.difference(unused, unusedIn(earlier, unused)) : []
  if (taken.length === 0) return []
  return parsePlain(file, text, true).statements.filter(ts.isImportDeclaration).flatMap((node) => {
    const gone = bindingsOf(node).filter(({ name }) => taken.includes(name!.text))
    return gone.length > 0 ? withoutBindings(node, gone, !!options.verbatimModuleSyntax) : []
  })
}
