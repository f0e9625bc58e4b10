import { describe, expect, test } from "vitest"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("impl-mismatch", {
  "src/private.ts": `import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
export class Known extends Data.TaggedError("Known") {}
class Special extends Known { readonly code = 1 }
class Missing extends Data.TaggedError("Missing") {}
class Timeout extends Data.TaggedError("Timeout") {}
interface Box<A> { readonly value: A }
interface Database { readonly url: string }
namespace Inner { export interface Count { readonly n: number } }
export declare const box: <A>(value: A) => Box<A>
export declare const count: (n: number) => Inner.Count
export declare const special: (n: number) => Effect.Effect<number, Special>
export declare const fetch: (n: number) => Effect.Effect<number, Missing | Timeout>
export declare const stored: (n: number) => Effect.Effect<number, never, Database>
export declare const limited: <A, E, R>(self: Effect.Effect<A, E, R>, ms: number) => Effect.Effect<A, E | Timeout, R>
`
})

const step = (body) =>
  `export const f: { (by: number): (self: number) => number; (self: number, by: number): number } = dual(2, ${body})`

const declared = (parameters, result, body, generics = "") => `import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
export class TooLate extends Data.TaggedError("TooLate") {}
export type Needs = Scope.Scope
export type Task<A> = Effect.Effect<A, never>
export type Job<A, E = never, R = never> = Effect.Effect<A, E, R>
export const f: { ${generics}(${parameters}): ${result} } = dual(2, ${body})`

/** The same with both styles, for one parameter after the data. Only the data may be generic. */
const inBothStyles = (self, that, result, body, generics = "") =>
  declared(`${self}, ${that}`, result, body, generics).replace(
    "f: { ",
    `f: { (${that}): ${generics}(${self}) => ${result}; `
  )

const effect = "self: Effect.Effect<A, E, R>, ms: number"
const onEffect = (body, result = "") =>
  declared(effect, "Effect.Effect<A, E, R>", `<A, E, R>(${effect})${result} => ${body}`, "<A, E, R>")
const failsLate =
  "Effect.andThen(Effect.delay(self, ms), (a) => ms > 1 ? Effect.succeed(a) : Effect.fail(new TooLate()))"

const onEffectInBothStyles = (body, result = "") =>
  inBothStyles(
    "self: Effect.Effect<A, E, R>",
    "ms: number",
    "Effect.Effect<A, E, R>",
    `<A, E, R>(${effect})${result} => ${body}`,
    "<A, E, R>"
  )

test.each([
  [
    "a look-up that takes anything at run time",
    inBothStyles(
      "self: Set<string>",
      "key: string | null",
      "boolean",
      "(self: Set<string>, key: string) => self.has(key)"
    )
  ],
  [
    "a value under a promise of void",
    inBothStyles(
      "self: string[]",
      "item: string",
      "Promise<void>",
      "async (self: string[], item: string) => self.push(item)"
    )
  ],
  [
    "a result that is only less precise",
    inBothStyles(
      "self: A",
      "n: number",
      "[A, ...A[]]",
      "<A>(self: A, n: number) => Array(n).fill(0).map(() => self)",
      "<A>"
    )
  ]
])("only a warning: %s", async (_, code) => expect(await findings(code, { leftTo: ["impl-unproven"] })).toBe(""))

