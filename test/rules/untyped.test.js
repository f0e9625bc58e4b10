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
      `"warning: 'f' has no declared overloads to check its calls and its body against. None were added, because its body has no single signature with typed parameters."`
    )
  })

  test("a user that relies on any", async () => {
    expect(await findings(`${scale}\nexport const six = f("2")(3)`)).toMatchInlineSnapshot(
      `"warning: 'f' has no declared overloads to check its calls and its body against. None were added, because src/snippet.ts:4 would no longer compile: Argument of type 'string' is not assignable to parameter of type 'number'."`
    )
  })
})
