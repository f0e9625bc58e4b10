import { ts } from "ts-morph"
import type { ModuleGraph } from "../../modules/graph.ts"
import { parsePlain } from "../../syntax/parse.ts"
import { lookUp } from "../../syntax/scope.ts"
import { dottedName } from "../../syntax/traverse.ts"
import { unwrap } from "../../syntax/unwrap.ts"
import { isInstalledFile } from "../../workspace/files.ts"

// `u is User` may stand on code that is false for some users: `u instanceof User`, or `u.age >= 18`. This reads what the
// code of a type guard asks of a value.

export interface Demands {
  /** Whether it asks for an instance of a class. */
  readonly instance: boolean
  /** Whether it asks for `typeof u === "object"`, which is false for a class that has the right static members. */
  readonly refusesFunctions: boolean
  /** Whether it hands the value to a package's guard, such as `isRecord`, with no key that tells what that asks. */
  readonly asksLibrary: boolean
  /** Each property that it needs, with the types that it tests that for. */
  readonly properties: ReadonlyMap<string, ReadonlyArray<string>>
  /** The strings that it passes to other guards, as in `hasProperty(u, "id")`. */
  readonly passedKeys: ReadonlyArray<string>
}

type Code = ts.FunctionDeclaration | ts.ArrowFunction | ts.FunctionExpression | ts.MethodDeclaration

export const isOutOfSight = (file: string): boolean => isInstalledFile(file) || /\.d\.[mc]?ts$/.test(file)

export const treeOf = ({ index }: ModuleGraph, file: string): ts.SourceFile =>
  parsePlain(file, index.textOf(file), true)

/** What a name in a file stands for, through aliases and imports: a function, a package's code, a global, or other code. */
export const codeBehind = (
  graph: ModuleGraph,
  from: ts.Node,
  dotted: string,
  steps = 0
): Code | "library" | "global" | "other" => {
  const [root, ...members] = dotted.split(".")
  const declarations = lookUp(root!, from, "value")
  const declaration = declarations.findLast(ts.isFunctionDeclaration) ?? declarations[0]
  if (!declaration || steps > 10) return "global"
  if (ts.findAncestor(declaration, ts.isImportDeclaration)) {
    const [origin] = graph.originsOf(from.getSourceFile().fileName, dotted)
    if (!origin || isOutOfSight(origin.file)) return origin ? "library" : "other"
    const name = [origin.name, origin.members].filter(Boolean).join(".")
    return codeBehind(graph, treeOf(graph, origin.file), name, steps + 1)
  }
  if (ts.isBindingElement(declaration)) {
    const { initializer } = declaration.parent.parent
    const path = [initializer, declaration.propertyName ?? declaration.name].map((each) => each && dottedName(each))
    return path.every(Boolean) ? codeBehind(graph, declaration, [...path, ...members].join("."), steps + 1) : "other"
  }
  if (ts.isClassDeclaration(declaration)) {
    return declaration.members.filter(ts.isMethodDeclaration).find(({ name }) => dottedName(name) === members[0]) ??
      "other"
  }
  const value = ts.isVariableDeclaration(declaration) && declaration.initializer
    ? unwrap(declaration.initializer)
    : declaration
  const alias = dottedName(value)
  if (alias) return codeBehind(graph, value, [alias, ...members].join("."), steps + 1)
  const isFunction = ts.isFunctionDeclaration(value) || ts.isArrowFunction(value) || ts.isFunctionExpression(value)
  return isFunction && members.length === 0 ? value : "other"
}

const { SyntaxKind } = ts

const equalities = [
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken
]

const typeOfTag = (tag: string): string =>
  tag === "function" ? "globalThis.Function" : tag === "object" ? "object | null" : tag

const isConstant = (node: ts.Node): boolean =>
  ts.isLiteralExpression(node) || !!dottedName(node) ||
  [SyntaxKind.NullKeyword, SyntaxKind.TrueKeyword, SyntaxKind.FalseKeyword].includes(node.kind)

/**
 * What the guard `name` of a file demands. It is "library" where its code is in a package, and absent where that does
 * more than look at the shape of the value.
 */
