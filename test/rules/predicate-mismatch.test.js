import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("predicate-mismatch", {
  "src/guards.ts": `import { Predicate } from "effect"
    export const firstIsText = (args: IArguments) => Predicate.isString(args[0])
    export function secondIsText(args: IArguments) { return typeof args[1] === "string" }`
})

const pad = (predicate) => `export const f = dual<
  (fill: string, n?: number) => (self: string) => string,
  (self: string, fill: string, n?: number) => string
>(${predicate}, null!)`

test.each([
  ["an imported predicate", `import * as guards from "./guards.js"\n${pad("guards.secondIsText")}`],
  [
    "several statements",
    pad(`(args) => { if (args.length < 2) return false; const second = args[1]; return typeof second === "string" }`)
  ],
  ["the second argument", pad(`(args) => typeof args[1] === "string"`)],
  ["a destructured argument", pad(`([, second]) => "string" === typeof second`)],
  ["a test that cannot be followed", pad("(args) => Math.random() > args.length")]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

const on = (self, that, predicate) =>
  `export const f = dual<(that: ${that}, n?: 1) => (self: ${self}) => 1, (self: ${self}, that: ${that}, n?: 1) => 1>((args) => ${predicate}, null!)`

test.each([
  ["truthiness of an object", on("Date", "null", "!!args[0]")],
  ["a guard that covers a read-only array", on("ReadonlyArray<1>", "number", "Array.isArray(args[0])")],
  ["a class behind its read-only view", on("ReadonlyMap<1, 1>", "number", "args[0] instanceof Map")],
  [
    "a record of anything, which nobody passes the data as",
    on("Date", "{ [key: string]: any }", "args[0] instanceof Date")
  ],
  ["in, after a test for an object", on("{ id: 1 }", "number", `typeof args[0] === "object" && "id" in args[0]`)],
  ["in, on two objects", on("{ id: 1 }", "Date", `"id" in args[0]`)]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("truthiness of a number or a string", async () => {
    expect(await findings(on("number", "null", "Boolean(args[0])"))).toMatchInlineSnapshot(
      `"error: 'f(self, that)' can return a function where 'self' is 'number': the predicate can be false for that call. Test 'args.length' or a type, not truthiness."`
    )
    expect(await findings(on("string", "undefined", "args[0] ? true : false"))).toContain("error")
  })

  test("a guard that is narrower than the data", async () => {
    expect(await findings(on("Iterable<1>", "number", "Array.isArray(args[0])"))).toMatchInlineSnapshot(
      `"error: 'f(self, that)' can return a function where 'self' is 'Iterable<1>': the predicate can be false for that call. Test for the type that the overload takes."`
    )
  })

  test("where a number fits every overload, that is the advice", async () => {
    const code = `export const f = dual<(that: string) => (self: string) => 1, (self: string, that: string) => 1>(
      (args) => typeof args[0] === "string", null!)`
    expect(await findings(code)).toContain("the predicate can be true for it. Use arity 2 in its place.")
  })

  test("in, on a primitive", async () => {
    expect(await findings(on("{ id: 1 }", "number", `"id" in args[0]`))).toMatchInlineSnapshot(
      `"error: 'f(that)(self)' throws where 'that' is 'number': the predicate uses 'in' on what is no object. Test for an object first."`
    )
  })

  test("an imported predicate, with a guard that is imported there", async () => {
    expect(await findings(`import { firstIsText } from "./guards.js"\n${pad("firstIsText")}`)).toMatchInlineSnapshot(
      `"error: 'f(fill)(self)' is taken for a data-first call where 'fill' is 'string': the predicate can be true for it. Also test 'args.length', or another argument."`
    )
  })

  test("several statements", async () => {
    const predicate =
      `(args) => { const [first] = args; if (typeof first !== "string") { return false } else return true }`
    expect(await findings(pad(predicate))).toMatchInlineSnapshot(
      `"error: 'f(fill)(self)' is taken for a data-first call where 'fill' is 'string': the predicate can be true for it. Also test 'args.length', or another argument."`
    )
  })

  test("a guard on an argument that may be anything", async () => {
    expect(
      await findings(
        `export const f = dual<<K>(key: K, n?: number) => (self: Date) => K, <K>(self: Date, key: K, n?: number) => K>(
      (args) => args[1] instanceof Date, null!)`
      )
    ).toMatchInlineSnapshot(
      `"error: 'f(self, key)' returns a function where 'key' is 'unknown': the predicate is false for that call. Test for the type that the overload takes."`
    )
  })

  test("a guard that a data-last argument may pass, where an arity would do", async () => {
    expect(
      await findings(
        `import { Option } from "effect"
export const f: { <B>(other: B): <A>(self: Option.Option<A>) => A | B; <A, B>(self: Option.Option<A>, other: B): A | B } =
  dual((args) => Option.isOption(args[0]), <A, B>(self: Option.Option<A>, other: B) => Option.getOrElse(self, () => other))`
      )
    ).toMatchInlineSnapshot(
      `"warning: 'f(other)(self)' is taken for a data-first call if its argument happens to pass the predicate. Use arity 2, which tells the styles apart for any value."`
    )
  })

  test("true for a data-last call", async () => {
    expect(await findings(pad(`(args) => typeof args[0] === "string"`))).toMatchInlineSnapshot(
      `"error: 'f(fill)(self)' is taken for a data-first call where 'fill' is 'string': the predicate can be true for it. Also test 'args.length', or another argument."`
    )
  })

  test("false for a data-first call", async () => {
    expect(await findings(pad("(args) => args.length > 2"))).toMatchInlineSnapshot(
      `"error: 'f(self, fill)' returns a function: the predicate is false for that call. Test the type of an argument, or use another count."`
    )
  })

  test("a guard that is given the arguments object", async () => {
    expect(await findings(`import { Option } from "effect"\n${pad("Option.isOption")}`)).toMatchInlineSnapshot(
      `"error: 'f(self, fill)' returns a function: the predicate is false for that call. It tests the arguments object; write '(args) => Option.isOption(args[0])'."`
    )
  })
})
