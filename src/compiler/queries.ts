import type { Span } from "../text/edit.ts"
import { nodeAt } from "../text/node-at.ts"
import { remembering } from "../text/remembering.ts"
import type { Facts, PrintedDifference } from "../types/difference.ts"
import { differ } from "./differences.ts"
import { inFull } from "./enums.ts"
import { describer } from "./relations.ts"
import { sprawlFinder } from "./sprawl.ts"
import { type CheckerType, type Eventually, type TypeGraph } from "./type-graph.ts"

/** What each kind of query answers. None of them makes the compiler check a whole file. */
export interface Answers {
  /** The signatures of the function named here, and the name and the file of their declaration. */
  callee: {
    readonly signatures: ReadonlyArray<string>
    readonly declaredAs: string | undefined
    readonly declaredIn: string
  }
  /** Whether the name has a type, as against the `any` that stands in for an error. */
  isResolved: boolean
  /** Where the value or type named here is declared, behind all imports. */
  definition: { readonly file: string; readonly name: string } | undefined
  /** The type of a type node or an expression, printed with the names that are in scope there. */
  type: PrintedType
  /** The type that the surroundings of an expression expect. */
  context: PrintedType
  /** The same, with the file in which each of its signatures is written. */
  callback: PrintedType & { readonly declaredIn: ReadonlyArray<string> }
  /** Whether a signature of the type node has a parameter that takes `void`, and so may be left out. */
  takesVoid: boolean
  /** Of an expression whose type is a tuple: where its first element does not fit each of the others. */
  differences: ReadonlyArray<ReadonlyArray<PrintedDifference>>
  /** The members of an expression's type, with an alias printed as what it stands for. */
  members: ReadonlyArray<string>
  /** Of an expression whose type is a tuple: what is known of each element. */
  facts: ReadonlyArray<Facts>
  /** The file's declaration file, whether or not the project emits any. Nothing if the compiler cannot emit in memory. */
  declarations: string | undefined
}

export interface PrintedType {
  /** Only for a type without signatures. */
  readonly text: string | undefined
  readonly isNullable: boolean
  readonly signatures: ReadonlyArray<{ readonly text: string; readonly curried: string | undefined }>
}

export interface Query<Kind extends keyof Answers = keyof Answers> {
  readonly kind: Kind
  readonly file: string
  /** For `callee`, `isResolved` and `definition`, its start lies in a name. For the others, it is a node's span. */
  readonly span: Span
}

export interface SyntaxNode {
  readonly pos: number
  readonly end: number
  readonly parent?: SyntaxNode
  readonly fileName?: string
  readonly name?: { readonly text?: string }
  forEachChild<A>(visit: (child: SyntaxNode) => A, visitList: (children: ReadonlyArray<SyntaxNode>) => A): A | undefined
}

interface NamedSymbol<Type> {
  readonly name: string
  readonly flags: number
  /** Where it is declared. A value goes before a type of the same name. */
  readonly file: string | undefined
  readonly declaredType: () => Eventually<Type>
}

/** The part of a type checker that the JavaScript API and the native one can both supply. */
export interface TypeReader<Type extends CheckerType, Signature> {
  readonly graph: TypeGraph
  readonly checker: {
    getTypeAtLocation(node: never): Eventually<Type | undefined>
    getContextualType(node: never): Eventually<Type | undefined>
    getNonNullableType(type: Type): Eventually<Type | undefined>
    getSignaturesOfType(type: Type, kind: number): Eventually<ReadonlyArray<Signature>>
    getReturnTypeOfSignature(signature: Signature): Eventually<Type | undefined>
    typeToString(type: Type): Eventually<string>
  }
  readonly tree: (file: string) => Eventually<SyntaxNode | undefined>
  readonly typeAt: (file: string, position: number) => Eventually<Type | undefined>
  /** The symbol named here, behind all imports. */
  readonly symbolAt: (file: string, position: number) => Eventually<NamedSymbol<Type> | undefined>
  /** Whether it is the `any` that stands in for an error. */
  readonly isErrorType: (type: Type) => Eventually<boolean>
  readonly print: (signature: Signature, at: SyntaxNode | undefined) => Eventually<string>
  readonly declarationOf: (signature: Signature) => Eventually<SyntaxNode | undefined>
  /** The files that emitting the declarations of one would write, by their paths. */
  readonly emit: (file: string) => Eventually<ReadonlyMap<string, { readonly text: string }> | undefined>
}

/** TypeScript 5 leaves the extension off a path that it prints, and then cannot resolve that path in a probe. */
export const withExtensions = (printed: string): string =>
  printed.replace(/(?<=import\("(?:\w:)?\/[^"]*)(?<!\.[mc]?[jt]sx?)"/g, ".js\"")

/** A name and the type reference around it have one span, and only the reference has a type in every version. */
const withItsWrapper = (node: SyntaxNode): SyntaxNode =>
  node.parent?.pos === node.pos && node.parent.end === node.end ? node.parent : node

const ownerName = (node: SyntaxNode | undefined): string | undefined =>
  node && (node.name?.text ?? ownerName(node.parent))

const fileOf = (node: SyntaxNode | undefined): string => node ? node.fileName ?? fileOf(node.parent) : ""

