import type { Anchor, Inquiry } from "../probe/inquiry.ts"
import { primitive, relate, type Relation, someFits } from "../probe/relate.ts"
import { fillerFor } from "../types/instances.ts"
import type { Signature } from "../types/signature.ts"
import { keyword, leaf, type Type } from "../types/type.ts"

// What the values of a type can be at run time.

export const primitiveKinds = ["string", "number", "bigint", "boolean", "symbol", "null", "undefined"] as const

/** What `typeof`, `=== null` and `Array.isArray` tell apart. An `object` is none of the others. */
const valueKinds = [...primitiveKinds, "array", "function", "object"] as const

export type ValueKind = typeof valueKinds[number]

export interface Kinds {
  /** Types are structural, so a class with the right static members is a `User`, and so is such an array. */
  readonly possible: ReadonlyArray<ValueKind>
  /** Without the arrays and functions that somebody would have to dress up for the purpose. */
  readonly plausible: ReadonlyArray<ValueKind>
}

/** Holds if each member of the type has a key that only its library supplies: a symbol of its own, or `~effect/Option`. */
export const isBranded = (type: string): Relation => [
  `(${type}) extends infer _Member ? _Member extends unknown ? [globalThis.Exclude<` +
  "globalThis.Extract<keyof _Member, symbol | `~${string}`>, " +
  "globalThis.Extract<SymbolConstructor[keyof SymbolConstructor], symbol>" +
  ">] extends [never] ? 1 : never : never : never",
  "never"
]

const anyFunction = "((...args: never) => unknown) | (abstract new (...args: never) => unknown)"

const anyKind: Kinds = { possible: valueKinds, plausible: valueKinds }

/** `type` may use the type parameters of the signature. */
export function* kindsOf(at: Anchor, signature: Signature, type: Type): Inquiry<Kinds> {
  // `Readonly<any>` is an object type, although `Readonly<A>` is a string where `A` is one.
  const given = [keyword("any"), leaf("literal", `(${primitive})`)]
    .map((free) => `(${fillerFor(signature, free)(type).text})`)
  const admitted = Object.fromEntries(primitiveKinds.map((kind) => [
    kind,
    someFits(`_Given | (${kind} extends _Given ? ${kind} : never)`, kind === "undefined" ? "void" : kind)
  ])) as Record<typeof primitiveKinds[number], Relation>
  const is = yield* relate(
    at,
    `type _Given = ${given.join(" | ")}; type _Objects = globalThis.Exclude<_Given, ${primitive} | void>; ` +
      `type _Others = globalThis.Exclude<_Objects, readonly unknown[] | ${anyFunction}>; {`,
    {
      ...admitted,
      anything: ["unknown", "_Given"],
      array: someFits("_Objects", "readonly unknown[]"),
      function: someFits("_Objects", anyFunction),
      onlyThese: ["_Others", "never"],
      takesArray: ["never[]", "_Others"],
      takesFunction: ["() => never", "_Others"],
      // A service class is an `Effect`.
      branded: isBranded("_Others")
    }
  )
  if (!is || is.anything) return anyKind
  const object = !is.onlyThese
  const where = (holds: Partial<Record<ValueKind, boolean>>) =>
    valueKinds.filter((kind) => kind === "object" ? object : is[kind] || object && holds[kind])
  return {
    possible: where({ array: true, function: true }),
    plausible: where({ array: is.takesArray, function: is.takesFunction || is.branded })
  }
}
