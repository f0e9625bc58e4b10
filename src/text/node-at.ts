import { bisect } from "./bisect.ts"
import type { Span } from "./edit.ts"

/** A node in the syntax tree of any compiler. */
interface Tree<Node> {
  readonly pos: number
  readonly end: number
  forEachChild<A>(visit: (child: Node) => A, visitList: (children: ReadonlyArray<Node>) => A): A | undefined
}

/** The innermost node that covers the span. The comments before a token count as its own. */
export const nodeAt = <Node extends Tree<Node>>(root: Node, span: Span): Node => {
  const covering = (node: Node | undefined) => node && node.pos <= span.start && span.end <= node.end ? node : undefined
  const child = root.forEachChild(covering, (nodes) => covering(nodes.at(bisect(nodes, ({ end }) => end < span.end))))
  return child ? nodeAt(child, span) : root
}
