import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("overload-mismatch")

const pair = (last, first, args = "2, null!") => `export const f = dual<${last}, ${first}>(${args})`

test.each([
  ["other names", pair("<B>(b: B) => <A>(self: A) => A | B", "<X, Y>(data: X, y: Y) => Y | X")],
  ["other spellings", pair("(n: number) => (self: string[]) => string", "(self: Array<string>, n: number) => string")],
  [
    "a template whose text is the same",
    pair("(n: number) => <P extends string>(self: P) => `P-${P}`", "<K extends string>(self: K, n: number) => `P-${K}`")
  ]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("a data-last result that loses a type", async () => {
    expect(await findings(pair("<B>(b: B) => <A>(self: A) => A", "<A, B>(self: A, b: B) => A | B")))
      .toMatchInlineSnapshot(
        `"error: 'f(b)(self)' gets a different type from 'f(self, b)' for the same arguments. Type 'A | B' is not assignable to type 'A'. 'A' could be instantiated with an arbitrary type which could be unrelated to 'A | B'. Make the results agree. Data-last: '<B>(b: B) => <A>(self: A) => A'. Data-first: '<A, B>(self: A, b: B) => A | B'."`
      )
  })

  test("a wider data-last result", async () => {
    expect(await findings(pair("(n: number) => (self: string) => unknown", "(self: string, n: number) => string")))
      .toMatchInlineSnapshot(
        `"warning: 'f(n)(self)' gets a wider type than 'f(self, n)' for the same arguments. Type 'unknown' is not assignable to type 'string'. Make the results agree. Data-last: '(n: number) => (self: string) => unknown'. Data-first: '(self: string, n: number) => string'."`
      )
  })

  test("parameters in the wrong order", async () => {
    const code = pair(
      "(n: number, fill: string) => (self: Date) => void",
      "(self: Date, fill: string, n: number) => void",
      "3, null!"
    )
    expect(await findings(code)).toMatchInlineSnapshot(
      `"error: 'f(n, fill)(self)' runs as 'f(self, n, fill)'. Make the order of the parameters agree. Data-last: '(n: number, fill: string) => (self: Date) => void'. Data-first: '(self: Date, fill: string, n: number) => void'."`
    )
  })

  test("the text of a template is not a type parameter", async () => {
    const code = pair(
      "(n: number) => <P extends string>(self: P) => `P-${P}`",
      "<K extends string>(self: K, n: number) => `K-${K}`"
    )
    expect(await findings(code)).toMatchInlineSnapshot(
      `"error: 'f(n)(self)' gets a different type from 'f(self, n)' for the same arguments. Type ''K-\${P}'' is not assignable to type ''P-\${P}''. Make the results agree. Data-last: '(n: number) => <P extends string>(self: P) => 'P-\${P}''. Data-first: '<K extends string>(self: K, n: number) => 'K-\${K}''."`
    )
  })

  test("words in a comment or a string are not a cast, so a body that keeps both promises is no error", async () => {
    expect(
      await findings(`export const f: {
      (n: number): (self: string) => Array<string>
      (self: string, n: number): ReadonlyArray<string>
    } = dual(2, (self: string, n: number) => /* the same as any other */ self.split("never", n))`)
    ).toMatchInlineSnapshot(
      `"warning: 'f(n)(self)' gets a different type from 'f(self, n)' for the same arguments. The type 'readonly string[]' is 'readonly' and cannot be assigned to the mutable type 'string[]'. Make the results agree. Data-last: '(n: number) => (self: string) => Array<string>'. Data-first: '(self: string, n: number) => ReadonlyArray<string>'."`
    )
  })
})
