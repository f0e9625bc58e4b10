import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("missing-overload")

const declared = (type) => `export const f: ${type} = dual(2, <A>(self: Array<A>, n: number) => self.slice(n))`

test.each([
  ["both styles", declared("{ (n: number): <A>(self: A[]) => A[]; <A>(self: A[], n: number): A[] }")],
  ["one signature for both", declared("<T>(first: T, n?: number) => T extends number ? <A>(self: A[]) => A[] : T")]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("only data-first", async () => {
    expect(await findings(declared("<A>(self: Array<A>, n: number) => Array<A>"))).toMatchInlineSnapshot(
      `"warning: A data-last call of 'f' works at run time, but no overload allows it. Add '(n: number) => <A>(self: Array<A>) => Array<A>', or do without 'dual'."`
    )
  })

  test("only data-last", async () => {
    expect(await findings(declared("(n: number) => <A>(self: Array<A>) => Array<A>"))).toMatchInlineSnapshot(
      `"warning: A data-first call of 'f' works at run time, but no overload allows it. Add '<A>(self: Array<A>, n: number) => Array<A>', or do without 'dual'."`
    )
  })
})
