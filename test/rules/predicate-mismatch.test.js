import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("predicate-mismatch", {
  "src/guards.ts": `import * as Predicate from "effect/Predicate"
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

const shapes = `import type * as Option from "effect/Option"
export type { Option }
export interface Circle { readonly kind: "circle" }
export interface Square { readonly kind: "square" }
export type Shape = Circle | Square
export enum Kind { Line = "line" }
export interface Line { readonly kind: Kind.Line }
`

const tagged = (self, that, predicate) => shapes + on(self, that, predicate)

const switching = (subject, clauses) => `{ switch (${subject}) { ${clauses} } return false }`

test.each([
  ["a tag", tagged("Circle", "Square", `args[0].kind === "circle"`)],
  ["each tag of a union", tagged("Option.Option<1>", "number", `args[0]._tag === "Some" || "None" == args[0]._tag`)],
  ["a tag that is an enum", tagged("Line", "Circle", `args[0].kind === "line"`)],
  ["a tag behind ?.", tagged("Circle", "undefined", `args[0]?.kind === "circle"`)],
  ["a tag after a test for null", tagged("Circle", "null", `args[0] != null && args[0].kind === "circle"`)],
  ["a tag that the type does not show", tagged("Date", "number", `args[0]._tag === "Date"`)],
  ["a property that is any string", tagged("Error", "number", `args[0].name === "Error"`)],
  ["a string", tagged(`"on"`, `"off"`, `args[0] !== "off"`)],
  [
    "a switch that falls through",
    tagged("string | number", "Date", switching("typeof args[0]", `case "string": case "number": return true`))
  ],
  [
    "a switch with its default first",
    tagged("Date", "string", switching("typeof args[0]", `default: return true; case "string": break`))
  ],
  [
    "a switch over tags",
    tagged("Shape", "Line", switching("args[0].kind", `case "circle": case "square": return true`))
  ]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

test.each([
  ["one tag of a union", tagged("Shape", "number", `args[0].kind === "circle"`), "can be false for that call"],
  ["another tag", tagged("Square", "number", `args[0].kind === "circle"`), "is false for that call"],
  ["a tag that both styles have", tagged("Circle", "Shape", `args[0]?.kind === "circle"`), "can be true for it"],
  ["the tag of null", tagged("Circle", "Square | null", `args[0].kind === "circle"`), "reads a property of what is no"],
  ["a string that an argument may be", tagged(`"all"`, "string", `args[0] === "all"`), "can be true for it"],
  [
    "a switch that lacks a case",
    tagged("string | number", "Date", switching("typeof args[0]", `case "string": return true`)),
    "where 'self' is 'number': the predicate is false"
  ],
  [
    "a switch that breaks",
    tagged("Date", "string", switching("args.length", "case 2: break; case 3: return true")),
    "'f(self, that)' returns a function"
  ],
  [
    "a switch on true",
    tagged("Date", "string", switching("true", "case args.length > 1: return true")),
    "'f(that, n)(self)' is taken for a data-first call"
  ]
])("invalid: %s", async (_, code, words) => {
  const found = await findings(code)
  expect(found).toMatch(/^error: /)
  expect(found).toContain(words)
})

describe("invalid", () => {
  test("truthiness of a number or a string", async () => {
    expect(await findings(on("number", "null", "Boolean(args[0])"))).toMatchInlineSnapshot(
      `"error: 'f(self, that)' can return a function where 'self' is 'number': the predicate can be false for that call. Use the predicate '(args) => typeof args[0] === "number"' instead."`
    )
    expect(await findings(on("string", "undefined", "args[0] ? true : false"))).toContain("error")
  })

  test("a guard that is narrower than the data", async () => {
    expect(await findings(on("Iterable<1>", "number", "Array.isArray(args[0])"))).toMatchInlineSnapshot(
      `"error: 'f(self, that)' can return a function where 'self' is 'Iterable<1>': the predicate can be false for that call. Use the predicate '(args) => isIterable(args[0])' instead."`
    )
  })

  test("where a number fits every overload, that is the advice", async () => {
    const code = `export const f = dual<(that: string) => (self: string) => 1, (self: string, that: string) => 1>(
      (args) => typeof args[0] === "string", null!)`
    expect(await findings(code)).toContain("the predicate can be true for it. Use arity 2 instead.")
  })

  test("in, on a primitive", async () => {
    expect(await findings(on("{ id: 1 }", "number", `"id" in args[0]`))).toMatchInlineSnapshot(
      `"error: 'f(that)(self)' throws where 'that' is 'number': the predicate uses 'in' on what is no object. Use the predicate '(args) => typeof args[0] !== "number"' instead."`
    )
  })

  test("an imported predicate, with a guard that is imported there", async () => {
    expect(await findings(`import { firstIsText } from "./guards.js"\n${pad("firstIsText")}`)).toMatchInlineSnapshot(
      `"error: 'f(fill)(self)' is taken for a data-first call where 'fill' is 'string': the predicate can be true for it. Use the predicate '(args) => typeof args[1] === "string"' instead."`
    )
  })

  test("several statements", async () => {
    const predicate =
      `(args) => { const [first] = args; if (typeof first !== "string") { return false } else return true }`
    expect(await findings(pad(predicate))).toMatchInlineSnapshot(
      `"error: 'f(fill)(self)' is taken for a data-first call where 'fill' is 'string': the predicate can be true for it. Use the predicate '(args) => typeof args[1] === "string"' instead."`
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
        `import * as Option from "effect/Option"
export const f: { <B>(other: B): <A>(self: Option.Option<A>) => A | B; <A, B>(self: Option.Option<A>, other: B): A | B } =
  dual((args) => Option.isOption(args[0]), <A, B>(self: Option.Option<A>, other: B) => Option.getOrElse(self, () => other))`
      )
    ).toMatchInlineSnapshot(
      `"warning: 'f(other)(self)' is taken for a data-first call if its argument happens to pass the predicate. Use arity 2, which tells the styles apart for any value."`
    )
  })

  test("true for a data-last call", async () => {
    expect(await findings(pad(`(args) => typeof args[0] === "string"`))).toMatchInlineSnapshot(
      `"error: 'f(fill)(self)' is taken for a data-first call where 'fill' is 'string': the predicate can be true for it. Use the predicate '(args) => typeof args[1] === "string"' instead."`
    )
  })

  test("false for a data-first call", async () => {
    expect(await findings(pad("(args) => args.length > 2"))).toMatchInlineSnapshot(
      `"error: 'f(self, fill)' returns a function: the predicate is false for that call. Use the predicate '(args) => typeof args[1] === "string"' instead."`
    )
  })

  test("a guard that is given the arguments object", async () => {
    expect(await findings(`import * as Option from "effect/Option"\n${pad("Option.isOption")}`)).toMatchInlineSnapshot(
      `"error: 'f(self, fill)' returns a function: the predicate is false for that call. It tests the arguments object, and not an argument. Use the predicate '(args) => typeof args[1] === "string"' instead."`
    )
  })
})

describe("what a guard gives", () => {
  const header = `import * as Predicate from "effect/Predicate"
    interface Bill { readonly id: string }
    interface Options { readonly currency?: string }
    interface Ship { readonly _tag: "Ship" }
    interface Raft { readonly _tag: "Raft" }
    type Vessel = Ship | Raft
    declare const isShip: (value: unknown) => value is Ship
    declare const helper: (value: unknown) => boolean
    const LEAST = 1\n`
  const about = (...parts) => findings(header + on(...parts))

  test.each([
    ["a guard for records, on an interface", "Bill", "string", "Predicate.isObject(args[0])"],
    ["the same, on a class", "Date", "string", "Predicate.isObject(args[0])"],
    ["a helper beside a test that holds", "Ship", "string", "isShip(args[0]) && helper(args[1])"],
    ["a test for an object, on what takes no string", "Iterable<number>", "number", `typeof args[0] === "object"`]
  ])("valid: %s", async (_, ...parts) => expect(await about(...parts)).toBe(""))

  test.each([
    ["is taken for a data-first call where 'that' is 'Options'", "Bill", "Options", "Predicate.isObject(args[0])"],
    ["can return a function where 'self' is 'Vessel'", "Vessel", "string", "isShip(args[0]) && helper(args[1])"],
    ["can return a function where 'self' is 'Vessel'", "Vessel", "string", "helper(args[1]) && isShip(args[0])"],
    ["is taken for a data-first call", "string", "Vessel", "isShip(args[0]) || helper(args[1])"],
    [
      "where 'self' is a string, which fits 'ArrayLike<string>'",
      "ArrayLike<string>",
      "number",
      `typeof args[0] === "object"`
    ],
    [
      "Use the predicate '(args) => Predicate.isIterable(args[0]) ||",
      "Iterable<string>",
      "number",
      `typeof args[0] === "object"`
    ],
    ["is taken for a data-first call", "string", "number", "args.length >= LEAST"]
  ])("invalid: %s", async (words, ...parts) => {
    const found = await about(...parts)
    expect([found.split(":")[0], found]).toEqual(["error", expect.stringContaining(words)])
  })
})
