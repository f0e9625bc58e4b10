import { ts } from "ts-morph"
import { usedBy } from "../sites/references.ts"
import { topLevelBindings } from "../syntax/scope.ts"
import { dottedName, forEachDescendant } from "../syntax/traverse.ts"
import { contains, type Span } from "../text/edit.ts"
import { nodeAt } from "../text/node-at.ts"

/** What the compiler may have to look at, to work out the type of a const from its initializer. */
export interface Needs {
  /** Whether it comes back to the const, directly or through declarations that are not at the top level. */
  readonly needsItself: boolean
  /** The top-level names of its file that it comes to, with their members, as `Effect.map`. */
  readonly names: ReadonlySet<string>
}

const withMembers = (name: ts.Node): ts.Node =>
  ts.isQualifiedName(name.parent) || ts.isPropertyAccessExpression(name.parent) ? withMembers(name.parent) : name

/** For the const that the `call` initializes. The first type argument is left out, as it is going to be replaced. */
export const needsOfCall = (tree: ts.SourceFile, call: Span, replaced: Span | undefined): Needs => {
  const own = ts.findAncestor(nodeAt<ts.Node>(tree, call), ts.isVariableDeclaration)!
  const names = new Set<string>()
  let needsItself = false
  const reached = new Set<ts.Node>([own])
  for (const root of reached) {
    forEachDescendant(root, (node) => {
      if (!ts.isIdentifier(node) || replaced && contains(replaced, node.end - 1)) return
      for (const declaration of usedBy(node) ?? []) {
        const isInside = root.pos <= declaration.pos && declaration.end <= root.end
        if (declaration === own) needsItself = true
        else if (topLevelBindings(tree).get(node.text)?.includes(declaration)) names.add(dottedName(withMembers(node))!)
        else if (ts.isBindingElement(declaration)) reached.add(ts.walkUpBindingElementsAndPatterns(declaration))
        else if (!isInside) reached.add(declaration)
      }
    })
  }
  return { needsItself, names }
}
