// The edits that bench/following.js undoes in a data-last overload, a dispatch and a copy. Each gives the replacements
// for one overload, or nothing where it does not apply. `overload.parameters` are those after the data.
import { Node, SyntaxKind } from "ts-morph"

const replace = (node, text) => ({ start: node.getStart(), end: node.getEnd(), text })

const names = (node, name) =>
  [node, ...node.getDescendants()].some((each) => Node.isTypeReference(each) && each.getTypeName().getText() === name)

/** Removes an item of a list, with one of its commas. */
const remove = (items, item) => {
  const [before, after] = [items[items.indexOf(item) - 1], items[items.indexOf(item) + 1]]
  return after
    ? { start: item.getStart(), end: after.getStart(), text: "" }
    : before && { start: before.getEnd(), end: item.getEnd(), text: "" }
}

const isFixed = ({ parameters }) => parameters.length > 0 && parameters.every((each) => !each.isOptional())

const isPlain = ({ typeParameters }, node) => !typeParameters.some((each) => names(node, each.getName()))

/** The `E2` of a result `Effect<A, E | E2>`, if only the last parameter brings it in. */
const addedMember = ({ data, parameters, result, typeParameters }) =>
  typeParameters.find((each) =>
    !each.getConstraint() && !each.getDefault() &&
    [data, ...parameters.slice(0, -1), ...typeParameters].every((other) => !names(other, each.getName())) &&
    names(parameters.at(-1), each.getName()) &&
    result.getDescendantsOfKind(SyntaxKind.UnionType).some((union) =>
      union.getTypeNodes().some((member) => member.getText() === each.getName())
    )
  )

/** `arity` is what the old dispatch has on top of the number of parameters. Without it, the dispatch was the same. */
export const edits = {
  "A parameter is added": {
    arity: -1,
    undo: (it) =>
      isFixed(it) && it.parameters.length > 1 && isPlain(it, it.parameters.at(-1)) &&
      [remove(it.parameters, it.parameters.at(-1))]
  },
  "An optional parameter is added": {
    undo: ({ parameters }) =>
      parameters.length > 1 && parameters.at(-1).hasQuestionToken() && !parameters.at(-2).isOptional() &&
      [remove(parameters, parameters.at(-1))],
    arity: -1
  },
  "A parameter is removed": {
    arity: 1,
    undo: (it) => isFixed(it) && [replace(it.parameters.at(-1), `${it.parameters.at(-1).getText()}, legacy: symbol`)]
  },
  "Two parameters change places": {
    undo: ({ parameters: [a, b, other] }) =>
      b && !other && !b.isOptional() && [replace(a, b.getText()), replace(b, a.getText())]
  },
  "A parameter gets another type": {
    undo: (it) =>
      isFixed(it) && isPlain(it, it.parameters.at(-1)) && [replace(it.parameters.at(-1).getTypeNode(), "RegExp")]
  },
  "A parameter becomes optional": {
    undo: ({ parameters }) =>
      parameters.filter((each) => each.isOptional()).length === 1 && parameters.at(-1).hasQuestionToken() &&
      [replace(parameters.at(-1).getQuestionTokenNode(), "")],
    arity: 0
  },
  "A callback gains a parameter": {
    undo: ({ parameters }) => {
      const callback = parameters.at(-1)?.getTypeNode()
      const own = Node.isFunctionTypeNode(callback) ? callback.getParameters() : []
      return own.length > 1 && own.at(-1).getTypeNode().getText() === "number" && [remove(own, own.at(-1))]
    }
  },
  "A type parameter brings a new error or requirement": {
    undo: (it) => {
      const added = it.parameters.length > 0 && addedMember(it)
      const uses = added &&
        [it.parameters.at(-1), it.result].flatMap((node) => node.getDescendantsOfKind(SyntaxKind.TypeReference))
          .filter((each) => each.getText() === added.getName())
      return added && [
        remove(added.getParent().getTypeParameters(), added),
        ...uses.map((use) =>
          Node.isUnionTypeNode(use.getParent()) ? remove(use.getParent().getTypeNodes(), use) : replace(use, "never")
        )
      ]
    }
  },
  "The result gets another type": { undo: ({ result }) => !Node.isTypePredicate(result) && [replace(result, "RegExp")] }
}
