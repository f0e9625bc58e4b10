import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("overload-mismatch")

const pair = (last, first, args = "2, null!") => `export const f = dual<${last}, ${first}>(${args})`

test.each([
  [
    "a union that two overloads split",
    pair(
      "(n: string | number) => (self: Date) => void",
      "{ (self: Date, n: string): void; (self: Date, n: number): void }"
    )
  ],
  [
    "an overloaded returned function",
    pair(
      "(n: 1) => { (self: string): string; (self: null): null }",
      "{ (self: string, n: 1): string; (self: null, n: 1): null }"
    )
  ],
  [
    "data of a subtype, which only makes the result more precise",
    pair(
      "<A, B extends A>(test: (a: A) => a is B) => <C extends A>(self: C[]) => Exclude<C, B>[]",
      "<A, B extends A>(self: A[], test: (a: A) => a is B) => Exclude<A, B>[]"
    )
  ],
  [
    "a body that sorts its arguments",
    pair(
      "(key: string) => (n: number) => string",
      "(key: string, n: number) => string",
      `2, (a, b) => typeof a === "string" ? a + b : \`\${b}\${a}\``
    )
  ],
  ["other names", pair("<B>(b: B) => <A>(self: A) => A | B", "<X, Y>(data: X, y: Y) => Y | X")],
  ["other spellings", pair("(n: number) => (self: string[]) => string", "(self: Array<string>, n: number) => string")],
  [
    "a template whose text is the same",
    pair("(n: number) => <P extends string>(self: P) => `P-${P}`", "<K extends string>(self: K, n: number) => `P-${K}`")
  ]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("an option that only the data-first overload has", async () => {
    const options = (name) => `options: { ${name}?: number; suffix: string }`
    const code = pair(`(${options("most")}) => (self: string) => string`, `(self: string, ${options("max")}) => string`)
    expect(await findings(code)).toBe(
      "warning: 'f(self, options)' takes 'options.max', and 'f(options)(self)' does not. Declare that option in both styles."
    )
  })

  test("generic parameters in the wrong order", async () => {
    const code = pair(
      "<K, V>(value: V, key: K) => (self: Map<K, V>) => void",
      "<K, V>(self: Map<K, V>, key: K, value: V) => void",
      "3, null!"
    )
    expect(await findings(code)).toMatchInlineSnapshot(
      `"error: 'f(value, key)(self)' runs as 'f(self, value, key)', not as 'f(self, key, value)'. Make the order agree, with the data first."`
    )
  })

  test("a returned function that takes more than the data", async () => {
    const code = pair(
      "(a: number) => (self: string, b: number) => string",
      "(self: string, a: number, b: number) => string",
      "3, null!"
    )
    expect(await findings(code)).toMatchInlineSnapshot(
      `"error: In 'f(a)(self, b)', 'b' never reaches the body: the returned function takes only the data. Move it to the first call."`
    )
  })

  test("a parameter that only data-last makes optional, and that the body needs", async () => {
    const code = pair(
      "(n?: number) => (self: string) => string",
      "(self: string, n: number) => string",
      "2, (self, n) => self.repeat(n)"
    )
    expect(await findings(code)).toMatchInlineSnapshot(
      `"error: 'f(n)(self)' also takes 'undefined' for 'n', but the data-first overload takes only 'number'. Make the parameters agree."`
    )
  })

  test("the same, where the body does without it", async () => {
    const code = pair(
      "(n?: number) => (self: string) => string",
      "(self: string, n: number) => string",
      "2, (self, n) => self.slice(n)"
    )
    expect(await findings(code)).toMatchInlineSnapshot(
      `"warning: 'f(n)(self)' also takes 'undefined' for 'n', but the data-first overload takes only 'number'. Make the parameters agree."`
    )
  })

  test("a type parameter that the returned function declares again", async () => {
    const code = pair(
      "<A>(f: (a: A) => void) => <A>(self: A[]) => void",
      "<A>(self: A[], f: (a: A) => void) => void",
      "2, (self, f) => self.forEach(f)"
    )
    expect(await findings(code)).toMatchInlineSnapshot(
      `"error: In 'f(f)(self)', the returned function declares 'A' again, so nothing ties it to the 'A' of the first call. Declare it once."`
    )
  })

  test("a data-last result that loses a type", async () => {
    expect(await findings(pair("<B>(b: B) => <A>(self: A) => A", "<A, B>(self: A, b: B) => A | B")))
      .toMatchInlineSnapshot(
        `"error: 'f(b)(self)' promises 'A', but the data-first overload can also give 'B'. Make the results agree."`
      )
  })

  test("a wider data-last result", async () => {
    expect(await findings(pair("(n: number) => (self: string) => unknown", "(self: string, n: number) => string")))
      .toMatchInlineSnapshot(
        `"warning: 'f(self, n)' promises 'string', but the data-last overload gives 'unknown'. Make the results agree."`
      )
  })

  test("parameters in the wrong order", async () => {
    const code = pair(
      "(n: number, fill: string) => (self: Date) => void",
      "(self: Date, fill: string, n: number) => void",
      "3, null!"
    )
    expect(await findings(code)).toMatchInlineSnapshot(
      `"error: 'f(n, fill)(self)' runs as 'f(self, n, fill)', not as 'f(self, fill, n)'. Make the order agree, with the data first."`
    )
  })

  test("the text of a template is not a type parameter", async () => {
    const code = pair(
      "(n: number) => <P extends string>(self: P) => `P-${P}`",
      "<K extends string>(self: K, n: number) => `K-${K}`"
    )
    expect(await findings(code)).toMatchInlineSnapshot(
      `"error: 'f(n)(self)' promises '' 'P-\${P}' '', but the data-first overload gives '' 'K-\${P}' ''. Make the results agree."`
    )
  })

  test("words in a comment or a string are not a cast, so a body that keeps both promises is no error", async () => {
    expect(
      await findings(`export const f: {
      (n: number): (self: string) => Array<string>
      (self: string, n: number): ReadonlyArray<string>
    } = dual(2, (self: string, n: number) => /* the same as any other */ self.split("never", n))`)
    ).toMatchInlineSnapshot(
      `"warning: 'f(n)(self)' promises 'string[]', but the data-first overload gives 'readonly string[]'. Make the results agree."`
    )
  })

  test("a call that has no data-last form", async () => {
    expect(
      await findings(
        `export const f: { (side: "left"): (self: string) => string; (self: string, side: "left" | "right"): string } =
  dual(2, (self: string, side: "left" | "right") => self + side)`
      )
    ).toMatchInlineSnapshot(
      `"warning: 'f(self, side)' also takes '"right"' for 'side', but the data-last overload takes only '"left"'. So such a call has no data-last form. Make the parameters agree."`
    )
  })
})
