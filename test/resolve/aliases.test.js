import { beforeAll, describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { families, project } from "../support/project.js"

// A type has one verdict, whether it is written out or reached through an alias.

const header = `import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type * as Types from "effect/Types"
import { dual } from "effect/Function"
export type { Effect, Scope, Types }
export type Without<A, B> = A extends B ? never : A
export type Pinned<A> = [A][A extends any ? 0 : never]
export type Text = string
export type List = ReadonlyArray<unknown>
export type Parts = Array<string>
export type AnyEffect = Effect.Effect<any, any>
export type Maybe<A> = A | undefined
export type Range = [from: number, to?: number]
export type Ranges = [from: number] | [from: number, to: number]
export type Guard<A, B extends A> = (a: A) => a is B
export type Both<H, T extends List> = readonly [H, ...T]
export type Anything = unknown
export interface Once<A> { readonly kind: "once"; readonly value: A; readonly count: number }
export interface Often<A> { readonly kind: "often"; readonly value: A; readonly count: number }
export type Job<A> = Once<A> | Often<A>
export type AnyJob = Job<any>
export type Counted<J> = J extends Once<infer A> ? Once<A> : J extends Often<infer A> ? Often<A> : never
export interface Audit { readonly audit: unique symbol }
export declare const audited: <A, E, R>(self: Effect.Effect<A, E, R>) => Effect.Effect<A, E, Exclude<R, Audit>>
export declare const scoped: <A, E, R>(self: Effect.Effect<A, E, R>) => Effect.Effect<A, E, Exclude<R, Scope.Scope>>
`

const site = (generics, self, that, result, code) => `export const f: {
  (that: ${that}): <${generics}>(self: ${self}) => ${result}
  <${generics}>(self: ${self}, that: ${that}): ${result}
} = dual(2, <${generics}>(self: ${self}, that: ${that}) => ${code})\n`

const withoutScope = ["Exclude<R, Scope.Scope>", "Without<R, Scope.Scope>", "R extends Scope.Scope ? never : R"]
const providing = (code) => (type) =>
  site("A, E, R", "Effect.Effect<A, E, R>", "number", `Effect.Effect<A, E, ${type}>`, code)
const pinned = ["B", "NoInfer<B>", "Types.NoInfer<B>", "Pinned<B>"]
const choosing = (index) => (type) => site("A, B", "readonly [A, B]", "number", type, `self[${index}]`)
const lists = ["ReadonlyArray<unknown>", "readonly unknown[]", "List"]
const adding = (code) => (type) => site(`T extends ${type}`, "T", "number", "readonly [number, ...T]", code)
const keyed = (type, code) => `export const f: {
  <K extends PropertyKey>(key: K): <O extends Record<K, unknown>>(self: O) => ${type}
  <O, K extends keyof O>(self: O, key: K): ${type}
} = dual(2, <O, K extends keyof O>(self: O, key: K) => ${code})\n`

const counting = (type) => `export const f: {
  (count: number): <J extends ${type}>(self: J) => Counted<J>
  <J extends ${type}>(self: J, count: number): Counted<J>
} = dual(2, <A>(self: Job<A>, count: number): Job<A> => ({ ...self, count }))\n`

const joining = (type) => `export const f: {
  (first: string, ...rest: ${type}): (self: Date) => string
  (self: Date, first: string, ...rest: ${type}): string
} = dual(2, (self: Date, ...parts: Array<string>) => self.toJSON() + parts.join())\n`
const swapping = (type) => `type Value<T> = T extends Effect.Effect<infer A, any> ? A : never
type Failure<T> = T extends Effect.Effect<any, infer E> ? E : never
${site(`T extends ${type}`, "T", "number", "Effect.Effect<Failure<T>, Value<T>>", "self")}`

const slicing = (
  parameters
) => `export const f: { (${parameters}): (self: string) => string; (self: string, ${parameters}): string } =
  dual(3, (self: string, from: number, to?: number) => self.slice(from, to))\n`
const testing = (
  type
) => `export const f: { (n: ${type}): (self: string) => string; (self: string, n: ${type}): string } =
  dual((args) => args[1] !== undefined, (self: string, n: number | undefined) => self + n)\n`
const tuples = ["readonly [H, ...T]", "Both<H, T>"]
const dropping = (code) => (type) => site("H, T extends List", type, "number", "T", code)
const finding = (result) => (type) => `export const f: {
  <A, B extends A>(test: ${type}): (self: Array<A>) => ${result}
  <A>(test: (a: A) => boolean): (self: Array<A>) => A | undefined
  <A, B extends A>(self: Array<A>, test: ${type}): ${result}
  <A>(self: Array<A>, test: (a: A) => boolean): A | undefined
} = dual(2, <A>(self: Array<A>, test: (a: A) => boolean) => self.find(test))\n`
const guards = ["(a: A) => a is B", "Guard<A, B>"]
const heading = (type) => `export const f: {
  (n: 0): <A>(self: ${type}) => A
  (n: number): <A>(self: Array<A>) => A | undefined
  <A>(self: ${type}, n: 0): A
  <A>(self: Array<A>, n: number): A | undefined
} = dual(2, <A>(self: Array<A>, n: number) => self.at(n))\n`
const following = (type) => {
  const result = "X extends Effect.Effect<infer B, infer E2> ? Effect.Effect<B, E | E2> : Effect.Effect<X, E>"
  return `export const f: {
  <X>(that: X): <E>(self: Effect.Effect<void, E>) => ${result}
  <E, X>(self: Effect.Effect<void, E>, that: X): ${result}
} = dual(2, (self: Effect.Effect<void, ${type}>, that: ${type}): Effect.Effect<${type}, ${type}, ${type}> =>
  Effect.flatMap(self, () => Effect.isEffect(that) ? that : Effect.succeed(that)))\n`
}

const cases = [
  ["an undefined that only the overload for a type guard has lost", "error", guards, finding("B")],
  ["an undefined that the overload for a type guard has too", "no error", guards, finding("B | undefined")],
  ["an undefined that an overload for other values rules out", "no error", ["[A, ...Array<A>]"], heading],
  ["a body that says unknown for a conditional result", "no error", ["unknown", "Anything"], following],
  [
    "an argument that may be left out, under an arity",
    "error",
    [
      "from: number, to?: number",
      "...range: [from: number, to?: number]",
      "...range: Range",
      "...range: [from: number] | [from: number, to: number]",
      "...range: Ranges"
    ],
    slicing
  ],
  ["a test for an argument that may be undefined", "error", ["number | undefined", "Maybe<number>"], testing],
  ["the head kept", "error", tuples, dropping("self")],
  ["the head sliced off", "no error", tuples, dropping("self.slice(1)")],
  ["the value and the errors swapped", "error", ["Effect.Effect<any, any>", "AnyEffect"], swapping],
  ["further arguments beyond the arity", "error", ["Array<string>", "string[]", "Parts"], joining],
  ["each case of a union kept", "no error", ["Job<any>", "AnyJob", "Once<any> | Often<any>"], counting],
  ["a scope that nothing provides", "error", withoutScope, providing("self")],
  ["another service that is provided", "error", withoutScope, providing("audited(self)")],
  ["a scope that is provided", "no error", withoutScope, providing("scoped(self)")],
  ["the wrong element", "error", pinned, choosing(0)],
  ["the right element", "no error", pinned, choosing(1)],
  ["a text for a number", "error", ["string", "Text"], (type) => site(`T extends ${type}`, "T", "1", "number", "self")],
  [
    "anything for a number",
    "error",
    ["unknown", "Anything"],
    (type) => site(`T extends ${type}`, "T", "1", "number", "self")
  ],
  ["a text used as a number", "error", ["string", "Text"], (type) => `export const f: {
  (that: number): <T extends ${type}>(self: T) => string
  <T extends ${type}>(self: T, that: number): string
} = dual(2, (self, that) => self.toFixed(that))\n`],
  ["an element at the wrong end", "error", lists, adding("[...self, that] as const")],
  ["an element at the right end", "no error", lists, adding("[that, ...self] as const")],
  [
    "a value for the rest",
    "error",
    ["Omit<O, K>", "{ [P in Exclude<keyof O, K>]: O[P] }"],
    (type) => keyed(type, "self[key]")
  ],
  [
    "the rest",
    "no error",
    ["Omit<O, K>"],
    (type) => keyed(type, "{ const { [key]: _, ...rest } = self; return rest }")
  ],
  [
    "the rest, of a copy",
    "no error",
    ["Omit<O, K>"],
    (type) => keyed(type, "{ const copy = { ...self }; delete copy[key]; return copy }")
  ],
  ["one key", "no error", ["Pick<O, K>", "Record<K, O[K]>"], (type) => keyed(type, "({ [key]: self[key] })")],
  [
    "one key replaced",
    "no error",
    ["Omit<O, K> & Record<K, string>", "{ [P in keyof O]: P extends K ? string : O[P] }"],
    (type) => keyed(type, "({ ...self, [key]: String(self[key]) })")
  ],
  [
    "a type of one's own",
    "error",
    ["Box", "NoInfer", "Exclude"],
    (name) => `export interface ${name}<A> { readonly value: A }\n${site("A", "A", "number", `${name}<A>`, "self")}`
  ],
  [
    "a wrong property after several that a cast could mend",
    "error",
    ["a: 1; b: 1; c: 1; d: string", "d: string; a: 1; b: 1; c: 1"],
    (members) =>
      `export interface Wide { a: number; b: number; c: number; d: boolean }\nexport interface Narrow { ${members} }\n` +
      site("A extends 1", "readonly [Wide, A]", "number", "Narrow", "self[0]")
  ]
]

describe.each(families)("%s", (_, toolchain) => {
  let report
  beforeAll(async () => {
    const files = cases.flatMap(([, , spellings, write], row) =>
      spellings.map((each, column) => {
        const own = write(each)
        const shared = own.includes("interface Exclude") ? header.replaceAll(" Exclude<", " Without<") : header
        return [`src/${row}-${column}.ts`, shared + own]
      })
    )
    report = await migrate({ cwd: project(Object.fromEntries(files), toolchain).cwd, dryRun: true })
  }, 120_000)

  test("every file is checked", () => {
    expect(report.errors).toEqual([])
    expect(report.sites.filter(({ reason }) => reason === "unresolved")).toEqual([])
  })

  test.each(cases.map((each, row) => [...each.slice(0, 3), row]))("%s: %s", (_, verdict, spellings, row) => {
    const verdictOf = (column) => {
      const { findings } = report.sites.find(({ file }) => file === `src/${row}-${column}.ts`)
      return findings.some(({ severity }) => severity === "error") ? "error" : "no error"
    }
    expect(spellings.map((each, column) => [each, verdictOf(column)])).toEqual(spellings.map((each) => [each, verdict]))
  })
})
