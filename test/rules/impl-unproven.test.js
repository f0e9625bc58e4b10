import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("impl-unproven", {
  "src/shapes.ts": `import type { Gone } from "./gone.js"
    export interface Box { readonly value: Gone }
    export interface Store { readonly rows: Array<{ read(): { readonly cell: Missing } }> }`
})

const copies = (body) => `export const f: {
  (n: number): (self: string) => [string, ...Array<string>]
  (self: string, n: number): [string, ...Array<string>]
} = dual(2, ${body})`

const taking = (type, body) => `import type { Box, Store } from "./shapes.js"
export type Used = Box | Store
export const f: { (self: ${type}, n: number): string } = dual(2, ${body})`

test.each([
  [
    "a wrapped function without annotations",
    `import * as Effect from "effect/Effect"
    export const f: {
      (n: number): (self: string) => Effect.Effect<string>
      (self: string, n: number): Effect.Effect<string>
    } =
      dual(2, Effect.fnUntraced(function*(self, n) { return self.repeat(yield* Effect.succeed(n)) }))`
  ],
  [
    "an overload for non-empty input beside the general one",
    `export const f: {
      (n: number): { (self: [string, ...string[]]): [string, ...string[]]; (self: string[]): string[] }
      (self: [string, ...string[]], n: number): [string, ...string[]]
      (self: string[], n: number): string[]
    } = dual(2, (self: string[], n: number): string[] => self.map((each) => each.repeat(n)))`
  ],
  [
    "a result that depends on an option",
    `export const f: {
      <B extends boolean>(count: B): (self: string) => B extends true ? number : string
      <B extends boolean>(self: string, count: B): B extends true ? number : string
    } = dual(2, (self: string, count: boolean) => count ? self.length : self)`
  ],
  [
    "an undefined that is plainly stale",
    `export const f: { (n: number): (self: string) => string; (self: string, n: number): string } =
      dual(2, (self: string, n: number): string | undefined => self.repeat(n))`
  ],
  ["a body that the declaration types", copies("(self, n) => [self, ...Array<string>(n).fill(self)]")],
  [
    "a refinement beside a plain predicate",
    `export const f: {
      <A, B extends A>(test: (a: A) => a is B): (self: Array<A>) => Array<B>
      <A>(test: (a: A) => boolean): (self: Array<A>) => Array<A>
      <A, B extends A>(self: Array<A>, test: (a: A) => a is B): Array<B>
      <A>(self: Array<A>, test: (a: A) => boolean): Array<A>
    } = dual(2, <A>(self: Array<A>, test: (a: A) => boolean): Array<A> => self.filter(test))`
  ]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("an undefined that only the annotation has", async () => {
    expect(await findings(taking("string[]", "(self: string[], n: number): string | undefined => self[n]")))
      .toMatchInlineSnapshot(
        `"warning: 'f(self, n)' promises 'string', but the body's annotation can also give 'undefined'. The code cannot rule that out. Declare it in each overload, or remove it there."`
      )
  })

  test("a name that does not resolve, inside another file's type", async () => {
    expect(await findings(taking("Box", "(self, n) => self.value + n"))).toMatchInlineSnapshot(
      `"warning: The body of 'f' cannot be checked, because a name inside the type of 'Box' from "./shapes.js" does not resolve and counts as 'any'. Install, build or correct what declares it."`
    )
    expect(await findings(taking("Store", "(self, n) => self.rows[n].read().cell"))).toMatchInlineSnapshot(
      `"warning: The body of 'f' cannot be checked, because a name inside the type of 'Store' from "./shapes.js" does not resolve and counts as 'any'. Install, build or correct what declares it."`
    )
  })

  test("a result that the body does not show", async () => {
    expect(await findings(copies("(self: string, n: number) => Array<string>(n + 1).fill(self)")))
      .toMatchInlineSnapshot(
        `"warning: 'f(self, n)' promises '[string, ...string[]]', but the body gives 'string[]'. If that is not always so, correct the declaration. If it is, show it with a type guard, or cast."`
      )
  })

  test("an any that the body needs", async () => {
    expect(await findings(copies("(self: any, n: number) => self.copies(n)"))).toMatchInlineSnapshot(
      `"warning: The body of 'f' is not fully checked, because of 'any' in its parameter 'self'. Give it a precise type."`
    )
  })

  test("a body that compiles only with any", async () => {
    expect(await findings(copies("(self, n) => n === self ? [self] : [self, self]"))).toMatchInlineSnapshot(
      `"warning: With the arguments of 'f(self, n)', the body fails at 'n === self': This comparison appears to be unintentional because the types 'number' and 'string' have no overlap. Give the values there precise types, so that the compiler can tell whether it is right."`
    )
  })

  test("a name that does not resolve", async () => {
    expect(await findings(`import { gone } from "./gone.js"\n${copies("(self, n) => gone(self, n)")}`))
      .toMatchInlineSnapshot(
        `"warning: The body of 'f' cannot be checked, because 'gone' from "./gone.js" does not resolve and counts as 'any'. Install, build or correct what declares it."`
      )
  })
})
