import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("misplaced-type-parameter")

const pair = (last, first) => `export const f = dual<${last}, ${first}>(2, null!)`

test.each([
  ["on the second call", pair("(n: number) => <A>(self: A[]) => A[]", "<A>(self: A[], n: number) => A[]")],
  ["inferred from an argument", pair("<A>(item: A) => (self: A[]) => A[]", "<A>(self: A[], item: A) => A[]")],
  [
    "where unknown serves",
    pair("<A>(n: number) => (self: readonly A[]) => boolean", "<A>(self: readonly A[], n: number) => boolean")
  ]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("on the first call", async () => {
    expect(await findings(pair("<A>(n: number) => (self: A[]) => A[]", "<A>(self: A[], n: number) => A[]")))
      .toMatchInlineSnapshot(
        `"warning: In 'f(n)(self)', the first call has nothing to infer 'A' from, so the data's type is lost outside 'pipe'. Move 'A' to the returned function."`
      )
  })
})

test("one that cannot move is a choice, unless a call compiles with it and is wrong", async () => {
  const site = (generics, argument, self) => `type Infer<S extends { Type: any }> = S["Type"]
    export const f = dual<${generics}(${argument}) => (self: ${self}) => 1, ${generics}(self: ${self}, ${argument}) => 1>(2, () => 1)`
  expect(await findings(site("<A, K extends keyof A>", "key: K", "Array<A>"))).toBe("")
  expect(await findings(site("<S extends { Type: any }>", "test: (value: Infer<S>) => boolean", "S")))
    .toContain("nothing ties its arguments to the data")
})
