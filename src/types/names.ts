import {
  childrenOf,
  type Kind,
  lastNameOf,
  mapChildren,
  mapTree,
  named,
  nodesOf,
  someNode,
  type Type,
  within
} from "./type.ts"

/** Begins each name that exists only while probes are compiled. */
export const probeOnlyPrefix = "__probe_"

export const declaredName = (typeParameter: Type): string => childrenOf(typeParameter)[0]!.text

/** The names that a type declares for its child at `index`: its type parameters, or what its condition infers. */
const boundNames = (type: Type, index: number): Array<string> => {
  const children = childrenOf(type)
  if (type.kind !== "conditional") return children.filter(({ kind }) => kind === "type-parameter").map(declaredName)
  return index === 1 || index === 2
    ? nodesOf(children[1]!).filter(({ kind }) => kind === "infer").map((each) => declaredName(childrenOf(each)[0]!))
    : []
}

const binders: ReadonlySet<Kind> = new Set(["function", "call", "member", "mapped", "conditional"])

/** The names of types and values that a type takes from its surroundings, with repeats. */
export const namesIn = (type: Type): Array<string> => {
  const found: Array<string> = []
  const visit = (node: Type, bound: ReadonlyArray<string>): void => {
    const name = node.kind === "name" ? node.text : node.kind === "value" ? node.text.split(".", 1)[0] : undefined
    if (name !== undefined && !bound.includes(name)) found.push(name)
    if (node.parts.length === 0) return
    childrenOf(node).forEach((child, index) =>
      visit(child, binders.has(node.kind) ? [...bound, ...boundNames(node, index)] : bound)
    )
  }
  visit(type, [])
  return found
}

/** Replaces the type names that the type does not declare itself. */
export const substitute = (type: Type, to: (name: string) => Type | undefined): Type => {
  if (type.kind === "name") return to(type.text) ?? type
  if (type.kind === "qualified") return type
  return mapChildren(type, (child, index) => {
    const bound = binders.has(type.kind) ? boundNames(type, index) : []
    const replaced = substitute(child, bound.length > 0 ? (name) => bound.includes(name) ? undefined : to(name) : to)
    return child.kind === "name" ? within(type.kind, replaced) : replaced
  })
}

/** Whether a type is fit for a user's file: with real names, and with no path but those that its `text` has already. */
export const isWritable = (type: Type, text = ""): boolean =>
  !type.text.includes(probeOnlyPrefix) &&
  !someNode(type, (node) => node.kind === "import" && !text.includes(`import(${childrenOf(node)[0]!.text}`))

/** `Effect.Effect` in one module is `Effect` in another. */
export const unqualified = (type: Type): Type =>
  mapTree(type, (node) => node.kind === "qualified" ? named(lastNameOf(node)!) : node)