export const answerer = <Type extends CheckerType, Signature>(reader: TypeReader<Type, Signature>) => {
  const { checker, graph } = reader
  const { SignatureKind, SymbolFlags } = graph.enums
  const isSprawling = sprawlFinder(graph)
  const isRealType = async (type: Type | undefined) => !!type && !await reader.isErrorType(type)
  const signaturesOf = async (type: Type | undefined) =>
    type ? checker.getSignaturesOfType(type, SignatureKind.Call) : []

  const describeCallee = remembering(async (type: Type | undefined): Promise<Answers["callee"]> => {
    const signatures = await signaturesOf(type)
    const declaration = signatures[0] && await reader.declarationOf(signatures[0])
    return {
      signatures: await Promise.all(signatures.map(async (signature) => reader.print(signature, undefined))),
      declaredAs: ownerName(declaration),
      declaredIn: fileOf(declaration)
    }
  })

  const printType = async (type: Type | undefined, at: SyntaxNode): Promise<PrintedType> => {
    const present = type && await checker.getNonNullableType(type)
    const signatures = await Promise.all((await signaturesOf(present)).map(async (signature) => {
      const result = await checker.getReturnTypeOfSignature(signature)
      if (result && await isSprawling(result)) return { text: "(...args: any[]): unknown", curried: undefined }
      const curried = (await signaturesOf(result)).at(-1)
      return { text: await reader.print(signature, at), curried: curried && await reader.print(curried, at) }
    }))
    const text = type && signatures.length === 0 ? await checker.typeToString(type) : undefined
    return { text, isNullable: present !== type, signatures }
  }

  const elementsAt = async (node: SyntaxNode): Promise<ReadonlyArray<CheckerType>> => {
    const tuple = await checker.getTypeAtLocation(node as never)
    return (tuple && await graph.listOf(tuple))?.elements ?? []
  }

  const printerAt = (node: SyntaxNode) =>
    remembering(async (type: CheckerType) => {
      const short = await graph.print(type, node, ["GenerateNamesForShadowedTypeParams"])
      const isCut = short.includes("...") && !await isSprawling(type)
      return withExtensions(isCut ? await graph.print(type, node, inFull) : short)
    })

  const differencesAt = async (node: SyntaxNode): Promise<Answers["differences"]> => {
    const [source, ...targets] = await elementsAt(node)
    const compare = differ(graph, printerAt(node))
    return Promise.all(targets.map((target) => compare(source!, target)))
  }

  const membersAt = async (node: SyntaxNode): Promise<Answers["members"]> => {
    const type = await checker.getTypeAtLocation(node as never)
    return Promise.all((type ? await graph.membersOf(type) : []).map(async (member) => {
      // An object may be of any size, and is no use once it is cut short. Names are not kept apart, as TypeScript 7.1 then
      // panics over some mapped types, such as that of `Pick`.
      const uncut = graph.is(member, "Conditional") ? ["NoTruncation"] as const : []
      return withExtensions(await graph.print(member, node, ["InTypeAlias", ...uncut]))
    }))
  }

  const factsAt = async (node: SyntaxNode): Promise<Answers["facts"]> =>
    Promise.all((await elementsAt(node)).map(describer(graph, printerAt(node)).factsOf))

  const takesVoid = async (type: Type | undefined): Promise<boolean> => {
    const parameters = (type ? await graph.signaturesOf(type) : []).flatMap((each) => each.parameters)
    const members = await Promise.all(parameters.map(async (each) => graph.membersOf(await each.type())))
    return members.flat().some((each) => graph.is(each, "Void"))
  }

  const isResolved = async (file: string, position: number): Promise<boolean> => {
    if (await isRealType(await reader.typeAt(file, position))) return true
    // After `import { Array } from "effect"`, the name in `Array<A>` is found to be the module, which is no type.
    // And TypeScript 7.0 has no type at all for the name in a type reference.
    const symbol = await reader.symbolAt(file, position)
    return !!symbol &&
      ((symbol.flags & (SymbolFlags.ValueModule | SymbolFlags.NamespaceModule)) !== 0 ||
        await isRealType(await symbol.declaredType()))
  }

  return async ({ file, kind, span }: Query): Promise<Answers[keyof Answers]> => {
    if (kind === "isResolved") return isResolved(file, span.start)
    if (kind === "declarations") {
      const outputs = await reader.emit(file)
      return outputs && ([...outputs].find(([path]) => !path.endsWith(".map"))?.[1].text ?? "")
    }
    if (kind === "callee") return describeCallee(await reader.typeAt(file, span.start))
    if (kind === "definition") {
      const symbol = await reader.symbolAt(file, span.start)
      return symbol?.file === undefined ? undefined : { file: symbol.file, name: symbol.name }
    }
    const innermost = nodeAt((await reader.tree(file))!, span)
    if (kind === "differences") return differencesAt(innermost)
    if (kind === "members") return membersAt(innermost)
    if (kind === "facts") return factsAt(innermost)
    const node = withItsWrapper(innermost) as never
    if (kind === "takesVoid") return takesVoid(await checker.getTypeAtLocation(node))
    const type = await (kind === "type" ? checker.getTypeAtLocation(node) : checker.getContextualType(node))
    const printed = await printType(type, node)
    if (kind !== "callback") return printed
    const signatures = await signaturesOf(type && await checker.getNonNullableType(type))
    const declarations = await Promise.all(signatures.map(async (each) => reader.declarationOf(each)))
    return { ...printed, declaredIn: declarations.map(fileOf) }
  }
}
