import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("redeclaration-mismatch")

const redeclared = (last, first) => `const pair = dual<
  <K extends string>(key: K) => <V>(self: V) => readonly [K, V],
  <V, K extends string>(self: V, key: K) => readonly [K, V]
>(2, (self, key) => [key, self])
export const entry: { ${last}; ${first} } = pair`

const last = "<X extends string>(key: X): <Y>(self: Y) => readonly [X, Y]"
const first = "<X extends string, Y>(self: Y, key: X): readonly [X, Y]"

test.each([
  ["other names", redeclared(last, first)],
  ["a wider result", redeclared(last, first.replace("[X, Y]", "[string, Y]"))]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("another data-first result", async () => {
    expect(await findings(redeclared(last, first.replace("[X, Y]", "[Y, X]")))).toMatchInlineSnapshot(
      `"error: 'entry(self, key)' is declared with a result that 'pair' does not give. Type 'readonly [X, Y]' is not assignable to type 'readonly [Y, X]'. 'Y' could be instantiated with an arbitrary type which could be unrelated to 'X'. Bring '<X extends string, Y>(self: Y, key: X) => readonly [Y, X]' in line with the site, or write 'typeof pair'."`
    )
  })

  test("another data-last result", async () => {
    expect(await findings(redeclared(last.replace("[X, Y]", "[Y, X]"), first))).toMatchInlineSnapshot(
      `"error: 'entry(key)(self)' is declared with a result that 'pair' does not give. Type 'readonly [X, Y]' is not assignable to type 'readonly [Y, X]'. 'Y' could be instantiated with an arbitrary type which could be unrelated to 'X'. Bring '<X extends string>(key: X) => <Y>(self: Y) => readonly [Y, X]' in line with the site, or write 'typeof pair'."`
    )
  })

  test("more arguments than the site takes", async () => {
    expect(await findings(redeclared(last, first.replace(" extends string", "")))).toMatchInlineSnapshot(
      `"warning: 'entry(self, key)' takes arguments that 'pair' does not take. Argument of type 'X' is not assignable to parameter of type 'string'. Bring '<X, Y>(self: Y, key: X) => readonly [X, Y]' in line with the site, or write 'typeof pair'."`
    )
  })
})
