import * as path from "node:path"
import { ts } from "ts-morph"
import type { ModuleGraph } from "../../modules/graph.ts"
import { dottedName, forEachDescendant } from "../../syntax/traverse.ts"
import { manifestAround } from "../../workspace/packages.ts"
import { codeBehind, isOutOfSight, treeOf } from "./guards.ts"

// What a `dual` does at run time, beyond what its type says. A library's own copy may do without Effect's limits.

export interface DualLimits {
  /** The arities for which it throws. */
  readonly throwsAt: ReadonlyArray<number>
  /** The arities for which it passes on just that many arguments. */
  readonly cutsAt: ReadonlyArray<number>
  /** Whether it may call the body without a `this`. */
  readonly dropsThis: boolean
}

const none: DualLimits = { throwsAt: [], cutsAt: [], dropsThis: false }

const nodesIn = (roots: ReadonlyArray<ts.Node>): Array<ts.Node> => {
  const nodes: Array<ts.Node> = []
  for (const root of roots) forEachDescendant(root, (node) => void nodes.push(node))
  return nodes
}

const { SyntaxKind } = ts

const holdsFor: Partial<Record<ts.SyntaxKind, (arity: number, limit: number) => boolean>> = {
  [SyntaxKind.EqualsEqualsEqualsToken]: (arity, limit) => arity === limit,
  [SyntaxKind.EqualsEqualsToken]: (arity, limit) => arity === limit,
  [SyntaxKind.LessThanToken]: (arity, limit) => arity < limit,
  [SyntaxKind.LessThanEqualsToken]: (arity, limit) => arity <= limit
}

/** The statements that run only for this arity, or for a few: a `case`, or the branch of an `if`. */
const branchFor = (nodes: ReadonlyArray<ts.Node>, name: string | undefined, arity: number): ReadonlyArray<ts.Node> =>
  nodes.flatMap((node): ReadonlyArray<ts.Node> => {
    if (
      ts.isCaseClause(node) && dottedName(node.parent.parent.expression) === name &&
      node.expression.getText() === `${arity}`
    ) {
      const clauses = node.parent.clauses.slice(node.parent.clauses.indexOf(node))
      return clauses.find(({ statements }) => statements.length > 0)?.statements ?? []
    }
    if (!ts.isIfStatement(node) || !ts.isBinaryExpression(node.expression)) return []
    const { left, operatorToken, right } = node.expression
    const holds = dottedName(left) === name && ts.isNumericLiteral(right) &&
      holdsFor[operatorToken.kind]?.(arity, Number(right.text))
    return holds ? [node.thenStatement] : []
  })

const limitsIn = (code: ts.FunctionLikeDeclaration): DualLimits => {
  const [arity, body] = code.parameters.map(({ name }) => dottedName(name))
  const nodes = nodesIn([code])
  const callsIn = (among: ReadonlyArray<ts.Node>) =>
    among.filter(ts.isCallExpression).filter(({ expression }) => dottedName(expression)?.split(".")[0] === body)
  const isDirect = ({ expression }: ts.CallExpression) => ts.isIdentifier(expression)
  const branches = Array.from({ length: 10 }, (_, count) => ({ count, own: nodesIn(branchFor(nodes, arity, count)) }))
  const cuts = (calls: ReadonlyArray<ts.CallExpression>) =>
    calls.length > 0 && calls.every((each) => isDirect(each) && !each.arguments.some(ts.isSpreadElement))
  return {
    throwsAt: branches.filter(({ own }) => own.some(ts.isThrowStatement) && callsIn(own).length === 0).map((
      { count }
    ) => count),
    cutsAt: branches.filter(({ own }) => cuts(callsIn(own))).map(({ count }) => count),
    dropsThis: callsIn(nodes).some(isDirect)
  }
}

/** Of the `dual` that is declared as `name` in a file. None are known of another package's copy. */
export const limitsOf = (graph: ModuleGraph, file: string, name: string): DualLimits => {
  const { name: owner, version = "" } = manifestAround(path.dirname(file)) ?? {}
  if (owner === "effect") {
    return { throwsAt: [0, 1], cutsAt: Number.parseInt(version) >= 4 ? [2, 3] : [2, 3, 4, 5], dropsThis: true }
  }
  const code = isOutOfSight(file) ? undefined : codeBehind(graph, treeOf(graph, file), name)
  return code && typeof code !== "string" ? limitsIn(code) : none
}
