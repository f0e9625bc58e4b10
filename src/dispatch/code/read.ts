import * as path from "node:path"
import { Node } from "ts-morph"
import type { ModuleGraph } from "../../modules/graph.ts"
import { type Declared, idOf, isExact } from "../../modules/origins.ts"
import {
  declarationsOf,
  entityName,
  functionBehind,
  inside,
  isFunctionLiteral,
  parse,
  spanOf,
  valueOf
} from "../../syntax/nodes.ts"
import { moduleOf } from "../../syntax/scope.ts"
import { isInstalledFile } from "../../workspace/files.ts"
import { absolute } from "../../workspace/paths.ts"
import type { Dispatch, Test } from "./dispatch.ts"
import { type CodeFor, readPredicate } from "./predicate.ts"

/** What an expression comes to in its file, whatever it is cast to. */
const valueBehind = (node: Node, seen: ReadonlyArray<Node> = []): Node => {
  const direct = inside(node)
  const value = Node.isIdentifier(direct) ? valueOf(direct) : undefined
  return value && !seen.includes(value) ? valueBehind(value, [...seen, value]) : direct
}

export const readDispatch = (argument: Node): Dispatch => {
  const value = valueBehind(argument)
  const predicate = functionBehind(value)
  const name = entityName(inside(argument))
  const codeFor: CodeFor = (name, node) => {
    const root = name.split(".")[0]!
    return declarationsOf(root, node, "value")[0] === declarationsOf(root, argument, "value")[0] ? name : undefined
  }
  return {
    ...spanOf(argument),
    name: name === undefined ? undefined : { text: name, ...spanOf(inside(argument)) },
    arity: Node.isNumericLiteral(value) ? value.getLiteralValue() : undefined,
    predicate: predicate && readPredicate(predicate, codeFor),
    isFunction: isFunctionLiteral(inside(argument))
  }
}

/** Reads the predicate that another file declares as `name`. Its guards are reached through the type of an import. */
export const readImportedPredicate = (
  graph: ModuleGraph,
  { file, name }: Declared,
  seen: ReadonlyArray<string> = []
): Test | undefined => {
  const tree = parse(file, graph.index.textOf(file))
  const nameNode = (tree.getFunction(name) ?? tree.getVariableDeclaration(name))?.getNameNode()
  const value = nameNode && valueBehind(nameNode)
  const predicate = value && functionBehind(value)
  const alias = value && entityName(value)
  if (alias && !seen.includes(idOf({ file, name }))) {
    const origin = graph.originsOf(file, alias).find((each) => isExact(each) && !isInstalledFile(each.file))
    return origin && readImportedPredicate(graph, origin, [...seen, idOf({ file, name })])
  }
  const moduleAt = (specifier: string) => {
    const target = specifier.startsWith(".") ? absolute(path.dirname(file), specifier) : specifier
    return `(null! as typeof import(${JSON.stringify(target.replace(/\.([mc]?)tsx?$/, ".$1js"))}))`
  }
  const codeFor: CodeFor = (dotted, node) => {
    const [root, ...members] = dotted.split(".")
    const [declaration] = declarationsOf(root!, node, "value")
    if (!declaration) return `globalThis.${dotted}`
    const from = moduleOf(declaration.compilerNode)
    const exported = Node.isImportSpecifier(declaration) ? [declaration.getName()] : from ? [] : [root]
    return [moduleAt(from ?? file), ...exported, ...members].join(".")
  }
  return predicate && readPredicate(predicate, codeFor)
}

/** Reads a predicate of our own making. */
export const readPredicateCode = (code: string, codeFor: CodeFor): Test =>
  readPredicate(parse("predicate.ts", code).getFirstDescendantOrThrow(Node.isArrowFunction), codeFor)
