import type { Dispatch } from "../dispatch/code/dispatch.ts"
import type { ModuleGraph } from "../modules/graph.ts"
import type { Suppression } from "../syntax/suppressions.ts"
import type { Edit, Span } from "../text/edit.ts"
import type { Signature, TypeParameter } from "../types/signature.ts"
import type { DataLast } from "../types/styles.ts"
import type { Type } from "../types/type.ts"
import type { CommentPlace, IgnoreComment } from "./directives.ts"
import type { LintComment } from "./lint-comments.ts"
import type { Origins } from "./origins.ts"

/** A call that may be to `dual`, as far as syntax can tell. */
export interface Call {
  readonly file: string
  /** The whole text of the file. */
  readonly text: string
  /** The const, field or function that it is known by. */
  readonly name: string
  /** The top-level declaration that it is part of, through which other files reach it. */
  readonly outerName: string
  readonly span: Span
  /** The statement or member around the call. */
  readonly statement: Span
  /** The outermost declaration around the call, short of a namespace or a class, with the comments above it. */
  readonly extent: Span
  /** Whether only the names of the file's top level are in scope at the call. */
  readonly isTopLevel: boolean
  /** The type parameters of the functions and classes around it. */
  readonly outerTypeParameters: ReadonlyArray<string>
  readonly callee: Callee
  readonly typeArguments: TypeArguments | undefined
  readonly dispatch: Dispatch
  readonly body: Body
  readonly declaration: Declaration
  readonly list: ArgumentList
  readonly ignoreComments: ReadonlyArray<IgnoreComment>
  readonly commentPlace: CommentPlace
  /** Those of the whole file. */
  readonly lintComments: ReadonlyArray<LintComment>
  /** Which comment, if any, hides the compiler's errors here. */
  readonly suppression: "line" | "file" | undefined
  readonly suppressionsInBody: ReadonlyArray<Suppression>
  /** The imported and global names that the site's types rest on. */
  readonly references: ReadonlyArray<Reference>
  readonly origins: Origins
}

/** A call that the compiler has confirmed to be to `dual`, with its types worked out. */
export interface Site extends Call {
  /** That of its project. */
  readonly graph: ModuleGraph
  /** A type, in scope at the call, that stands for the declared type. Absent where it has no name. */
  readonly declaredName: Type | undefined
  /** Where nothing is declared, these are the overloads that the body implies, and `isDeclared` is false. */
  readonly overloads: Overloads
  readonly isDeclared: boolean
  /** The signatures of the `Impl` type argument, at a call that has one. */
  readonly impl: ReadonlyArray<Signature>
  /** The signatures of a body that is not a function literal. None, if it is `any`. */
  readonly bodySignatures: ReadonlyArray<Signature> | undefined
  /** A name that the compiler could not resolve, and so takes for `any`. */
  readonly unresolved: Reference | undefined
  /** Whether it has type arguments that check nothing, as `<any, any>`. Its `typeArguments` are then absent. */
  readonly hasEmptyTypeArguments?: boolean
  /** Only the tests of the shortcuts set this. */
  readonly distrustsFingerprints?: boolean
  /** For a const without a type: `typeof Public.f`, where its file can name a public copy that has the overloads. */
  readonly publicType?: { readonly type: Type; readonly overloads: Overloads }
}

export interface Overloads {
  readonly dataFirst: ReadonlyArray<Signature>
  readonly dataLast: ReadonlyArray<DataLast>
  /** Signatures that serve both styles through a conditional result. Their branches are among the overloads above. */
  readonly either: ReadonlyArray<Signature>
  /** The signatures as they are declared, the data-last ones first. */
  readonly written: ReadonlyArray<Signature>
  /** The same in the order in which a call tries them. Absent where they are not declared yet. */
  readonly inOrder?: ReadonlyArray<Signature> | undefined
}

export interface Callee extends Span {
  /** The last name in it: `dual` in `Function.dual`. */
  readonly name: string
  /** Calls of one binding share the position of the first, so that the compiler is asked once. */
  readonly namePosition: number
  /** Whether it is spelled `dual`, here or where it is imported. */
  readonly isDualByName: boolean
  /** The module that it is imported from. */
  readonly from: string | undefined
}

export interface Reference {
  readonly name: string
  readonly isType: boolean
  /** How many type arguments it is given. */
  readonly arity: number
  /** Whether the name itself resolves, and some part of its type does not. */
  readonly isDeep?: boolean
  readonly position: number
  readonly from: string | undefined
}

/** A type in the source. Its signatures are known where they are written out in this file. */
export interface WrittenType extends Span {
  readonly type: Type
  readonly signatures?: ReadonlyArray<Signature> | undefined
}

export interface TypeArguments {
  readonly dataLast: WrittenType
  readonly dataFirst: WrittenType
  /** Whether there are more than these two, or comments among them. */
  readonly hasExtras: boolean
}

/** Who would notice if the type of the call changed: nobody outside the site, its file, or any importer. */
export type Reach = "site" | "file" | "project"

