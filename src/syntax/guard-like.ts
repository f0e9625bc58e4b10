import { ts } from "ts-morph"
import { forEachDescendant } from "./traverse.ts"

// Tells from the syntax alone whether a function may be a type guard or the predicate of a `dual`. It errs towards yes.

const { SyntaxKind } = ts

/** `args[0]`, `args.length` or `const [first] = args`. A predicate that does none of these tests nothing. */
const readsAsArguments = ({ body, parameters: [only, other] }: ts.FunctionLikeDeclaration): boolean => {
  if (!body || !only || other) return false
  const { name } = only
  if (!ts.isIdentifier(name)) return true
  const isArguments = (node: ts.Node | undefined) => !!node && ts.isIdentifier(node) && node.text === name.text
  let reads = false
  forEachDescendant(body, (node) => {
    const isCount = ts.isPropertyAccessExpression(node) && node.name.text === "length"
    if (isCount || ts.isElementAccessExpression(node)) reads ||= isArguments(node.expression)
    if (ts.isVariableDeclaration(node)) reads ||= isArguments(node.initializer)
  })
  return reads
}

export const mayBeGuard = (node: ts.FunctionLikeDeclaration): boolean => {
  const { type } = node
  if (type && (ts.isTypePredicateNode(type) || type.kind === SyntaxKind.BooleanKeyword)) return true
  const mayBeBoolean = !type || ts.isUnionTypeNode(type) || ts.isTypeReferenceNode(type) && !type.typeArguments
  return mayBeBoolean && readsAsArguments(node)
}
