import type { Anchor, Inquiry } from "../probe/inquiry.ts"
import { primitive, relate, type Relation, someFits } from "../probe/relate.ts"
import { fillerFor } from "../types/instances.ts"
import type { Signature } from "../types/signature.ts"
import { hasToken, isKeyword, keyword, type Type } from "../types/type.ts"
import type { Guard } from "./code/dispatch.ts"

// What one test of a predicate gives for the values of a type.

/**
 * - `some`: it is true for some values, and `both`: it is also false for some.
 * - `few`, `most`: a guard, and its negation, on a type that may be anything.
 * - `sometimes`, `not-always`: a part of it is true, or false, for some values, and decides the whole for those.
 */
export type Truth =
  | "all"
  | "most"
  | "both"
  | "some"
  | "sometimes"
  | "not-always"
  | "few"
  | "none"
  | "throws"
  | "unknown"

/** Whether any of the values that `union` lists fits `_Given`. */
const admitsOneOf = (union: string) => someFits(union, "_Given")

function* truthiness(site: Anchor, given: string): Inquiry<Truth> {
  const falsy = `0 | "" | false | null | undefined`
  const is = yield* relate(site, `type _Given = ${given}; {`, {
    neverFalsy: ["_Given", "object"],
    // Without `strictNullChecks`, `undefined` fits every type.
    lax: ["undefined", "object"],
    alwaysFalsy: ["_Given", falsy],
    sometimesFalsy: admitsOneOf(`(${falsy})`),
    bigint: ["bigint", "_Given"]
  })
  if (!is || is.lax) return "unknown"
  if (is.alwaysFalsy) return "none"
  if (is.neverFalsy) return "all"
  return is.sometimesFalsy || is.bigint ? "both" : "unknown"
}

function* presence(site: Anchor, key: string, given: string): Inquiry<Truth> {
  const is = yield* relate(
    site,
    `type _Given = ${given}; { const _has = { [${key}]: 0 }; type _Key = keyof typeof _has`,
    {
      anyKey: ["{}", "{ [_ in _Key]: unknown }"],
      object: [`globalThis.Extract<_Given, ${primitive}>`, "never"],
      anything: ["unknown", "_Given"],
      required: ["_Given", "{ [_ in _Key]: unknown }"]
    }
  )
  if (!is) return "unknown"
  if (!is.object || is.anything) return "throws"
  // A key that an object's type does not have may be there at run time: a brand is often kept out of the types.
  return is.required && !is.anyKey ? "all" : "unknown"
}

/** For a comparison of the value, or of one of its properties, with a string. */
function* equality(site: Anchor, { code: [, text], property }: Guard, given: string): Inquiry<Truth> {
  const key = JSON.stringify(property?.name)
  // An object may have a property that its type does not show.
  const compared = property
    ? `_Given extends infer M ? M extends unknown ? ${key} extends keyof M ? M[${key}] : ` +
      `M extends ${primitive} ? undefined : unknown : never : never`
    : "_Given"
  // A template turns the member of an enum into its value.
  const texts = "`${globalThis.Extract<_Compared, string>}`"
  const is = yield* relate(site, `type _Given = ${given}; type _Compared = ${compared}; type _Texts = ${texts}; {`, {
    lax: ["undefined", "object"],
    anyValue: ["unknown", "_Given"],
    mayBeNullish: admitsOneOf("(null | undefined)"),
    anyCompared: ["unknown", "_Compared"],
    noText: ["_Texts", "never"],
    anyText: ["{}", "{ [_ in _Texts]: 0 }"],
    mayMatch: [text, "_Texts"],
    always: ["[_Compared, _Texts]", `[string, ${text}]`]
  })
  if (!is || is.lax) return "unknown"
  if (property && !property.isOptional && is.mayBeNullish) return "throws"
  if (is.anyCompared) return is.anyValue ? "few" : "unknown"
  if (is.noText) return "none"
  // The `name` of an error is a `string`, and yet always the same.
  if (is.anyText) return is.mayMatch && !property ? "both" : "unknown"
  return is.always ? "all" : is.mayMatch ? "both" : "none"
}

const requiredKeysOf = (type: string) =>
  `keyof { [K in keyof ${type} as {} extends globalThis.Pick<${type}, K> ? never : K]: 0 }`

/**
 * Holds if no value has both types. Not to be assignable proves nothing: an interface is no `Record<string, unknown>`.
 * But a value is taken to have no required key that its type does not show.
 */
