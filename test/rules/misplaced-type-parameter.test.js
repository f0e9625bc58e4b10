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

  test("under keyof", async () => {
    const code = pair(
      "<A, K extends keyof A>(key: K) => (self: A) => A[K]",
      "<A, K extends keyof A>(self: A, key: K) => A[K]"
    )
    expect(await findings(code)).toMatchInlineSnapshot(
      `"warning: In 'f(key)(self)', the first call has nothing to infer 'A' from, so the data's type is lost outside 'pipe'. Move 'A' to the returned function, and have the data's type check the arguments."`
    )
  })
})