test.each([
  [
    "an undefined in an optional property",
    inBothStyles(
      "self: string[]",
      "n: number",
      "{ at?: string }",
      "(self: string[], n: number) => ({ at: self.at(n) })"
    )
  ],
  [
    "an annotation that is only stale",
    onEffectInBothStyles("Effect.delay(self, ms)", ": Effect.Effect<A, E | TooLate, R>")
  ],
  [
    "a value under void",
    inBothStyles(
      "self: string",
      "n: number",
      "Effect.Effect<void>",
      "(self: string, n: number) => Effect.succeed(self.repeat(n))"
    )
  ],
  [
    "an old comment for impl-unproven",
    onEffectInBothStyles(failsLate).replace("export const f", "// dual-codemod-ignore impl-unproven\nexport const f")
  ],
  [
    "a member that another overload declares",
    `export const f: {
      (or: string): (self: string[]) => string
      (or: undefined): (self: string[]) => string | undefined
      (self: string[], or: string): string
      (self: string[], or: undefined): string | undefined
    } = dual(2, (self: string[], or?: string) => self.find(Boolean) ?? or)`
  ],
  [
    "a body that is annotated for one overload, and serves the other",
    `export const f: {
      (end: string): (self: string) => string
      (end: number): (self: string) => string
      (self: string, end: string): string
      (self: string, end: number): string
    } = dual(2, (self: string, end: string) => self + end)`
  ],
  ["the declared types", step("(self: number, by: number) => self + by")],
  ["wider parameters", step("(self: unknown, by: number | string) => Number(self) + Number(by)")],
  ["no annotations", step("(self, by) => self + by")]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("an error in one branch", async () => {
    const body = "(self: string, n: number) => n ? Effect.succeed(self) : Effect.fail(new TooLate())"
    expect(await findings(declared("self: string, n: number", "Effect.Effect<string>", body))).toMatchInlineSnapshot(
      `"error: 'f(self, n)' does not declare that the body can fail with 'TooLate'. Add that to each overload, or handle it in the body."`
    )
  })

  test("an unknown error, behind an alias with defaults", async () => {
    const body = "(self: string, n: number) => Effect.try({ try: () => self.repeat(n), catch: (error) => error })"
    expect(await findings(declared("self: string, n: number", "Job<string>", body))).toMatchInlineSnapshot(
      `"error: 'f(self, n)' does not declare that the body can fail with 'unknown'. Add that to each overload, or handle it in the body."`
    )
  })

  test("a null in each of two parameters", async () => {
    expect(
      await findings(
        declared(
          "self: string | null, that: string | null",
          "string",
          "(self: string, that: string) => self.concat(that.trim())"
        )
      )
    ).toMatchInlineSnapshot(
      `"error: 'f(self, that)' also takes 'null' for 'self', but the body takes only 'string'. Handle that in the body, or keep it out of each overload."`
    )
  })

  test("a requirement that the body cannot provide", async () => {
    const body = "<A, E>(self: Effect.Effect<A, E>, ms: number) => Effect.runPromise(Effect.delay(self, ms))"
    expect(await findings(declared(effect, "Promise<A>", body, "<A, E, R>"))).toMatchInlineSnapshot(
      `"error: 'f(self, ms)' lets 'self' need 'R', which the body does not expect. Handle that in the body, or keep it out of each overload."`
    )
  })

  test("a body that is overloaded itself", async () => {
    expect(
      await findings(
        `declare const at: { (n: number): (self: string[]) => string | undefined; (self: string[], n: number): string | undefined }
      export const f: { (self: string[], n: number): string } = dual(2, at)`
      )
    ).toMatchInlineSnapshot(
      `"error: 'f(self, n)' promises 'string', but the body can also give 'undefined'. Add that to each overload, or rule it out in the body. If it cannot happen, a '!' says so."`
    )
  })

  test("a lost error", async () => {
    expect(await findings(onEffect(failsLate))).toMatchInlineSnapshot(
      `"error: 'f(self, ms)' does not declare that the body can also fail with 'TooLate'. Add that to each overload, or handle it in the body."`
    )
  })

  test("a lost requirement, where the declaration leaves it to a default", async () => {
    const body = "(self, _n) => Effect.acquireRelease(Effect.succeed(self), () => Effect.void)"
    expect(await findings(declared("self: string, n: number", "Effect.Effect<string>", body))).toMatchInlineSnapshot(
      `"error: 'f(self, n)' does not declare that the body needs 'Scope'. Add that to each overload, or provide it in the body."`
    )
  })

  test("a lost error behind an alias", async () => {
    const body = "(self: string, _n: number) => Effect.as(Effect.fail(new TooLate()), self)"
    expect(await findings(declared("self: string, n: number", "Task<string>", body))).toMatchInlineSnapshot(
      `"error: 'f(self, n)' does not declare that the body can fail with 'TooLate'. Add that to each overload, or handle it in the body."`
    )
  })

  test("a lost error whose type has no name in the file", async () => {
    expect(await findings(onEffect("Effect.timeout(self, ms)"))).toMatchInlineSnapshot(
      `"error: 'f(self, ms)' does not declare that the body can also fail with 'TimeoutError'. Add that to each overload, or handle it in the body."`
    )
  })

  test("a lost undefined in a promise, and a lost null in a property", async () => {
    const body = "async (self: string[], n: number) => ({ at: self.at(n), match: self.join().match('a') })"
    expect(
      await findings(declared("self: string[], n: number", "Promise<{ at: string; match: RegExpMatchArray }>", body))
    ).toMatchInlineSnapshot(
      `"error: 'f(self, n)' promises 'string' for 'at' of the value of the result, but the body can also give 'undefined'. Add that to each overload, or rule it out in the body. If it cannot happen, a '!' or a type guard says so."`
    )
  })

  test("a lost undefined at a site with type arguments", async () => {
    expect(
      await findings(`export const f: { (self: string[], n: number): string } =
      dual<typeof f, (self: string[], n: number) => string | undefined>(2, (self, n) => self.at(n))`)
    ).toMatchInlineSnapshot(
      `"error: 'f(self, n)' promises 'string', but the body can also give 'undefined'. Add that to each overload, or rule it out in the body. If it cannot happen, a '!' says so."`
    )
  })

  test("an argument's error that only the annotation has, as the code is any", async () => {
    const parameters = "self: Effect.Effect<A, E>, that: Effect.Effect<A, E2>"
    const body = `<A, E, E2>(${parameters}): Effect.Effect<A, E | E2> => Object.create(self, { that: { value: that } })`
    expect(await findings(declared(parameters, "Effect.Effect<A, E>", body, "<A, E, E2>"))).toMatchInlineSnapshot(
      `"error: 'f(self, that)' does not declare that it can also fail with 'E2', as the body's annotation says. Add that to each overload, or handle it in the body."`
    )
  })

  test("a null that the body cannot take", async () => {
    expect(
      await findings(
        declared("self: string | null, n: number", "string", "(self: string, n: number) => self.repeat(n)")
      )
    ).toMatchInlineSnapshot(
      `"error: 'f(self, n)' also takes 'null' for 'self', but the body takes only 'string'. Handle that in the body, or keep it out of each overload."`
    )
  })

  test("an optional property that a body without annotations needs", async () => {
    expect(
      await findings(declared("self: string, options: { n?: number }", "string", "(self, { n }) => self.repeat(n)"))
    ).toMatchInlineSnapshot(
      `"error: With the arguments of 'f(self, options)', the body fails at 'n': Argument of type 'number | undefined' is not assignable to parameter of type 'number'. Type 'undefined' is not assignable to type 'number'. Handle that in the body, or keep it out of each overload."`
    )
  })

  test("a branch of a conditional result", async () => {
    expect(
      await findings(`export const f: <T extends Array<string> | number>(first: T, n?: number) =>
      [T] extends [Array<string>] ? string : (self: Array<string>) => string | undefined =
      dual((args) => Array.isArray(args[0]), (self: Array<string>, n?: number) => self.at(n ?? 0))`)
    ).toMatchInlineSnapshot(
      `"error: 'f(self, n)' promises 'string', but the body can also give 'undefined'. Add that to each overload, or rule it out in the body. If it cannot happen, a '!' says so."`
    )
  })

  test("another type of parameter", async () => {
    expect(await findings(step("(self: number, by: string) => self + by.length"))).toMatchInlineSnapshot(
      `"error: 'f(self, by)' takes 'number' for 'by', but the body takes only 'string'. Handle that in the body, or keep it out of each overload."`
    )
  })

  test("another type of result", async () => {
    expect(await findings(step("(self, by) => (self + by).toFixed()"))).toMatchInlineSnapshot(
      `"error: 'f(self, by)' promises 'number', but the body gives 'string'. Correct the declaration or the body."`
    )
  })
})