const cannotOverlap: Relation = [
  "_Given extends infer M ? M extends unknown ? _Guarded extends infer G ? G extends unknown ? " +
  `[M & G] extends [never] ? never : M extends ${primitive} ? never : G extends ${primitive} ? never : ` +
  `G extends (...args: never) => unknown ? never : ${requiredKeysOf("G")} extends keyof M ? 1 : never ` +
  ": never : never : never : never",
  "never"
]

/** Holds for an interface of plain data under a guard for records. One with a method may be of a class, or an array. */
const isPlainRecord: Relation = [
  "_Given extends infer M ? M extends object ? M extends globalThis.Function ? 0 : " +
  `[globalThis.Extract<M[${
    requiredKeysOf("M")
  } & keyof M], globalThis.Function>, { [K in keyof M]: M[K] }, { [K in keyof M]: M[K] }] ` +
  "extends [never, M, _Guarded] ? 1 : 0 : 0 : never",
  "1"
]

/** Lets the compiler narrow an `unknown` by the guard, and relates what comes out to the argument's type. */
function* narrowing(site: Anchor, guard: Guard, given: string, isUnknown: boolean): Inquiry<Truth> {
  const type = guard.tag === "object" ? `globalThis.Exclude<${given}, globalThis.Function>` : given
  const is = yield* relate(
    site,
    `type _Given = ${type}; if (${guard.code.join("_value")}) { type _Guarded = typeof _value`,
    {
      unnarrowed: ["unknown", "_Guarded"],
      anything: ["unknown", "_Given"],
      empty: ["_Given", "never"],
      within: ["_Given", "_Guarded"],
      // `Array.isArray` is declared for mutable arrays, and true of all.
      anArray: [`[_Given, any[]]`, "[readonly any[], _Guarded]"],
      isPlainRecord,
      cannotOverlap,
      // A string is an `Iterable`, and no object.
      missesString: ["[string, string extends _Guarded ? 0 : 1]", "[_Given, 1]"],
      around: ["_Guarded", "_Given"],
      apart: ["globalThis.Extract<_Given, _Guarded>", "never"],
      allOptional: ["{}", "_Given"],
      takesAnyKey: ["string", "keyof _Given"],
      // Without `strictNullChecks`, `undefined` fits every type.
      lax: ["_Given", "symbol & string[]"],
      // A type without keys is like no other. `false` stands for that, as no type has it for a key.
      alike: [
        "[keyof _Given] extends [never] ? false : [keyof _Guarded] extends [never] ? false : keyof _Guarded",
        "keyof _Given"
      ],
      // An `Iterable` lets in a set and an array, and a guard for only one of them is false for the other.
      missesCollection: admitsOneOf("globalThis.Exclude<globalThis.Set<any> | any[], _Guarded>"),
      missesMember: [
        "true",
        "_Given extends infer M ? M extends _Guarded ? never : _Guarded extends M ? never : " +
        "[M & _Guarded] extends [never] ? true : keyof _Guarded extends keyof M ? never : true : never"
      ]
    }
  )
  if (!is || is.unnarrowed) return "unknown"
  if (is.anything) return isUnknown ? "few" : "unknown"
  if (is.empty) return guard.tag === "object" ? "none" : "unknown"
  if (is.within && is.missesString && !is.allOptional && !is.lax) return "both"
  if (is.within || is.anArray || is.isPlainRecord) return is.lax ? "unknown" : "all"
  // An options type admits nearly any object, but nobody passes one as the options, unless it names the same keys.
  if (is.around && is.allOptional) return is.alike && !is.takesAnyKey ? "some" : "none"
  if (is.around || !is.apart) return is.missesMember || is.missesCollection && !is.alike ? "both" : "some"
  // `u is Channel<unknown>` is true of every channel, whatever variance says.
  return is.cannotOverlap ? "none" : "unknown"
}

export function* truthOfGuard(site: Anchor, guard: Guard, overload: Signature, type: Type): Inquiry<Truth> {
  if (isKeyword(type, "any")) return "unknown"
  if (isKeyword(type, "undefined") && guard.tag) return guard.tag === "undefined" ? "all" : "none"
  // No guard tells one function type from another, so all of them can share a probe.
  const isFunction = type.kind === "function" && !hasToken(type, "new")
  const given = isFunction ? "(...args: any[]) => any" : fillerFor(overload, keyword("any"))(type).text
  if (guard.asks === "truthy") return yield* truthiness(site, given)
  if (guard.asks === "equals") return yield* equality(site, guard, given)
  return yield* guard.asks === "in"
    ? presence(site, guard.code[0], given)
    : narrowing(site, guard, given, isKeyword(type, "unknown"))
}
