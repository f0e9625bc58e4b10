import { ts } from "ts-morph"
import type { Need } from "../dispatch/guard-search.ts"
import { specifierOf } from "../modules/links.ts"
import type { Layout } from "../rewrite/layout.ts"
import { lookUp } from "../syntax/scope.ts"
import { type Edit, insert } from "../text/edit.ts"
import { lineEnd } from "../text/lines.ts"

// Adds an import where the file's author would, and so that each comment keeps its meaning.

/** `local` is the name in this file, and `source` the one that is imported. That is empty for a whole module. */
export interface Import {
  readonly local: string
  readonly source: string
  readonly specifier: string
}

/** A comment that speaks of the line below it, even across an empty line. */
const forNextLine = /@ts-(?:ignore|expect-error)|-next-line\b|\bignore(?![-\w])(?! file)/

/** A comment that speaks of the whole file. Several count only if no code stands above them. */
const forFile = new RegExp(
  [
    /^\/\/\/\s*<|^\/\*!/,
    /@(?:ts-nocheck|ts-check|jsx\w*|[\w-]+-environment|flow|format|prettier|refresh|generated|preserve)\b/,
    /@(?:file|fileoverview|module|packageDocumentation)\b/,
    /-disable(?![-\w])|-ignore-(?:file|all)\b|\bignore file\b|^\/\*\s*(?:eslint|eslint-env|globals?)\s/,
    /copyright|licen[cs]ed? (?:under|to)|@licen[cs]e|\b(?:MIT|BSD|Apache|GPL|MPL|ISC)\b.*licen[cs]e|licen[cs]e:|SPDX-|©|\(c\)/
  ].map(({ source }) => source).join("|"),
  "i"
)

/** Where the comments above the file's first statement end that are about the file, and no longer about that statement. */
const endOfHeader = (text: string, first: ts.Statement): number => {
  const comments = ts.getLeadingCommentRanges(text, first.pos) ?? []
  const starts = [...comments.map(({ pos }) => pos), first.getStart()]
  const texts = comments.map(({ end, pos }) => text.slice(pos, end))
  const governing = texts.findIndex((each) => forNextLine.test(each) && !forFile.test(each))
  const standsApart = (index: number) => /\n\s*\n/.test(text.slice(comments[index]!.end, starts[index + 1]))
  let last = texts.findLastIndex((each, index) =>
    forFile.test(each) || standsApart(index) && (governing < 0 || index < governing)
  )
  // A licence may go on over several line comments.
  const isProse = (index: number) => /^\/\/(?!\/)(?!\s*(?:@|\S+-(?:disable|ignore)))/.test(texts[index] ?? "")
  while (last >= 0 && isProse(last) && isProse(last + 1) && !standsApart(last)) last++
  return starts[last + 1]!
}

const hasComment = (node: ts.Node): boolean => /\/[/*]/.test(node.getText())

/** Puts the name into an import of that module. One with comments among its names is left alone. */
const joining = (
  imports: ReadonlyArray<ts.ImportDeclaration>,
  { local, source, specifier }: Import
): Edit | undefined => {
  const bindings = imports.filter((each) => specifierOf(each) === specifier && !each.importClause?.isTypeOnly)
    .flatMap((each) => each.importClause?.namedBindings ?? []).find(ts.isNamedImports)
  const [first] = bindings?.elements ?? []
  if (!source || !bindings || !first || hasComment(bindings)) return undefined
  const name = source === local ? local : `${source} as ${local}`
  const gap = first.getFullText().slice(0, first.getLeadingTriviaWidth())
  const separator = `,${gap.includes("\n") ? gap.slice(gap.lastIndexOf("\n")) : " "}`
  const next = bindings.elements.find((each) => (each.propertyName ?? each.name).text.localeCompare(source, "en") > 0)
  return next ? insert(next.getStart(), name + separator) : insert(bindings.elements.at(-1)!.end, separator + name)
}

/** On a line of its own, after the statement and any comment beside it. */
const after = (text: string, node: ts.Statement, line: string): Edit => {
  const end = ts.getTrailingCommentRanges(text, node.end)?.at(-1)?.end ?? node.end
  const endsLine = text.slice(end, lineEnd(text, end)).trim() === ""
  return endsLine ? insert(lineEnd(text, end), `\n${line}`) : insert(end, `\n${line}\n`)
}

/** Joins an import of that module, or else goes among the others: packages first, and each kind in the order of the alphabet. */
export const importEdit = (tree: ts.SourceFile, wanted: Import, { semicolons }: Layout): Edit => {
  const { local, source, specifier } = wanted
  const { statements, text } = tree
  // After `"use client"` and the like.
  const code = statements.slice(statements.findIndex((each) => !isDirective(each)))
  // Compiled to CommonJS, an import further down would run after the code above it.
  const count = code.findIndex((each) => !ts.isImportDeclaration(each))
  const imports = code.slice(0, count).filter(ts.isImportDeclaration)
  const joined = joining(imports, wanted)
  if (joined) return joined

  const quote = statements.find(ts.isImportDeclaration)?.moduleSpecifier.getText()[0] ?? "\""
  const binding = !source ? `* as ${local}` : source === local ? `{ ${local} }` : `{ ${source} as ${local} }`
  const line = `import ${binding} from ${quote}${specifier}${quote}${semicolons ? ";" : ""}`
  const key = (each: string) => `${Number(each.startsWith("."))}${each}`
  // An import without names is there to run first, as a polyfill is.
  const previous = imports.findLast((each) =>
    !each.importClause || key(specifierOf(each)!).localeCompare(key(specifier), "en") <= 0
  )
  if (previous) return after(text, previous, line)
  const start = endOfHeader(text, code[0]!)
  if (!imports[0]) return insert(start, `${line}\n\n`)
  // A comment right above the first import may be about either, and stays true of both if the new one comes second.
  return start === imports[0].getStart() ? insert(start, `${line}\n`) : after(text, imports[0], line)
}

const isDirective = (node: ts.Statement): boolean =>
  ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression)

/** Takes the `type` keyword off the start of a node. */
const withoutKeyword = (node: ts.Node): Edit => {
  const start = node.getStart()
  return { start, end: start + /^type\s*/.exec(node.getText())![0].length, text: "" }
}

/** Imports what a guard `need`s as a value. `all` are the needs of the whole file, so that their edits agree. */
export const valueImportEdits = (
  tree: ts.SourceFile,
  need: Need,
  all: ReadonlyArray<Need>,
  layout: Layout
): Array<Edit> => {
  const [declaration] = lookUp(need.name, tree, "value")
  if (!declaration) {
    return [importEdit(tree, { local: need.name, source: need.name, specifier: need.specifier }, layout)]
  }
  const clause = ts.findAncestor(declaration, ts.isImportClause)!
  if (!clause.isTypeOnly) return [withoutKeyword(declaration)]
  const others = ts.isImportSpecifier(declaration)
    ? declaration.parent.elements.filter(({ name }) => !all.some((each) => each.name === name.text))
    : []
  return [withoutKeyword(clause), ...others.map((each) => insert(each.getStart(), "type "))]
}