describe("a type that another module does not export", () => {
  const importing = (code) => findings(`import * as Private from "./private.js"\n${code}`)
  const returning = (result, code) => importing(declared("self: number, by: number", result, `(self, by) => ${code}`))

  const sound = (result, code) =>
    `import * as Private from "./private.js"\n${
      inBothStyles("self: number", "by: number", result, `(self, by) => ${code}`)
    }`

  test("valid: a result of the same shape", async () => {
    expect(await findings(sound("{ readonly value: number }", "Private.box(self + by)"))).toBe("")
  })

  test.each([
    ["{ readonly value: 1 }", "Private.box(self + by)"],
    ["{ readonly n: 1 }", "Private.count(self + by)"],
    ["Effect.Effect<1, Private.Known>", "Private.special(self + by)"]
  ])("only a warning: %s from %s", async (result, code) => {
    expect(await findings(sound(result, code), { leftTo: ["impl-unproven"] })).toBe("")
  })

  test("an error on top of an argument's own", async () => {
    expect(await importing(onEffect("Private.limited(self, ms)"))).toMatchInlineSnapshot(
      `"error: 'f(self, ms)' does not declare that the body can also fail with 'Timeout'. Add that to each overload, or handle it in the body."`
    )
  })

  test("two errors", async () => {
    expect(await returning("Effect.Effect<number>", "Private.fetch(self + by)")).toMatchInlineSnapshot(
      `"error: 'f(self, by)' does not declare that the body can fail with 'Missing' or 'Timeout'. Add that to each overload, or handle it in the body."`
    )
  })

  test("a requirement", async () => {
    expect(await returning("Effect.Effect<number>", "Private.stored(self + by)")).toMatchInlineSnapshot(
      `"error: 'f(self, by)' does not declare that the body needs 'Database'. Add that to each overload, or provide it in the body."`
    )
  })

  test("a result of another type", async () => {
    expect(await returning("string", "Private.box(self + by)")).toMatchInlineSnapshot(
      `"error: 'f(self, by)' promises 'string', but the body gives 'Box<number>'. Correct the declaration or the body."`
    )
  })
})
