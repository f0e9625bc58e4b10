import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("impl-unproven")

const copies = (body) => `export const f: {
  (n: number): (self: string) => [string, ...Array<string>]
  (self: string, n: number): [string, ...Array<string>]
} = dual(2, ${body})`

test.each([
  ["a body that the declaration types", copies("(self, n) => [self, ...Array<string>(n).fill(self)]")],
  [
    "a refinement beside a plain predicate",
    `export const f: {
      <A, B extends A>(self: Array<A>, test: (a: A) => a is B): Array<B>
      <A>(self: Array<A>, test: (a: A) => boolean): Array<A>
    } = dual(2, <A>(self: Array<A>, test: (a: A) => boolean): Array<A> => self.filter(test))`
  ]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("a result that the body does not show", async () => {
    expect(await findings(copies("(self: string, n: number) => Array<string>(n + 1).fill(self)")))
      .toMatchInlineSnapshot(
        `"warning: The compiler cannot prove that the body satisfies 'f(self, n)': Type 'string[]' is not assignable to type '[string, ...string[]]'. Source provides no match for required element at position 0 in target."`
      )
  })

  test("an any that the body needs", async () => {
    expect(await findings(copies("(self: any, n: number) => self.copies(n)"))).toMatchInlineSnapshot(
      `"warning: The body of 'f' is not fully checked, because of 'any' in its parameter 'self'. Give it a precise type."`
    )
  })

  test("a body that compiles only with any", async () => {
    expect(await findings(copies("(self, n) => self.copies(n)"))).toMatchInlineSnapshot(
      `"warning: The body of 'f' does not compile against any signature: Property 'copies' does not exist on type 'string'."`
    )
  })

  test("a name that does not resolve", async () => {
    expect(await findings(`import { gone } from "./gone.js"\n${copies("(self, n) => gone(self, n)")}`))
      .toMatchInlineSnapshot(
        `"warning: The body of 'f' cannot be checked, because 'gone' from "./gone.js" does not resolve and counts as 'any'."`
      )
  })
})
