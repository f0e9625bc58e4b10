import type { Overloads, WrittenType } from "../sites/site.ts"
import { commentsIn } from "../syntax/traverse.ts"
import { applyEdits, contains, type Edit, insert, slice, trimEdit } from "../text/edit.ts"
import { beginsLine, indentationAt, indented, lineBreakAt, lineEnd, lineStart } from "../text/lines.ts"
import { isSameType } from "../types/fingerprint.ts"
import { flatten } from "../types/flatten.ts"
import {
  allParameters,
  functionType,
  labelOf,
  mapTypes,
  printSignature,
  type Signature,
  signaturesOf
} from "../types/signature.ts"
import type { DataLast } from "../types/styles.ts"
import { childrenOf, haveOneShape, isKeyword, type Kind, type Type } from "../types/type.ts"
import { fits, type Layout } from "./layout.ts"
import { layOutOverloads, layOutSignature } from "./type-layout.ts"

// Edits that turn one written overload into another, and leave all that the two have in common as it stands.

/** A change to the declared overloads. Without `before`, it adds one. */
export type Revision =
  | { readonly style: "dataFirst"; readonly before: Signature | undefined; readonly after: Signature }
  | { readonly style: "dataLast"; readonly before: DataLast | undefined; readonly after: DataLast }

export const revised = (overloads: Overloads, revisions: ReadonlyArray<Revision>): Overloads => {
  const replaced = <A extends Signature>(list: ReadonlyArray<A>, style?: Revision["style"]) => [
    ...list.map((each) => revisions.find(({ before }) => before === each)?.after as A | undefined ?? each),
    ...revisions.filter((each) => !each.before && (!style || each.style === style)).map(({ after }) => after as A)
  ]
  const { dataFirst, dataLast, either, inOrder, written } = overloads
  return {
    dataFirst: replaced(dataFirst, "dataFirst"),
    dataLast: replaced(dataLast, "dataLast"),
    either,
    written: replaced(written),
    inOrder: inOrder && replaced(inOrder).slice(0, inOrder.length)
  }
}

/** Nothing, where some part that has to change is not written in the file. */
type Edits = Array<Edit> | undefined

const together = (parts: ReadonlyArray<Edits>): Edits =>
  parts.every((each) => each !== undefined) ? parts.flat() : undefined

const typeEdits = (before: Type, after: Type): Edits => {
  if (isSameType(before, after)) return []
  const { span } = before
  const isExtended = after.kind === "union" && before.kind !== "union" && !isKeyword(before, "never")
  const old = isExtended ? [before] : childrenOf(before)
  const fresh = childrenOf(after)
  const isList = isExtended || before.kind === after.kind && (after.kind === "union" || after.kind === "reference")
  const isAlike = isList ? fresh.length >= old.length : haveOneShape(before, after)
  const end = old.at(-1)?.span?.end
  if (!isAlike || old.length === 0 || fresh.length > old.length && end === undefined) {
    return span && [{ ...span, text: after.text }]
  }
  const added = fresh.slice(old.length).map(({ text }) =>
    insert(end!, `${after.kind === "union" ? " |" : ","} ${text}`)
  )
  return together([...old.map((each, index) => typeEdits(each, fresh[index]!)), added])
}

/** For two lists that have items. Only what lies between their common start and their common end is replaced. */
const listEdits = (text: string, old: ReadonlyArray<Type>, fresh: ReadonlyArray<Type>): Array<Edit> => {
  const most = Math.min(old.length, fresh.length)
  let [head, tail] = [0, 0]
  while (head < most && old[head]!.text === fresh[head]!.text) head++
  while (head + tail < most && old.at(-1 - tail)!.text === fresh.at(-1 - tail)!.text) tail++
  const spans = old.map(({ span }) => span!)
  const separator = beginsLine(text, (spans[1] ?? spans[0])!.start) ? ",\n" : ", "
  const items = fresh.slice(head, fresh.length - tail).map((each) => each.text)
  if (tail > 0) {
    return [{ start: spans[head]!.start, end: spans.at(-tail)!.start, text: [...items, ""].join(separator) }]
  }
  const { end } = spans.at(-1)!
  if (head > 0) return [{ start: spans[head - 1]!.end, end, text: ["", ...items].join(separator) }]
  return [{ start: spans[0]!.start, end, text: items.join(separator) }]
}

const headEditsOf = (text: string, before: Signature, after: Signature): Edits => {
  const oldNode = before.node ?? functionType(before)
  const partsOf = (node: Type, wanted: Kind) => childrenOf(node).filter(({ kind }) => kind === wanted)
  const oldGenerics = partsOf(oldNode, "type-parameter")
  const oldParameters = partsOf(oldNode, "parameter")
  const generics = partsOf(functionType(after), "type-parameter")
  const parameters = partsOf(functionType(after), "parameter")
  const areSame = (a: Type[], b: Type[]) =>
    a.length === b.length && a.every((each, index) => isSameType(each, b[index]!))
  if (areSame(oldGenerics, generics) && areSame(oldParameters, parameters)) return []
  if (!oldNode.span) return undefined

  const open = text.indexOf("(", oldGenerics.at(-1)?.span!.end ?? oldNode.span.start)
  const list = (items: ReadonlyArray<Type>) => items.map((each) => each.text).join(", ")
  const hasSameLabels = oldParameters.length === parameters.length &&
    allParameters(before).map(labelOf).join() === allParameters(after).map(labelOf).join()
  const inGenerics = oldGenerics.length > 0 && generics.length > 0
    ? listEdits(text, oldGenerics, generics)
    : [{ start: oldNode.span.start, end: open, text: generics.length > 0 ? `<${list(generics)}>` : "" }]
  if (hasSameLabels) {
    const inTypes = allParameters(before).map(({ type }, index) => typeEdits(type, allParameters(after)[index]!.type))
    return together([inGenerics, ...inTypes])
  }
  if (oldParameters.length === 0) return [...inGenerics, insert(open + 1, list(parameters))]
  return [...inGenerics, ...listEdits(text, oldParameters, parameters)]
}

