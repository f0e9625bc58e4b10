import { remembering } from "../text/remembering.ts"
import { type Enums, type PrintFlag, printFlagsOf, type TypeFlag } from "./enums.ts"

// What a type is made of, in the same terms for the JavaScript API and the native one.

export type Eventually<A> = A | Promise<A>

interface Member {
  readonly name: string
  readonly escapedName: unknown
  readonly flags: number
}

/** A type of either API. */
export interface CheckerType {
  readonly flags: number
  readonly objectFlags?: number
  readonly elementFlags?: ReadonlyArray<number>
  getSymbol(): Eventually<Member | undefined>
}

type Type = CheckerType

interface CallSignature {
  readonly typeParameters?: ReadonlyArray<unknown> | undefined
  getParameters(): Eventually<ReadonlyArray<Member>>
}

/** Fields in the JavaScript API, and requests in the native one. */
export interface Links {
  readonly types: ReadonlyArray<Type>
  readonly target: Type
  readonly baseType: Type
  readonly checkType: Type
  readonly trueType: Type
  readonly falseType: Type
  readonly objectType: Type
  readonly indexType: Type
  readonly aliasSymbol: Member | undefined
  readonly aliasTypeArguments: ReadonlyArray<Type> | undefined
  readonly typeParameters: ReadonlyArray<Type> | undefined
}

export interface TypeSource {
  readonly enums: Enums
  readonly follow: <Name extends keyof Links>(type: never, link: Name) => Eventually<Links[Name]>
  readonly fileOf: (symbol: never) => string | undefined
  readonly checker: {
    isTypeAssignableTo(source: never, target: never): Eventually<boolean>
    isArrayType(type: never): Eventually<boolean>
    isTupleType(type: never): Eventually<boolean>
    getTypeArguments(type: never): Eventually<ReadonlyArray<Type>>
    getPropertiesOfType(type: never): Eventually<ReadonlyArray<Member>>
    getTypeOfSymbol(symbol: never): Eventually<Type | undefined>
    getDeclaredTypeOfSymbol(symbol: never): Eventually<Type>
    getBaseConstraintOfType(type: never): Eventually<Type | undefined>
    getSignaturesOfType(type: never, kind: number): Eventually<ReadonlyArray<CallSignature>>
    getReturnTypeOfSignature(signature: never): Eventually<Type | undefined>
    typeToTypeNode(type: never, at: undefined, flags: number): Eventually<object | undefined>
    typeToString(type: never, at: never, flags: number): Eventually<string>
  }
}

/** A conditional type may refer to itself without end. */
const deepestBranch = 8

/** An alias, a class or an interface, as it is declared. */
export interface Generic {
  readonly declared: Type
  readonly typeParameters: ReadonlyArray<Type>
}

/** `Effect<A, E, R>`: one with its type arguments. The names are for messages. */
export interface Instance extends Generic {
  readonly name: string
  readonly parameters: ReadonlyArray<string>
  readonly typeArguments: ReadonlyArray<Type>
}

/** What the checker calls the symbol of a type that has no name. */
const anonymous = ["__type", "__object", "__function", "__class"]

