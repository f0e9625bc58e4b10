import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("predicate-mismatch")

const pad = (predicate) => `export const f = dual<
  (fill: string, n?: number) => (self: string) => string,
  (self: string, fill: string, n?: number) => string
>(${predicate}, null!)`

test.each([
  ["the second argument", pad(`(args) => typeof args[1] === "string"`)],
  ["a destructured argument", pad(`([, second]) => "string" === typeof second`)],
  ["a test that cannot be followed", pad("(args) => Math.random() > args.length")]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("true for a data-last call", async () => {
    expect(await findings(pad(`(args) => typeof args[0] === "string"`))).toMatchInlineSnapshot(
      `"error: The predicate '(args) => typeof args[0] === "string"' can be true for 'f(fill)(self)', where 'fill' is 'string', so that call is taken for a data-first one. Also test 'args.length', or another argument."`
    )
  })

  test("false for a data-first call", async () => {
    expect(await findings(pad("(args) => args.length > 2"))).toMatchInlineSnapshot(
      `"error: The predicate '(args) => args.length > 2' is false for 'f(self, fill)', so that call returns a function. Test for the type that the overload takes."`
    )
  })

  test("a guard that is given the arguments object", async () => {
    expect(await findings(`import { Option } from "effect"\n${pad("Option.isOption")}`)).toMatchInlineSnapshot(
      `"error: The predicate 'Option.isOption' is false for 'f(self, fill)', so that call returns a function. It tests the arguments object; write '(args) => Option.isOption(args[0])'."`
    )
  })
})
