// The values of the compiler's enums differ between versions, so each is read from the compiler at hand.

type Enum<Name extends string> = Readonly<Record<Name, number>>

export type TypeFlag = "Union" | "Intersection" | "Object" | "TypeParameter" | "Substitution" | Simple | Computed

type Simple =
  | "Any"
  | "Never"
  | "Unknown"
  | "Undefined"
  | "Null"
  | "Void"
  | "StringLiteral"
  | "NumberLiteral"
  | "BooleanLiteral"
  | "TemplateLiteral"
  | "UniqueESSymbol"

type Computed = "Conditional" | "IndexedAccess" | "Index" | "StringMapping"

export type PrintFlag = "NoTruncation" | "GenerateNamesForShadowedTypeParams" | "InTypeAlias"

export interface Enums {
  readonly TypeFlags: Enum<TypeFlag>
  readonly ObjectFlags: Enum<"Reference" | "Class" | "Interface" | "Mapped">
  readonly SymbolFlags: Enum<"ObjectLiteral" | "Optional" | "ValueModule" | "NamespaceModule">
  readonly ElementFlags: Enum<"Required" | "Variadic">
  readonly SignatureKind: Enum<"Call">
  /** The type-format flags, which not every version exports, are defined by these. */
  readonly NodeBuilderFlags: Enum<PrintFlag>
}

export const printFlagsOf = ({ NodeBuilderFlags }: Enums, names: ReadonlyArray<PrintFlag>): number =>
  names.reduce((flags, name) => flags | NodeBuilderFlags[name], 0)

/** A printed type parameter must not capture a name in scope. */
export const inFull: ReadonlyArray<PrintFlag> = ["NoTruncation", "GenerateNamesForShadowedTypeParams"]
