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
  ["a wider result", redeclared(...[last, first].map((each) => each.replace("[X, Y]", "[string, Y]")))]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test.each([
    ["(n?: number): (self: string) => string; (self: string, n: number): string", "times(n)(self)"],
    ["(n: number): (self: string) => string; (self: string, n?: number): string", "times(self, n)"]
  ])("an optional parameter that the body needs: %s", async (overloads, call) => {
    expect(
      await findings(
        `const f = dual<(n: number) => (self: string) => string, (self: string, n: number) => string>(2, (self, n) => self.repeat(n))
      export const times: { ${overloads} } = f`
      )
    ).toBe(
      `error: '${call}' also takes 'undefined' for 'n', but 'f' takes only 'number'. Make the two agree, or write 'typeof f'.`
    )
  })

  test("two styles that disagree, although the site gives both", async () => {
    expect(await findings(redeclared(last.replace("[X, Y]", "[string, Y]"), first))).toMatchInlineSnapshot(
      `"warning: 'entry(self, key)' promises 'X' for the first element of the result, but the data-last overload gives 'string'. Make the results agree."`
    )
  })

  test("another data-first result", async () => {
    expect(await findings(redeclared(last, first.replace("[X, Y]", "[Y, X]")))).toMatchInlineSnapshot(
      `"error: 'entry(self, key)' promises 'Y' for the first element of the result, but 'pair' gives 'X'. Make the two agree, or write 'typeof pair'."`
    )
  })

  test("another data-last result", async () => {
    expect(await findings(redeclared(last.replace("[X, Y]", "[Y, X]"), first))).toMatchInlineSnapshot(
      `"error: 'entry(key)(self)' promises 'Y' for the first element of the result, but 'pair' gives 'X'. Make the two agree, or write 'typeof pair'."`
    )
  })

  test("more arguments than the site takes", async () => {
    expect(await findings(redeclared(last, first.replace(" extends string", "")))).toMatchInlineSnapshot(
      `"warning: 'entry(self, key)' takes 'X' for 'key', but 'pair' takes only 'string'. Make the two agree, or write 'typeof pair'."`
    )
  })
})

const twice = (f, result) =>
  `{ <A, B>(f: ${f}): (self: Array<A>) => ${result}; <A, B>(self: Array<A>, f: ${f}): ${result} }`

test.each([
  ["promises its callback another type", ["(a: A, at: number) => B", "B"], ["(a: A, at: B) => B", "B"]],
  ["drops an undefined inside a named type", ["(a: A) => B", "Box<B | undefined>"], ["(a: A) => B", "{ value: B }"]]
])("an error: a copy that %s", async (_, site, copy) =>
  expect(
    await findings(`interface Box<A> { value: A }
      const f_: ${twice(...site)} = dual(2, (_self: any, f: any) => f())
      export const f: ${twice(...copy)} = f_`)
  ).toMatch(/^error: /))
