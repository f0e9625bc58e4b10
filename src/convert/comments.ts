import { ts } from "ts-morph"
import { parsePlain } from "../syntax/parse.ts"
import { commentsWith, forEachDescendant } from "../syntax/traverse.ts"
import { applyEdits, type Edit, insert, overlaps, slice, type Span } from "../text/edit.ts"
import { beginsLine, indentationAt, indented, lineEnd, lineStart } from "../text/lines.ts"

// Types are read without their comments. This carries those of a function's signature into the overloads that it gains.

/** A comment, and the parameter or member that it is about. */
export interface Remark extends Span {
  readonly text: string
  /** The same for that parameter or member in the data-first overload and in the data-last one. */
  readonly about: string
  /** Whether it stands behind that, at the end of the line. */
  readonly isBehind: boolean
}

const holdersIn = (root: ts.Node | undefined): Array<ts.Node> => {
  const found: Array<ts.Node> = []
  if (root) {
    forEachDescendant(root, (node) => void ((ts.isParameter(node) || ts.isTypeElement(node)) && found.push(node)))
  }
  return found
}

/** All that a comment can be about, by a name for its place. A data-last overload has the function that it `returns`. */
const placesIn = (signature: ts.SignatureDeclaration, returns?: ts.SignatureDeclaration): Map<string, ts.Node> => {
  const parameters = [...returns?.parameters ?? [], ...signature.parameters]
  const typeParameters = [...signature.typeParameters ?? [], ...returns?.typeParameters ?? []]
  const groups = [
    ...typeParameters.map((each) => [`<${each.name.text}>`, [each, ...holdersIn(each)]] as const),
    ...parameters.map((each, index) => [`${index}`, [each, ...holdersIn(each.type)]] as const),
    ["result", holdersIn((returns ?? signature).type)] as const
  ]
  return new Map(groups.flatMap(([name, nodes]) => nodes.map((node, index) => [`${name} ${index}`, node])))
}

/** Those in a default value or in a pattern are about code, and stay with it. */
export const remarksIn = (signature: ts.SignatureDeclaration): Array<Remark> => {
  const tree = signature.getSourceFile()
  const { text } = tree
  const { parameters, type, typeParameters } = signature
  const start = (typeParameters ?? parameters).pos
  const end = type?.end ?? signature.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken)?.end
  const code = parameters.flatMap(({ initializer, name }) => [name, initializer ?? []].flat())
    .map((each) => ({ start: each.getStart(), end: each.end }))
  const places = [...placesIn(signature)]
  return commentsWith(tree, "/", { start, end: end ?? start })
    .filter((comment) => !code.some((each) => overlaps(each, comment)))
    .map((comment) => {
      const next = places.find(([, node]) => node.getStart() >= comment.end)
      const previous = places.filter(([, node]) => node.end <= comment.start)
        .toSorted(([, a], [, b]) => b.end - a.end)[0]
      const endsLine = text.slice(comment.end, lineEnd(text, comment.end)).trim() === ""
      const isBehind = !!previous && (!next || endsLine && previous[1].end > lineStart(text, comment.start))
      const [about] = (isBehind ? previous : next) ?? places[0]!
      return { ...comment, text: dedentedComment(text, comment), about, isBehind }
    })
}

/** As if it began a line that is not indented. */
export const dedentedComment = (text: string, comment: Span): string =>
  slice(text, comment).replace(/\r\n?/g, "\n").replaceAll(`\n${indentationAt(text, comment.start)}`, "\n")

/** How many lists of parameters need a line for each, to have room for these. In a pipe, the data is in the second. */
export const listsToOpen = (remarks: ReadonlyArray<Remark>, isDataLast: boolean): number =>
  isDataLast && remarks.some(({ about }) => about === "0 0")
    ? 2
    : Number(remarks.some(({ about }) => /^\d+ 0$/.test(about)))

const placed = (code: string, node: ts.Node, { isBehind, text }: Remark): Edit => {
  const indent = indentationAt(code, node.getStart())
  const comment = indented(text, indent)
  const endsLine = /^[,;]?$/.test(code.slice(node.end, lineEnd(code, node.end)))
  if (isBehind && endsLine) return insert(lineEnd(code, node.end), ` ${comment}`)
  const needsBreak = beginsLine(code, node.getStart()) || text.startsWith("//")
  return insert(node.getStart(), comment + (needsBreak ? `\n${indent}` : " "))
}

/** The type `{ … }`, which has a data-last overload for each list of remarks, and then a data-first one for each. */
export const withRemarks = (type: string, remarks: ReadonlyArray<ReadonlyArray<Remark>>): string => {
  if (remarks.flat().length === 0) return type
  const opening = "type T = "
  const code = opening + type
  const [alias] = parsePlain("a.ts", code, true).statements
  const { members } = (alias as ts.TypeAliasDeclaration).type as ts.TypeLiteralNode
  const edits = members.filter(ts.isCallSignatureDeclaration).flatMap((overload, index) => {
    const places = placesIn(overload, index < remarks.length ? overload.type as ts.FunctionTypeNode : undefined)
    return remarks[index % remarks.length]!.flatMap((each) =>
      places.has(each.about) ? placed(code, places.get(each.about)!, each) : []
    )
  })
  return applyEdits(code, edits).slice(opening.length)
}
