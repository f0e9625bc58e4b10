import { describe, expect, test } from "vitest"
import { parseType } from "../../src/types/read.ts"
import { shortened } from "../../src/types/shorten.ts"
import { importDual, project } from "../support/project.js"
import { openWorkspace } from "../support/workspace.js"

const ask = openWorkspace(project({
  "src/domain.ts": `import { Context, Data, Effect, Schema } from "effect"
export class NotFound extends Data.TaggedError("NotFound") {}
export class Denied extends Data.TaggedError("Denied") {}
export class Db extends Context.Service<Db, { readonly load: Effect.Effect<User, NotFound> }>()("app/Db") {}
export class Mailer extends Context.Service<Mailer, { readonly send: Effect.Effect<void> }>()("app/Mailer") {}
export class Tenant extends Context.Service<Tenant, { readonly id: string }>()("app/Tenant") {}
export const User = Schema.Struct({ id: Schema.String, role: Schema.Literals(["admin", "member"]) })
export type User = typeof User.Type
export interface Admin { readonly role: "admin" }
export interface Guest { readonly role: "guest" }`,
  "src/snippet.ts": ""
}))

const header = `${importDual}import { Array as Arr, Duration, Effect, Exit, Layer, Result } from "effect"
import { type Admin, Db, Denied, type Guest, Mailer, NotFound, Tenant, type User } from "./domain.js"
`

const findingFor = async ({ body, n = "number", own = n, result, self, typeParameters = "" }) => {
  const code = `export const f: {
    (n: ${n}): ${typeParameters}(self: ${self}) => ${result}
    ${typeParameters}(self: ${self}, n: ${n}): ${result}
  } = dual(2, ${typeParameters}(self: ${self}, n: ${own}) => ${body})`
  const { report: { sites: [{ findings }] } } = await ask({ texts: { "src/snippet.ts": header + code } })
  expect(findings).toHaveLength(1)
  return findings[0]
}

describe("a message has the author's words", () => {
  test.each([
    ["the body also needs `Mailer`. Add that to each overload, or provide it", {
      self: "string",
      result: "Effect.Effect<User, NotFound, Db>",
      body: "Effect.andThen(Mailer.use((it) => it.send), Db.use((it) => it.load))"
    }],
    ["the body can also fail with `TimeoutError`. Add that to each overload, or handle it", {
      self: "Effect.Effect<User, NotFound>",
      result: "Effect.Effect<User, NotFound>",
      body: "Effect.timeout(self, n)"
    }],
    ["the body can fail with `Denied` or `NotFound`, and needs `Db`, `Mailer` and `Tenant`.", {
      self: "Effect.Effect<User, Denied | NotFound, Db | Mailer | Tenant>",
      result: "Effect.Effect<User>",
      body: "self"
    }],
    ["the body can also fail with `Denied`.", {
      self: "string",
      result: "Effect.Effect<string, NotFound>",
      body: "n > 0 ? Effect.succeed(self) : new Denied()"
    }],
    ["the body can fail with `E`.", {
      typeParameters: "<A, E>",
      self: "Exit.Exit<A, E>",
      result: "Effect.Effect<A>",
      body: "self"
    }],
    ["promises `User | undefined`, but the body gives `Option<User>`.", {
      self: "Array<User>",
      result: "User | undefined",
      body: "Arr.get(self, n)"
    }],
    ["takes `Duration.Input` for `n`, but the body takes only `number`.", {
      self: "Date",
      n: "Duration.Input",
      own: "number",
      result: "number",
      body: "self.getTime() + n"
    }],
    ["the layer does not provide `Tenant`.", {
      self: "Layer.Layer<Db>",
      result: "Layer.Layer<Db | Tenant>",
      body: "self"
    }],
    ["promises `Result<A, E>`, but the body gives `Result<E, A>`.", {
      typeParameters: "<A, E>",
      self: "Result.Result<A, E>",
      result: "Result.Result<A, E>",
      body: "Result.flip(self)"
    }],
    ["promises `Admin`, but the body gives `Guest`.", { self: "Guest", result: "Admin", body: "self" }],
    ["promises `string` for `id` of the result, but the body gives `number`.", {
      self: "User",
      result: "User",
      body: "({ ...self, id: n })"
    }],
    ["takes `undefined` for `n.max`", {
      self: "number",
      n: "{ least?: number; max?: number }",
      own: "{ least: number; max: number }",
      result: "number",
      body: "Math.min(self + (n.least ?? 0), n.max)"
    }]
  ])("%s", async (words, site) => expect((await findingFor(site)).message).toContain(words))
})

describe("the advice fits the case", () => {
  const users = { self: "Array<User>", result: "User" }
  test.each([
    [/promises `User`, but the body can also give `undefined`.* a `!` says so\.$/, { ...users, body: "self.at(n)" }],
    [/rule it out in the body\.$/, { ...users, body: "n < 0 ? undefined : self[n]" }],
    [/a type guard says so\.$/, {
      self: "Array<string | number>",
      result: "Array<string>",
      body: `self.filter((each) => typeof each === "string" && each.length > n)`
    }],
    [/correct the declaration\. If it is, show it with a type guard, or cast\.$/, {
      self: "Array<User>",
      result: "Arr.NonEmptyArray<User>",
      body: "self.slice(n)"
    }]
  ])("%s", async (words, site) => expect((await findingFor(site)).message).toMatch(words))

  test("a lost class gets the fix of a lost type parameter", async () => {
    const site = {
      self: "Effect.Effect<User, NotFound | Denied>",
      result: "Effect.Effect<User, NotFound>",
      body: "self"
    }
    const { fix } = await findingFor(site)
    expect([fix.safety, ...fix.edits.map(({ text }) => text)]).toEqual(["unsafe", " | Denied", " | Denied"])
  })
})

test.each([
  ["{ id: string; name: string; age: number }", "{ id: string; name: string; age: string }", "{ …; age: number }"],
  ["Map<{ id: string; name: string }, number>", "Map<{ id: string; name: string }, 1>", "Map<…, number>"],
  [`"one" | "six" | "ten" | "two" | "zero"`, undefined, `"one" | "six" | …`],
  ["AVeryLongNameThatHasNoParts", undefined, "AVeryLongNameThatHasNoParts"]
])(
  "%s loses whole parts, and keeps what differs",
  (type, other, short) => expect(shortened(parseType(type), 20, other && parseType(other))).toBe(short)
)
