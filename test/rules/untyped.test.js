import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("untyped")

const scale = "export const f = dual(2, (self: number, by: number) => self * by)"

test.each([
  ["a typed body", scale],
  ["a typed body with a sound user", `${scale}\nexport const six = f(2)(3)`]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("parameters without types", async () => {
    expect(await findings("export const f = dual(2, (self, by) => self * by)")).toMatchInlineSnapshot(
      `"warning: Any call of 'f' compiles, as it has no overloads. None could be added, because its body has no single signature with typed parameters. Annotate the body."`
    )
  })

  test("a user that relies on any", async () => {
    expect(await findings(`${scale}\nexport const six = f("2")(3)`)).toMatchInlineSnapshot(
      `"warning: Any call of 'f' compiles, as it has no overloads. None could be added, because src/snippet.ts:4 would no longer compile. Correct that use."`
    )
  })
})