export const demandsOf = (graph: ModuleGraph, file: string, name: string): Demands | "library" | undefined => {
  const tags = new Set<string>()
  const demands = {
    instance: false,
    asksLibrary: false,
    properties: new Map<string, Array<string>>(),
    passedKeys: [] as Array<string>
  }
  const need = (key: string, ...literals: Array<string>) =>
    !!demands.properties.set(key, [...demands.properties.get(key) ?? [], ...literals])
  const seen = new Set<Code>()

  const onlyLooks = (code: Code): boolean => {
    if (seen.has(code)) return true
    seen.add(code)
    const tested = code.parameters[0] && dottedName(code.parameters[0].name)
    const isValue = (node: ts.Node) => dottedName(unwrap(node)) === tested
    const propertyRead = (wrapped: ts.Node): string | undefined => {
      const node = unwrap(wrapped)
      if (ts.isPropertyAccessExpression(node)) return isValue(node.expression) ? node.name.text : undefined
      const isElement = ts.isElementAccessExpression(node) && isValue(node.expression)
      return isElement && ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression.text : undefined
    }
    const compares = (left: ts.Node, right: ts.Node): boolean => {
      if (!isConstant(right) || propertyRead(right) !== undefined) return false
      if (ts.isTypeOfExpression(left)) {
        const [key, tag] = [propertyRead(left.expression), ts.isStringLiteralLike(right) ? right.text : "never"]
        return key === undefined ? isValue(left.expression) && !!tags.add(tag) : need(key, typeOfTag(tag))
      }
      const isNullish = right.kind === SyntaxKind.NullKeyword || dottedName(right) === "undefined"
      const key = propertyRead(left)
      if (key === undefined) return isNullish && isValue(left)
      return !isNullish && !dottedName(right) && need(key, right.getText())
    }
    const passes = (wrapped: ts.Node | undefined): boolean => {
      if (!wrapped) return true
      const node = unwrap(wrapped)
      if (ts.isBlock(node)) return node.statements.every(passes)
      if (ts.isReturnStatement(node)) return passes(node.expression)
      if (ts.isIfStatement(node)) return [node.expression, node.thenStatement, node.elseStatement].every(passes)
      if (ts.isPrefixUnaryExpression(node)) return node.operator === SyntaxKind.ExclamationToken && passes(node.operand)
      if (ts.isCallExpression(node)) {
        const [first, ...fixed] = node.arguments
        const callee = dottedName(node.expression)
        if (!callee || !first || !fixed.every(isConstant)) return false
        const inner = codeBehind(graph, node, callee)
        const key = propertyRead(first)
        if (inner === "global") {
          return callee === "Array.isArray" && key !== undefined && need(key, "readonly unknown[]")
        }
        if (!isValue(first)) return false
        demands.passedKeys.push(...fixed.filter(ts.isStringLiteralLike).map((each) => each.text))
        demands.asksLibrary ||= inner === "library" && fixed.length === 0
        // With a key, as in `hasProperty(u, TypeId)`, a guard cannot be about one type.
        return inner === "library" || (inner === "other" ? fixed.length > 0 : onlyLooks(inner))
      }
      if (!ts.isBinaryExpression(node)) {
        return isValue(node) || node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword
      }
      const { left, operatorToken: { kind }, right } = node
      if (kind === SyntaxKind.AmpersandAmpersandToken || kind === SyntaxKind.BarBarToken) {
        return [left, right].every(passes)
      }
      demands.instance ||= kind === SyntaxKind.InstanceOfKeyword
      if (kind === SyntaxKind.InstanceOfKeyword) return isValue(left)
      if (kind === SyntaxKind.InKeyword) {
        return isValue(right) && (ts.isStringLiteralLike(left) ? need(left.text) : isConstant(left))
      }
      return equalities.includes(kind) && (compares(left, right) || compares(right, left))
    }
    return !!code.body && passes(code.body)
  }

  const code = codeBehind(graph, treeOf(graph, file), name)
  if (typeof code === "string") return code === "library" ? code : undefined
  const isOfObjects = () => [...tags].every((tag) => ["object", "function", "undefined"].includes(tag))
  if (!onlyLooks(code) || !isOfObjects()) return undefined
  return { ...demands, refusesFunctions: tags.has("object") && !tags.has("function") }
}
