import * as path from "node:path"
import {
  type ArrowFunction,
  type AsExpression,
  type FunctionDeclaration,
  type FunctionExpression,
  type Identifier,
  Node,
  Project,
  type SourceFile,
  ts,
  type TypeAssertion
} from "ts-morph"
import type { Span } from "../text/edit.ts"
import { parseOptions } from "./parse.ts"
import { lookUp } from "./scope.ts"
import { unwrap, type Unwrapping } from "./unwrap.ts"

export type FunctionNode = ArrowFunction | FunctionExpression | FunctionDeclaration

/** Each file has a project of its own, which never checks a type, and goes when the file's tree does. */
export const parse = (file: string, text: string): SourceFile =>
  // ts-morph hands its target to the parser, which takes options in that place too.
  new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    compilerOptions: { target: parseOptions as never }
  })
    // ts-morph would take a second byte-order mark off, and so move every position.
    .createSourceFile(path.basename(file), text.startsWith("\ufeff") ? ` ${text.slice(1)}` : text)

export const spanOf = (node: Node): Span => ({ start: node.getStart(), end: node.getEnd() })

export const isCast = (node: Node): node is AsExpression | TypeAssertion =>
  Node.isAsExpression(node) || Node.isTypeAssertion(node)

/** `a`, `a.b.c` or `this.a`: what `typeof` can refer to. */
export const entityName = (node: Node): string | undefined => {
  if (Node.isIdentifier(node)) return node.compilerNode.text
  if (Node.isThisExpression(node)) return "this"
  if (!Node.isPropertyAccessExpression(node) || node.hasQuestionDotToken()) return undefined
  const owner = entityName(node.getExpression())
  return owner && `${owner}.${node.getName()}`
}

/** The last name in `a` or `a.b`. */
export const lastName = (node: Node): Node | undefined =>
  Node.isIdentifier(node) ? node : Node.isPropertyAccessExpression(node) ? node.getNameNode() : undefined

export const isFunctionLiteral = (node: Node): node is ArrowFunction | FunctionExpression =>
  Node.isArrowFunction(node) || Node.isFunctionExpression(node)

const children = new WeakMap<Node, Map<ts.Node, Node>>()

/** The ts-morph node for a node of the compiler. */
export const wrap = (file: SourceFile, found: ts.Node): Node => {
  if (found === file.compilerNode) return file
  const parent = wrap(file, found.parent)
  if (!children.has(parent)) {
    children.set(parent, new Map(parent.forEachChildAsArray().map((each) => [each.compilerNode, each])))
  }
  return children.get(parent)!.get(found)!
}

/** `unwrap`, for ts-morph's nodes. */
export const inside = (node: Node, how?: Unwrapping): Node => wrap(node.getSourceFile(), unwrap(node.compilerNode, how))

/** The declarations of `name` as seen from `from`: several where they merge, and none for a global. */
export const declarationsOf = (name: string, from: Node, meaning: "type" | "value"): Array<Node> =>
  lookUp(name, from.compilerNode, meaning).map((each) => wrap(from.getSourceFile(), each))

/** What a name is bound to for good: the initializer of a `const`, or a function declaration. */
export const valueOf = (node: Identifier): Node | undefined => {
  const [declaration, overload] = declarationsOf(node.getText(), node, "value")
  if (!declaration || overload) return undefined
  if (Node.isFunctionDeclaration(declaration)) return declaration
  return Node.isVariableDeclaration(declaration) && declaration.getParent().getFlags() & ts.NodeFlags.Const
    ? declaration.getInitializer()
    : undefined
}

/** The function that an expression is, or names in its file. */
export const functionBehind = (node: Node): FunctionNode | undefined => {
  const value = inside((Node.isIdentifier(node) ? valueOf(node) : undefined) ?? node, { keepsCasts: true })
  return isFunctionLiteral(value) || Node.isFunctionDeclaration(value) && value.hasBody() ? value : undefined
}
