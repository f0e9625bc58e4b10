import type { Span } from "../text/edit.ts"
import { indentationAt, indented } from "../text/lines.ts"

/** A type as a small tree that prints as its author wrote it, without the comments. It holds no node of a compiler. */
export interface Type {
  readonly kind: Kind
  /** Its lines are indented as if its first line were not. */
  readonly text: string
  /** Its children, and the punctuation, keywords and white space between them. A leaf has none. */
  readonly parts: ReadonlyArray<Type | string>
  /** The line break and indentation in front of a type that starts on the line after its colon. */
  readonly lead?: string | undefined
  /** For a name, what the checker takes it for, with `$0` for its first type argument, and so on. */
  readonly meaning?: Type | undefined
  /** Where it stands in its file, if it is written there just so. */
  readonly span?: Span | undefined
}

/**
 * A `name` is of a type, a `value` is the `x` of `typeof x` or `x is T`, and a `label` names a member or a parameter.
 */
type Leaf = "name" | "value" | "label" | "keyword" | "literal"

export type Kind =
  | Leaf
  | "qualified"
  | "reference"
  | "import"
  | "query"
  | "union"
  | "intersection"
  | "parenthesized"
  | "array"
  | "tuple"
  | "operator"
  | "indexed"
  | "conditional"
  | "infer"
  | "predicate"
  | "object"
  | "mapped"
  | "member"
  | "call"
  | "function"
  | "parameter"
  | "type-parameter"
  | "other"

export const leaf = (kind: Leaf, text: string): Type => ({ kind, text, parts: [] })

export const keyword = (text: string): Type => leaf("keyword", text)

export const named = (text: string): Type => leaf("name", text)

export const textOfParts = (parts: Type["parts"]): string => {
  let text = ""
  for (const part of parts) {
    if (typeof part === "string") text += part
    else text += part.text.includes("\n") ? indented(part.text, indentationAt(text, text.length)) : part.text
  }
  return text
}

export const branch = (kind: Kind, parts: Type["parts"]): Type => ({ kind, text: textOfParts(parts), parts })

export const separated = (types: ReadonlyArray<Type>, separator: string): Type["parts"] =>
  types.flatMap((type, index) => index > 0 ? [separator, type] : [type])

export const applied = (name: string, typeArguments: ReadonlyArray<Type>): Type =>
  branch("reference", [named(name), "<", ...separated(typeArguments, ", "), ">"])

export const typeOfValue = (name: string): Type => branch("query", ["typeof ", leaf("value", name)])

const looselyBinding: ReadonlySet<Kind> = new Set(["function", "conditional"])

const compound: ReadonlySet<Kind> = new Set([...looselyBinding, "union", "intersection", "operator", "query", "infer"])

/** The type, in parentheses if it needs them as a child of that kind. */
export const within = (parent: Kind, type: Type): Type => {
  const needsThem = parent === "union" || parent === "conditional"
    ? looselyBinding.has(type.kind)
    : ["intersection", "array", "operator", "indexed"].includes(parent) && compound.has(type.kind)
  return needsThem ? branch("parenthesized", ["(", type, ")"]) : type
}

export const unionOf = (members: ReadonlyArray<Type>): Type =>
  members.length === 1 ? members[0]! : branch("union", separated(members.map((each) => within("union", each)), " | "))

export const childrenOf = ({ parts }: Type): Array<Type> => parts.filter((part) => typeof part !== "string")

/** The child that comes right after `token`: the type of a parameter after ":", say. */
export const childAfter = ({ parts }: Type, token: string): Type | undefined => {
  const index = parts.findIndex((part) => typeof part === "string" && part.includes(token))
  const child = index < 0 ? undefined : parts[index + 1]
  return typeof child === "string" ? undefined : child
}

export const hasToken = ({ parts }: Type, token: string): boolean =>
  parts.some((part) => typeof part === "string" && part.includes(token))

const tokensOf = ({ parts }: Type): string =>
  parts.filter((part) => typeof part === "string").join("").replace(/[\s,;|]/g, "")

/** Whether two types differ only in their children and their layout, as `(a: A) => B` and `(x: X) => Y` do. */
export const haveOneShape = (a: Type, b: Type): boolean =>
  a.kind === b.kind && childrenOf(a).length === childrenOf(b).length && tokensOf(a) === tokensOf(b)

export const mapChildren = (type: Type, change: (child: Type, index: number) => Type): Type => {
  if (type.parts.length === 0) return type
  let index = 0
  const parts = type.parts.map((part) => typeof part === "string" ? part : change(part, index++))
  return parts.every((part, at) => part === type.parts[at]) ? type : { ...branch(type.kind, parts), lead: type.lead }
}

/** Changes each node, from the leaves up. */
export const mapTree = (type: Type, change: (node: Type) => Type): Type =>
  change(mapChildren(type, (child) => mapTree(child, change)))

export const someNode = (type: Type, test: (node: Type) => boolean): boolean =>
  test(type) || type.parts.some((part) => typeof part !== "string" && someNode(part, test))

/** The type and all below it, in the order of the text. */
export const nodesOf = (type: Type, found: Array<Type> = []): Array<Type> => {
  found.push(type)
  for (const part of type.parts) if (typeof part !== "string") nodesOf(part, found)
  return found
}

/** Also behind an alias. */
export const isKeyword = (type: Type, ...words: Array<string>): boolean =>
  type.meaning ? isKeyword(type.meaning, ...words) : type.kind === "keyword" && words.includes(type.text)

/** `A`, `a.B` or `B<A>`: a type that may be an alias of another. */
export const isNamed = ({ kind }: Type): boolean => kind === "name" || kind === "qualified" || kind === "reference"

export const isAny = (type: Type): boolean => isKeyword(type, "any")

export const countAny = (type: Type): number => nodesOf(type).filter(isAny).length

/** How often it says `any` or `unknown`. */
export const vaguenessOf = (type: Type): number =>
  nodesOf(type).filter((node) => isAny(node) || isKeyword(node, "unknown")).length

export const unparenthesized = (type: Type): Type =>
  type.kind === "parenthesized" ? unparenthesized(childrenOf(type)[0]!) : type

/** The members of a union, or else the type itself. */
export const membersOf = (type: Type): Array<Type> => {
  const inner = unparenthesized(type)
  return inner.kind === "union" ? childrenOf(inner).flatMap(membersOf) : [inner]
}

/** `Effect.Effect`, for `Effect.Effect<A>`. Any other type is its own head. */
export const headOf = (type: Type): Type => type.kind === "reference" ? childrenOf(type)[0]! : type

/** `Effect`, for `Effect`, `Effect<A>` and `Effect.Effect<A>`. */
export const lastNameOf = (type: Type): string | undefined => {
  if (type.kind === "reference") return lastNameOf(childrenOf(type)[0]!)
  if (type.kind === "qualified") return childrenOf(type).at(-1)!.text
  return type.kind === "name" ? type.text : undefined
}

/** With the line break in front of it, if it had one. */
export const asWritten = ({ lead, text }: Type): string =>
  lead ? lead + indented(text, indentationAt(lead, lead.length)) : text
