import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("impl-mismatch")

const step = (body) =>
  `export const f: { (by: number): (self: number) => number; (self: number, by: number): number } = dual(2, ${body})`

test.each([
  ["the declared types", step("(self: number, by: number) => self + by")],
  ["wider parameters", step("(self: unknown, by: number | string) => Number(self) + Number(by)")],
  ["no annotations", step("(self, by) => self + by")]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("another type of parameter", async () => {
    expect(await findings(step("(self: number, by: string) => self + by.length"))).toMatchInlineSnapshot(
      `"error: 'f(self, by)' passes 'number' as 'by', but the body takes 'string'. Correct the declaration or the body."`
    )
  })

  test("another type of result", async () => {
    expect(await findings(step("(self, by) => (self + by).toFixed()"))).toMatchInlineSnapshot(
      `"error: 'f(self, by)' is declared to return 'number', but the body returns 'string'. Correct the declaration or the body."`
    )
  })
})