export interface Declaration {
  /** Absent where only the checker knows what the context expects. */
  readonly type: WrittenType | undefined
  readonly name: Type | undefined
  readonly reach: Reach
  /** Where an annotation would go, for a const that has none. */
  readonly annotateAt: number | undefined
  /** Where the name of the const ends, if the call is all of its value. */
  readonly nameEnd: number | undefined
}

export interface Body extends Span {
  /** The body's name, where `typeof` can refer to it. */
  readonly name: string | undefined
  readonly literal: FunctionLiteral | undefined
  /** Absent where it is out of sight, and only its signature is known. */
  readonly code: Code | undefined
  /** Whether a cast or an `any` in it may let the compiler accept what is not true. */
  readonly hasCast: boolean
  /** Whether the whole of it is cast, so that its code and its type need have nothing to do with each other. */
  readonly isCast: boolean
  /** The types that its results are cast to, or by way of. Only `any`, `never` and `unknown` let anything pass. */
  readonly resultCasts: ReadonlyArray<Type>
  /** Whether one of its results is plainly `undefined` or `null`. */
  readonly returnsNothing: boolean
  /** The names of types in its code that could stand for `any`. */
  readonly typeNames: ReadonlyArray<string>
  readonly hasComment: boolean
  readonly wrapsBareFunction: boolean
  /** Where each key starts that it passes to `has`, `get` or the like, with a position in the name of that method. */
  readonly lookups: ReadonlyMap<number, number>
  /** Where the compiler would report that a callback in it has the wrong result. */
  readonly callbacks: ReadonlyArray<number>
  /** A position in the last name of each function that it calls. */
  readonly callees: ReadonlyArray<number>
  /** The name of each property that it reads or writes. */
  readonly properties: ReadonlySet<string>
}

/** The function that is written for a body: in its place, inside a wrapper such as `Effect.fn`, or under its name. */
export interface Code extends Span {
  readonly literal: FunctionLiteral
  readonly isWrapped: boolean
  /** What turns a function declaration into an expression. */
  readonly edits: ReadonlyArray<Edit>
  readonly usesThis: boolean
  /** The places of the parameters that it reads. */
  readonly usedParameters: ReadonlySet<number>
  readonly kindTests: ReadonlyArray<KindTest>
}

/** A place where the code asks what kind of value an argument is, or something that it has got from one. */
export interface KindTest {
  /** The places of the parameters that the value comes from. */
  readonly parameters: ReadonlySet<number>
  /** Whether the value is the parameter itself. */
  readonly isDirect: boolean
  /** Whether it only asks if the value is there: `x === undefined`, or `if (x)`. */
  readonly isOfPresence: boolean
  /** For a call, a position in the name of its callee. It is a test only if that is a type guard. */
  readonly callee: number | undefined
}

export interface FunctionLiteral {
  /** From the type parameters to the return type. */
  readonly head: Span
  /** Whether the head can be replaced by its bare parameters without losing anything but `lastUses`. */
  readonly canBeBare: boolean
  /** The imports and declarations that nothing but the annotations of bodies uses. */
  readonly lastUses: ReadonlyArray<string>
  /** Where its code, and the defaults of its parameters, name its type parameters. */
  readonly typeParameterUses: ReadonlyArray<Span & { readonly name: string }>
  /** Whether each result is a literal, a parameter or the like. `self[n]` is not, and may hide an `undefined`. */
  readonly returnsPlainly: boolean
  readonly hasBlock: boolean
  readonly typeParameters: ReadonlyArray<TypeParameter>
  readonly thisType: Type | undefined
  readonly parameters: ReadonlyArray<BodyParameter>
  readonly result: Annotation | undefined
  /** For an arrow function: where its `=>` ends, and what follows. */
  readonly arrow:
    | { readonly end: number; readonly value: Span; readonly kind: "bracketed" | "function" | "expression" }
    | undefined
}

export interface BodyParameter {
  /** Absent for a destructuring pattern. */
  readonly name: string | undefined
  /** The parameter without its annotation. */
  readonly bare: string
  readonly hasDefault: boolean
  readonly optional: boolean
  readonly rest: boolean
  readonly annotation: Annotation | undefined
}

/** The span runs from the colon, or the `?` before it, to the end of the type. */
export interface Annotation extends Span {
  readonly type: Type
  /** Whether a comment, or the last use of a name, would go with it. */
  readonly isNeeded: boolean
}

export interface ArgumentList {
  /** Where its opening parenthesis stands. */
  readonly open: number
  /** Whether its lines may be broken and indented anew: no comment between arguments, no text that spans lines. */
  readonly canReflow: boolean
}

/** `export const f: T = internal.f`: a site's type, declared a second time. */
export interface Redeclaration {
  readonly file: string
  readonly name: string
  readonly nameSpan: Span
  readonly type: WrittenType
  /** The `internal.f`. */
  readonly target: Span & { readonly text: string; readonly namePosition: number }
  readonly ignoreComments: ReadonlyArray<IgnoreComment>
  readonly commentPlace: CommentPlace
  readonly origins: Origins
  /** The overloads with a fix made, while that fix is tried. */
  readonly overloads?: Overloads
}