const signatureEdits = (text: string, before: Signature, after: Signature): Edits => {
  // A returned function is edited where it stands, also inside parentheses or an object type.
  const returned = before.result.kind === "function" || before.curried?.node?.span ? before.curried : undefined
  const [wanted] = after.result.kind === "function" ? signaturesOf(after.result) ?? [] : []
  // One that stands behind an alias is written out only if it changes.
  const isKept = !!before.curried && !!wanted && isSameType(functionType(before.curried), functionType(wanted))
  const inResult = returned && wanted
    ? signatureEdits(text, returned, wanted)
    : isKept
    ? []
    : typeEdits(before.result, after.result)
  return together([headEditsOf(text, before, after), inResult])
}

/** An overload that has a line of its own, and no longer fits on it, is broken as a formatter would. */
const withinWidth = (text: string, { node }: Signature, after: Signature, edits: Edits, layout: Layout): Edits => {
  const span = node?.span
  if (!edits || !span || !beginsLine(text, span.start) || commentsIn(slice(text, span)).length > 0) return edits
  const line = { start: lineStart(text, span.start), end: lineEnd(text, span.start) }
  const tail = text.slice(span.end, line.end)
  const isAlone = span.end <= line.end && ["", ",", ";"].includes(tail) &&
    edits.every((edit) => contains(line, edit.start))
  if (!isAlone || !fits(layout, slice(text, line)) || fits(layout, applyEdits(text, edits, line))) return edits
  const narrower = { ...layout, width: layout.width - (span.start - line.start) }
  return [{ ...span, text: layOutSignature(after, node.kind === "call" ? ":" : " =>", "", tail, narrower) }]
}

const additionEdits = (
  text: string,
  declared: WrittenType,
  additions: ReadonlyArray<Revision>,
  layout: Layout
): Edits => {
  const { signatures = [] } = declared
  const last = signatures.at(-1)?.node
  if (!last?.span) return undefined
  const added = additions.map(({ after }) => after)
  const goFirst = additions[0]!.style === "dataLast"
  const narrower = { ...layout, width: layout.width - indentationAt(text, last.span.start).length }
  if (last.kind === "function") {
    const overloads = goFirst ? [...added, ...signatures] : [...signatures, ...added]
    return signatures.length === 1 ? [{ ...last.span, text: layOutOverloads(overloads, "", narrower) }] : undefined
  }
  const separator = ";,".includes(text[last.span.end]!) ? text[last.span.end]! : ""
  // In front of the first overload's documentation.
  const opening = goFirst && declared.type.kind === "object" ? declared.start + 1 : undefined
  const from = opening ?? last.span.end + separator.length
  const restOfLine = text.slice(from, lineEnd(text, from))
  const endsLine = commentsIn(restOfLine).reduce((rest, each) => rest.replace(each, ""), restOfLine).trim() === ""
  if (!beginsLine(text, last.span.start) || !endsLine) {
    const members = added.map((each) => printSignature(mapTypes(each, flatten), ":")).join("; ")
    return [opening ? insert(opening, ` ${members};`) : insert(last.span.end, `; ${members}`)]
  }
  const lines = added.map((each) => `\n${layOutSignature(each, ":", "", separator, narrower)}${separator}`).join("")
  const at = lineEnd(text, from)
  return [insert(at, indented(lines, indentationAt(text, last.span.start).slice(indentationAt(text, at).length)))]
}

/** Each comment in what an edit replaces moves in front of its new text, which follows the line's indentation and breaks. */
const inPlaceOf = (text: string, edit: Edit): Array<Edit> => {
  const comments = commentsIn(slice(text, edit)).map((comment) => comment + (comment.startsWith("//") ? "\n" : " "))
  const fresh = indented(edit.text, indentationAt(text, edit.start))
  const kept = comments.map((each) => each.replace(/\n$/, `\n${indentationAt(text, edit.start)}`)).join("")
  return trimEdit(text, { ...edit, text: (kept + fresh).replace(/\r?\n/g, lineBreakAt(text, edit.start)) })
}

/** `declared` is the written type that an added overload goes into. */
export const revisionEdits = (
  text: string,
  declared: WrittenType | undefined,
  revisions: ReadonlyArray<Revision>,
  layout: Layout
): Edits => {
  const additions = revisions.filter(({ before }) => !before)
  return together([
    ...revisions.map(({ after, before }) =>
      before ? withinWidth(text, before, after, signatureEdits(text, before, after), layout) : []
    ),
    additions.length > 0 ? declared && additionEdits(text, declared, additions, layout) : []
  ])?.flatMap((edit) => inPlaceOf(text, edit))
}
