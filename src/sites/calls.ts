import { type CallExpression, Node, type SourceFile, ts } from "ts-morph"
import { readDispatch } from "../dispatch/code/read.ts"
import { declarationsOf, entityName, inside, lastName, spanOf, wrap } from "../syntax/nodes.ts"
import { moduleOf } from "../syntax/scope.ts"
import type { Suppression } from "../syntax/suppressions.ts"
import { hasComment, occurrences, someDescendant } from "../syntax/traverse.ts"
import { contains, type Span } from "../text/edit.ts"
import { isMultiline } from "../text/lines.ts"
import { readType } from "../types/read.ts"
import type { Source } from "../workspace/source.ts"
import { readBody } from "./body.ts"
import { isFunction, namesAround, readDeclaration } from "./declaration.ts"
import { commentPlaceOf, commentsAbove, type IgnoreComment } from "./directives.ts"
import { readLintComments } from "./lint-comments.ts"
import type { Origins } from "./origins.ts"
import { lastUses, referenceFinder } from "./references.ts"
import type { Call, Callee, TypeArguments } from "./site.ts"
import { readWrittenType } from "./written-type.ts"

const calleeName = (call: CallExpression): Node | undefined =>
  lastName(inside(call.getExpression(), { keepsCasts: true }))

/** The calls with two arguments of anything that has one of the `names`, in the order of the text. */
export const findCalls = (tree: SourceFile, names: ReadonlySet<string>): Array<CallExpression> =>
  [...names].flatMap((name) => [...occurrences(tree.compilerNode, name)]).flatMap((found) => {
    const name = wrap(tree, found)
    const call = name.getFirstAncestor(Node.isCallExpression)
    const args = call && calleeName(call) === name ? call.getArguments() : []
    return call && args.length === 2 && !args.some(Node.isSpreadElement) ? call : []
  }).sort((a, b) => a.getPos() - b.getPos())

const readCallee = (call: CallExpression, positions: Map<string, number>): Callee => {
  const name = calleeName(call)!
  const expression = call.getExpression()
  const root = entityName(inside(expression, { keepsCasts: true }))?.split(".")[0]
  const [declaration] = root ? declarationsOf(root, call, "value") : []
  const key = `${(declaration ?? call).getPos()} ${expression.getText()}`
  if (!positions.has(key)) positions.set(key, name.getStart())
  const imported = Node.isImportSpecifier(declaration)
    ? declaration.getName()
    : Node.isBindingElement(declaration) && declaration.getPropertyNameNode()?.getText()
  return {
    start: call.getStart(),
    end: (call.getQuestionDotTokenNode() ?? expression).getEnd(),
    name: name.getText(),
    namePosition: positions.get(key)!,
    isDualByName: name.getText() === "dual" || imported === "dual",
    from: declaration && moduleOf(declaration.compilerNode)
  }
}

/** Where the parenthesis in front of the arguments stands. */
const openingOf = (call: CallExpression): number => call.getArguments()[0]!.getPos() - 1

const readTypeArguments = (call: CallExpression, isDeclared: boolean): TypeArguments | undefined => {
  const [dataLast, dataFirst = dataLast, extra] = call.getTypeArguments()
  return dataLast && dataFirst && {
    // Beside a declared type it is `typeof x`, and to follow that name would read the same overloads again.
    dataLast: isDeclared ? { ...spanOf(dataLast), type: readType(dataLast) } : readWrittenType(dataLast, call),
    dataFirst: readWrittenType(dataFirst, call),
    hasExtras: !!extra ||
      hasComment(call.getSourceFile(), { start: call.getExpression().getEnd(), end: openingOf(call) })
  }
}

const canReflow = (call: CallExpression, sites: ReadonlySet<ts.Node>): boolean => {
  const [dispatch, body] = call.getArguments() as [Node, Node]
  const gaps = [
    { start: dispatch.getPos(), end: dispatch.getStart() },
    { start: dispatch.getEnd(), end: body.getStart() },
    { start: body.getEnd(), end: call.getEnd() }
  ]
  const isText = (node: ts.Node) => ts.isTemplateLiteral(node) || ts.isStringLiteral(node) || ts.isJsxText(node)
  return !gaps.some((gap) => hasComment(call.getSourceFile(), gap)) && !isMultiline(dispatch.getText()) &&
    !someDescendant(body, (node) => sites.has(node) || isText(node) && isMultiline(node.getText()))
}

const statementOf = (node: Node): Node =>
  node.getFirstAncestor(({ compilerNode: each }) =>
    ts.isStatement(each) && !ts.isBlock(each) || ts.isClassElement(each)
  ) ?? node

const extentOf = (statement: Node): Span => {
  const outermost = [statement, ...statement.getAncestors()].find(({ compilerNode: { parent } }) =>
    ts.isSourceFile(parent) || ts.isModuleBlock(parent) || ts.isClassLike(parent)
  )!
  return { start: outermost.getEnd() - outermost.getFullText().trimStart().length, end: outermost.getEnd() }
}

export const readCalls = (
  source: Source,
  tree: SourceFile,
  nodes: ReadonlyArray<CallExpression>,
  suppressions: ReadonlyArray<Suppression>,
  comments: ReadonlyArray<IgnoreComment>,
  origins: Origins
): Array<Call> => {
  const sites = new Set(nodes.map(({ compilerNode }) => compilerNode))
  const lastUsesIn = lastUses(tree.compilerNode, [...sites])
  const lintComments = nodes.length > 0 ? readLintComments(tree.compilerNode) : []
  const referencesOf = referenceFinder()
  const calleePositions = new Map<string, number>()
  return nodes.map((node) => {
    const statement = statementOf(node)
    const names = namesAround(node)
    const [dispatch, body] = node.getArguments() as [Node, Node]
    const [declaration, declared] = readDeclaration(node)
    const typeArguments = node.getTypeArguments()
    const own = suppressions.filter(({ at }) => contains({ start: statement.getPos(), end: statement.getEnd() }, at))
    return {
      file: source.path,
      text: source.text,
      origins,
      name: names[0] ?? "default",
      outerName: names.at(-1) ?? "default",
      span: spanOf(node),
      statement: spanOf(statement),
      extent: extentOf(statement),
      isTopLevel: statement.getParent() === tree && !node.getFirstAncestor(isFunction),
      outerTypeParameters: node.getAncestors().flatMap((each) =>
        Node.isTypeParametered(each) ? each.getTypeParameters().map((one) => one.getName()) : []
      ),
      callee: readCallee(node, calleePositions),
      typeArguments: readTypeArguments(node, !!declared),
      dispatch: readDispatch(dispatch),
      body: readBody(body, lastUsesIn),
      declaration,
      list: { open: openingOf(node), canReflow: canReflow(node, sites) },
      ignoreComments: commentsAbove(node, comments),
      commentPlace: commentPlaceOf(statement, comments),
      lintComments,
      suppression: suppressions.some(({ isForFile }) => isForFile) ? "file" : own.length > 0 ? "line" : undefined,
      suppressionsInBody: own.filter(({ at }) => contains(spanOf(body), at)),
      references: referencesOf([declared ?? [], typeArguments, body].flat().map(({ compilerNode }) => compilerNode))
    }
  })
}
