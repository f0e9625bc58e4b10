import type { ts } from "ts-morph"
import { characterAt } from "../../text/edit.ts"
import { nodeAt } from "../../text/node-at.ts"
import { inFull, printFlagsOf } from "../enums.ts"
import { answerer, type SyntaxNode, withExtensions } from "../queries.ts"
import { typeGraph } from "../type-graph.ts"
import { guardingDepth, type Library } from "./host.ts"

/** Not public: `internals.ts` tries it. */
export const isErrorType = (type: ts.Type): boolean =>
  "intrinsicName" in type && ["error", "unresolved"].includes(type.intrinsicName as string)

/** Not public: the last argument has declarations emitted in a project that emits none. */
interface ForcedEmit {
  emit(...args: [...Parameters<ts.Program["emit"]>, forceDeclarations: boolean]): ts.EmitResult
}

export const typeReader = ({ ts }: Library, program: ts.Program, treeOf: (file: string) => ts.SourceFile) => {
  const checker = program.getTypeChecker()
  const tree = (file: string) => treeOf(file) as SyntaxNode
  const nameIn = (file: string, start: number) => nodeAt<ts.Node>(treeOf(file), characterAt(start))
  const behindImports = (symbol: ts.Symbol | undefined) =>
    symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
  // Asked for the member of a namespace, the checker would work out its type along the way.
  const symbolOf = (node: ts.Node) => {
    const { parent } = node
    const owner = ts.isPropertyAccessExpression(parent) && parent.name === node
      ? behindImports(checker.getSymbolAtLocation(parent.expression))
      : undefined
    return owner && owner.flags & ts.SymbolFlags.Module
      ? checker.tryGetMemberInModuleExports(node.getText(), owner)
      : checker.getSymbolAtLocation(node)
  }
  // `signatureToString` prints `Gauge<A>.Reader` for a name in a namespace, and in 5.3 it ignores the flags.
  const printer = ts.createPrinter({ removeComments: true, omitTrailingSemicolon: true })
  const flags = printFlagsOf(ts, inFull) | ts.NodeBuilderFlags.IgnoreErrors
  const print = (signature: ts.Signature, at: ts.Node | undefined) => {
    const node = checker.signatureToSignatureDeclaration(signature, ts.SyntaxKind.CallSignature, at, flags)!
    return printer.printNode(ts.EmitHint.Unspecified, node, at?.getSourceFile() as ts.SourceFile)
  }
  // The checker works out the branches of a conditional type when it prints them, and has no other way to ask for them.
  const branchOf = (type: ts.ConditionalType, branch: "trueType" | "falseType") => {
    if (!type.resolvedTrueType || !type.resolvedFalseType) {
      checker.typeToTypeNode(type, undefined, ts.NodeBuilderFlags.InTypeAlias | ts.NodeBuilderFlags.IgnoreErrors)
    }
    return (branch === "trueType" ? type.resolvedTrueType : type.resolvedFalseType) ?? checker.getAnyType()
  }
  return answerer<ts.Type, ts.Signature>({
    checker,
    graph: typeGraph({
      checker,
      enums: ts,
      follow: (type, link) =>
        (link === "trueType" || link === "falseType" ? branchOf(type, link) : type[link]) as never,
      fileOf: ({ declarations }: ts.Symbol) => declarations?.[0]?.getSourceFile().fileName
    }),
    tree,
    typeAt: (file, position) => guardingDepth(file, () => checker.getTypeAtLocation(nameIn(file, position))),
    symbolAt: (file, position) => {
      const named = symbolOf(nameIn(file, position))
      const symbol = behindImports(named)
      return symbol &&
        {
          name: symbol.name,
          flags: symbol.flags,
          file: (symbol.valueDeclaration ?? symbol.declarations?.[0])?.getSourceFile().fileName,
          declaredType: () => checker.getDeclaredTypeOfSymbol(symbol)
        }
    },
    isErrorType,
    print: (signature, at) => withExtensions(print(signature, at as ts.Node | undefined)),
    declarationOf: (signature) => signature.declaration as SyntaxNode | undefined,
    emit: (file) => {
      const outputs = new Map<string, { readonly text: string }>()
      const write = (path: string, text: string) => void outputs.set(path, { text })
      guardingDepth(file, () => (program as ForcedEmit).emit(treeOf(file), write, undefined, true, undefined, true))
      return outputs
    }
  })
}