export const typeGraph = ({ checker, enums, fileOf, follow }: TypeSource) => {
  const { ElementFlags, NodeBuilderFlags, ObjectFlags, SignatureKind, SymbolFlags, TypeFlags } = enums
  const is = (type: Type, ...names: Array<TypeFlag>) => names.some((name) => type.flags & TypeFlags[name])
  const isObject = (type: Type, flag: number) => is(type, "Object") && !!(type.objectFlags! & flag)
  const link = <Name extends keyof Links>(type: Type, name: Name) => follow(type as never, name)
  // With TypeScript 7, each of these is a request to another process.
  const typeOf = remembering(async (symbol: Member) => (await checker.getTypeOfSymbol(symbol as never))!)
  const symbolsIn = remembering(async (type: Type) => checker.getPropertiesOfType(type as never))
  const fitsFrom = remembering((source: Type) =>
    remembering(async (target: Type) => checker.isTypeAssignableTo(source as never, target as never))
  )
  const namesOf = (types: ReadonlyArray<Type> = []) =>
    Promise.all(types.map(async (each) => (await each.getSymbol())?.name ?? ""))

  const listOf = async (type: Type) => {
    if (!isObject(type, ObjectFlags.Reference)) return undefined
    const [isArray, isTuple] = await Promise.all([
      checker.isArrayType(type as never),
      checker.isTupleType(type as never)
    ])
    if (!isArray && !isTuple) return undefined
    const { elementFlags = [] } = await link(type, "target")
    const isFixed = isTuple && elementFlags.every((each) => each === ElementFlags.Required)
    const isVariadic = isTuple && elementFlags.includes(ElementFlags.Variadic)
    return { isTuple, isFixed, isVariadic, elements: await checker.getTypeArguments(type as never) }
  }

  /** The `A` of `NoInfer<A>`. TypeScript's own is a substitution, and a library writes `[A][A extends any ? 0 : never]`. */
  const behindNoInfer = async (type: Type): Promise<Type | undefined> => {
    if (is(type, "Substitution")) return link(type, "baseType")
    if (!is(type, "IndexedAccess") || !is(await link(type, "indexType"), "Conditional")) return undefined
    const list = await listOf(await link(type, "objectType"))
    return list?.isFixed && list.elements.length === 1 ? list.elements[0] : undefined
  }

  const membersOf = async (type: Type): Promise<Array<Type>> => {
    const inner = await behindNoInfer(type)
    if (inner) return membersOf(inner)
    if (!is(type, "Union")) return is(type, "Never") ? [] : [type]
    return (await Promise.all((await link(type, "types")).map(membersOf))).flat()
  }

  const aliasOf = async (type: Type): Promise<Instance | undefined> => {
    const owner = is(type, "Object", "Union", "Intersection") ? await link(type, "aliasSymbol") : undefined
    const typeArguments = owner && await link(type, "aliasTypeArguments")
    if (!typeArguments?.length) return undefined
    const declared = await checker.getDeclaredTypeOfSymbol(owner as never)
    const typeParameters = await link(declared, "aliasTypeArguments") ?? []
    return { declared, typeParameters, name: owner!.name, parameters: await namesOf(typeParameters), typeArguments }
  }

  const instanceOf = async (type: Type): Promise<Instance | undefined> => {
    if (!isObject(type, ObjectFlags.Reference)) return undefined
    const declared = await link(type, "target")
    const typeParameters = await link(declared, "typeParameters") ?? []
    // After them comes the type of `this`.
    const typeArguments = (await checker.getTypeArguments(type as never)).slice(0, typeParameters.length)
    const name = (await declared.getSymbol())?.name ?? ""
    return { declared, typeParameters, name, parameters: await namesOf(typeParameters), typeArguments }
  }

  /** What a conditional type may come to. Any other type is its own only branch. */
  const branchesOf = async (type: Type, depth = 0): Promise<Array<Type>> => {
    if (!is(type, "Conditional") || depth === deepestBranch) return [type]
    const branches = await Promise.all([link(type, "trueType"), link(type, "falseType")])
    const members = (await Promise.all(branches.map(membersOf))).flat()
    return (await Promise.all(members.map((each) => branchesOf(each, depth + 1)))).flat()
  }

  /** Whether it is worked out from a type parameter, and so unknown until a call fills that in. */
  const isComputed = async (type: Type): Promise<boolean> => {
    if (is(type, "Intersection")) return (await Promise.all((await link(type, "types")).map(isComputed))).includes(true)
    // Any other mapped type is printed as the properties that it comes to.
    const node = isObject(type, ObjectFlags.Mapped) &&
      await checker.typeToTypeNode(type as never, undefined, NodeBuilderFlags.InTypeAlias)
    return is(type, "Conditional", "IndexedAccess", "Index", "StringMapping") ||
      !!node && "typeParameter" in node && !!node.typeParameter
  }

  return {
    enums,
    is,
    membersOf,
    aliasOf,
    instanceOf,
    isComputed,
    listOf,
    /** Nothing for a type that is printed with all its members. */
    typeArgumentsIfNamed: async (type: Type): Promise<ReadonlyArray<Type> | undefined> => {
      if (await link(type, "aliasSymbol")) return await link(type, "aliasTypeArguments") ?? []
      if (isObject(type, ObjectFlags.Reference)) return (await instanceOf(type))!.typeArguments
      const isAnonymous = !is(type, "Object") || anonymous.includes((await type.getSymbol())?.name ?? "__type")
      return isAnonymous ? undefined : []
    },
    branchesOf: (type: Type) => branchesOf(type),
    conditionOf: async (type: Type) => is(type, "Conditional") ? link(type, "checkType") : undefined,
    partsOf: async (type: Type) => is(type, "Intersection") ? link(type, "types") : [type],
    fits: (source: Type, target: Type) => fitsFrom(source)(target),
    isObjectLiteral: async (type: Type) =>
      is(type, "Object") && !!(((await type.getSymbol())?.flags ?? 0) & SymbolFlags.ObjectLiteral),
    isInstance: (type: Type) => isObject(type, ObjectFlags.Reference | ObjectFlags.Class | ObjectFlags.Interface),
    constraintOf: (type: Type) => checker.getBaseConstraintOfType(type as never),
    print: (type: Type, at: object, flags: ReadonlyArray<PrintFlag>) =>
      checker.typeToString(type as never, at as never, printFlagsOf(enums, flags)),

    /** Whether it has a name that the project declares, and not a package or the standard library. */
    isOwn: async (type: Type): Promise<boolean> => {
      const symbol = await link(type, "aliasSymbol") ?? await type.getSymbol()
      const file = symbol && !anonymous.includes(symbol.name) && !is(type, "TypeParameter") && fileOf(symbol as never)
      return !!file && !/\/node_modules\/|\/lib\.[\w.]+\.d\.ts$/.test(file)
    },

    propertiesOf: async (type: Type) =>
      (await symbolsIn(type)).map((symbol) => ({
        key: symbol.escapedName,
        name: symbol.name,
        isOptional: !!(symbol.flags & SymbolFlags.Optional),
        type: () => typeOf(symbol)
      })),

    signaturesOf: async (type: Type) =>
      Promise.all((await checker.getSignaturesOfType(type as never, SignatureKind.Call)).map(async (signature) => ({
        isGeneric: !!signature.typeParameters?.length,
        parameters: (await signature.getParameters()).map((symbol) => ({
          name: symbol.name,
          type: () => typeOf(symbol)
        })),
        result: async () => (await checker.getReturnTypeOfSignature(signature as never))!
      })))
  }
}

export type TypeGraph = ReturnType<typeof typeGraph>
