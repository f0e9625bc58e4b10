import { meanTheSame } from "./alignment.ts"
import { functionType, mapTypes, type Signature } from "./signature.ts"
import { childrenOf, mapChildren, mapTree, nodesOf, type Type } from "./type.ts"

// The label of a tuple's element says what is in it, and so has to go wherever a fix moves that element's type.

const labelledIn = (tuple: Type): Array<{ readonly label: Type; readonly type: Type }> =>
  (tuple.kind === "tuple" ? childrenOf(tuple) : []).flatMap((element) => {
    const [label, type] = childrenOf(element)
    return label?.kind === "label" && type ? { label, type } : []
  })

const labelsOf = (elements: ReturnType<typeof labelledIn>): string => elements.map(({ label }) => label.text).join()

/** `after`, in which `[failed: B, passed: E]` becomes `[passed: B, failed: E]` if `before` has `[failed: E, passed: B]`. */
export const withLabelsMoved = <A extends Signature>(before: Signature, after: A): A => {
  const tuples = nodesOf(functionType(before)).map(labelledIn).filter(({ length }) => length > 1)
  const relabel = (node: Type): Type => {
    const elements = labelledIn(node)
    const alike = tuples.filter((each) => labelsOf(each) === labelsOf(elements))
    const isAsIn = (old: typeof elements, index: number) => meanTheSame(old[index]!.type, elements[index]!.type)
    if (alike.some((old) => old.every((_, index) => isAsIn(old, index)))) return node
    for (const old of alike) {
      const free = old.filter((_, index) => !isAsIn(old, index))
      const take = (at: number) => at < 0 ? undefined : free.splice(at, 1)[0]
      const moved = elements.map(({ type }, index) =>
        isAsIn(old, index) ? old[index] : take(free.findIndex((each) => meanTheSame(each.type, type)))
      )
      // An element whose type is new gets a label that is left.
      const labels = moved.map((each) => (each ?? take(0)!).label)
      if (labels.some((label, index) => label !== old[index]!.label)) {
        return mapChildren(
          node,
          (element, index) => mapChildren(element, (part, at) => at === 0 ? labels[index]! : part)
        )
      }
    }
    return node
  }
  return tuples.length > 0 ? mapTypes(after, (type) => mapTree(type, relabel)) as A : after
}
