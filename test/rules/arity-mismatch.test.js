import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("arity-mismatch")

const repeat = (arity, extra = "") => `export const f: {
  (n: number${extra}): (self: string) => string
  (self: string, n: number${extra}): string
} = dual(${arity}, (self: string, n: number${extra}) => self.repeat(n))`

test.each([
  ["the number of data-first arguments", repeat(2)],
  ["a predicate beside an optional parameter", repeat(`(args) => typeof args[0] === "string"`, ", gap?: string")]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

test("a short overload that may return a function is only a missing style", async () => {
  const code =
    "export const f: { (n: number): unknown; (self: string, n: number): string } = dual(2, (self: string) => self)"
  expect(await findings(code, { leftTo: ["missing-overload"] })).toBe("")
})

describe("invalid", () => {
  test("a stray parameter in the data-last overload", async () => {
    expect(await findings(repeat(2).replace("(n: number)", "(n: number, gap: string)"))).toMatchInlineSnapshot(
      `"error: 'f' takes no 'gap', and its data-last overload does. Make it agree with the data-first overload."`
    )
  })

  test("an arity below 2", async () => {
    expect(await findings(repeat(1))).toMatchInlineSnapshot(
      `"error: 'dual' throws a RangeError for arity 1 as soon as the module loads. Use arity 2."`
    )
  })

  test("an arity that is too high", async () => {
    expect(await findings(repeat(3))).toMatchInlineSnapshot(
      `"error: With arity 3, 'f(self, n)' is taken for a data-last call, and returns a function. Use arity 2."`
    )
  })

  test("an optional parameter", async () => {
    expect(await findings(repeat(2, ", gap?: string"))).toMatchInlineSnapshot(
      `"error: With arity 2, 'f(n, gap)(self)' is taken for a data-first call, with 'n' as the data. No arity fits every overload. Use the predicate '(args) => typeof args[0] === "string"'."`
    )
  })

  test("a result with a function inside it is no data-last result", async () => {
    expect(
      await findings(`export const f: {
      (n: number): (self: string) => { run: () => string }
      (self: string, n: number): { run: () => string }
    } = dual(3, (self: string, n: number, _end?: string) => ({ run: () => self.repeat(n) }))`)
    ).toMatchInlineSnapshot(
      `"error: With arity 3, 'f(self, n)' is taken for a data-last call, and returns a function. Use arity 2."`
    )
  })
})
