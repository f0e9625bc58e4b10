import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { families, importDual, project } from "../support/project.js"

// In each site, the author has edited the data-first signature and the body, and nothing else.

const header = `import type { Effect } from "effect/Effect"\n${importDual}export type Imported = Effect<1>\n`

/** By the edit: the old data-last overload and dispatch, the new data-first one and body, and what should follow. */
const edits = {
  added: [
    ["(n: number) => (self: string) => string", "2"],
    ["(self: string, n: number, glue: string) => string", "(self, n, glue) => Array(n).fill(self).join(glue)"],
    ["(n: number, glue: string) => (self: string) => string", "3"]
  ],
  inserted: [
    ["<B>(make: () => B) => <A>(data: Array<A>) => Array<A | B>", "2"],
    ["<A, K, V>(self: Array<A>, key: K, make: () => V) => Array<A | V>", "(self, key, make) => key ? self : [make()]"],
    ["<B, K>(key: K, make: () => B) => <A>(data: Array<A>) => Array<A | B>", "3"]
  ],
  removed: [
    ["<A>(n: number, test: (a: NoInfer<A>) => boolean) => (self: Array<A>) => Array<A>", "3"],
    ["<A>(self: Array<A>, n: number) => Array<A>", "(self, n) => self.slice(n)"],
    ["(n: number) => <A>(self: Array<A>) => Array<A>", "2"]
  ],
  moved: [
    ["(n: number, fill: string) => (self: string) => string", "3"],
    ["(self: string, fill: string, n: number) => string", "(self, fill, n) => self.padStart(n, fill)"],
    ["(fill: string, n: number) => (self: string) => string", "3"]
  ],
  retyped: [
    ["(at: number) => (self: string) => Array<string>", "2"],
    ["(self: string, at: RegExp) => Array<string>", "(self, at) => self.split(at.source)"],
    ["(at: RegExp) => (self: string) => Array<string>", "2"]
  ],
  optional: [
    ["(n: number) => (self: string) => string", "2"],
    ["(self: string, n?: number) => string", "(self, n = 1) => self.repeat(n)"],
    ["(n?: number) => (self: string) => string", `(args) => typeof args[0] === "string"`]
  ],
  required: [
    ["(n?: number) => (self: string) => string", `(args) => typeof args[0] === "string"`],
    ["(self: string, n: number) => string", "(self, n) => self.repeat(n)"],
    ["(n: number) => (self: string) => string", "2"]
  ],
  rest: [
    ["(sizes: number) => (self: string) => string", "2"],
    ["(self: string, ...sizes: Array<number>) => string", "(self, ...sizes) => self + sizes.join()"],
    ["(...sizes: Array<number>) => (self: string) => string", `(args) => typeof args[0] === "string"`]
  ],
  error: [
    ["<A>(f: (a: NoInfer<A>) => Effect<A>) => <E>(self: Effect<A, E>) => Effect<A, E>", "2"],
    [
      "<A, E, E2>(self: Effect<A, E>, f: (a: A) => Effect<A, E2>) => Effect<A, E | E2>",
      "(self, f) => self ?? f(null!)"
    ],
    ["<A, E2>(f: (a: NoInfer<A>) => Effect<A, E2>) => <E>(self: Effect<A, E>) => Effect<A, E | E2>", "2"]
  ],
  result: [
    ["(n: number) => (self: string) => string", "2"],
    ["(self: string, n: number) => Array<string>", "(self, n) => [self.repeat(n)]"],
    ["(n: number) => (self: string) => Array<string>", "2"]
  ]
}

const call = (signature) => signature.replace(/\) => (?=<|\((?:self|data)|[^)]*$)/, "): ")
const overloads = (last, first) => `{\n  /** Last. */\n  ${call(last)}\n  /** First. */\n  ${call(first)}\n}`

/** The data-first signature that a data-last one has had. */
const twinOf = (last) => {
  const [, outer, parameters, inner, data, result] =
    /^(?:<(.*?)>)?\((.*)\) => (?:<(.*?)>)?\(((?:self|data).*?)\) => (.*)$/.exec(last)
  const generics = [inner, outer].filter(Boolean).join(", ")
  return `${generics && `<${generics}>`}(${data}, ${parameters}) => ${result}`
}

const styles = {
  "the signatures style": (name, [last, dispatch], [first, body]) =>
    `export const ${name} = dual<\n  ${last},\n  ${first}\n>(${dispatch}, ${body})\n`,
  "the default style": (name, [last, dispatch], [first, body], impl) =>
    `export const ${name}: ${overloads(last, first)} = dual<typeof ${name}, ${impl}>(${dispatch}, ${body})\n`,
  "a site that was never migrated": (name, [last, dispatch], [first, body]) =>
    `export const ${name}: ${overloads(last, first)} = dual(${dispatch}, ${body})\n`
}

const squashed = (text) => text.replace(/\s+/g, "")

describe.each(families)("%s", (_, toolchain) => {
  test.each(Object.entries(styles))("one fix brings the rest along, in %s", async (_, write) => {
    const file = (choose) => header + Object.entries(edits).map(([name, edit]) => choose(name, ...edit)).join("\n")
    const app = project({ "src/a.ts": file((name, old, now) => write(name, old, now, twinOf(old[0]))) }, toolchain)
    const { sites } = await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true, rewrite: false })
    expect(sites.map(({ findings, fixed, name }) => [name, fixed.length, findings.map(({ message }) => message)]))
      .toEqual(Object.keys(edits).map((name) => [name, 1, []]))
    const wanted = file((name, _old, now, fresh) => write(name, fresh, now, now[0]))
    expect(app.read("src/a.ts").split("export ").map(squashed)).toEqual(wanted.split("export ").map(squashed))
    expect(app.tsc()).toEqual([])
  })

  test("a public copy follows in its own words, and one finding says so", async () => {
    const copy = (least) => `import type { Duration } from "effect/Duration"
import * as internal from "./internal.js"

export const limit: {
  /** Keeps it in range. */
  (top: Duration${least}): (self: Duration) => Duration
  /** Keeps it in range. */
  (self: Duration, top: Duration${least}): Duration
} = internal.limit\n`
    const app = project({
      "src/public.ts": copy(""),
      "src/internal.ts": `import * as Time from "effect/Duration"\n${importDual}export const limit = dual<
  (most: Time.Duration) => (self: Time.Duration) => Time.Duration,
  (self: Time.Duration, most: Time.Duration, least: Time.Duration) => Time.Duration
>(2, (self, most, least) => Time.max(least, Time.min(most, self)))\n`
    }, toolchain)
    const { sites: [{ findings, fixed }] } = await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true })
    expect([...findings, ...fixed].map(({ message }) => message)).toEqual([
      expect.stringMatching(/^`limit` takes `least`, and its data-last overload.* its arity.* do not\./)
    ])
    expect([app.read("src/public.ts"), app.tsc()]).toEqual([copy(", least: Duration"), []])
  })
})

const chant = (last, first, body) => `${importDual}export const f: {\n  ${last}\n  ${first}\n} = dual(2, ${body})\n`

test.each([
  [
    "no dispatch would tell the styles apart",
    chant(
      "(a: string): (self: string) => string",
      "(self: string, a?: string): string",
      `(self: string, a = "") => self + a`
    )
  ],
  [
    "the body has the parameters of the data-last overload",
    chant(
      "(n: number, end?: string): (self: string) => string",
      "(self: string, n: number): string",
      `(self: string, n: number, end = "") => self.repeat(n) + end`
    )
  ]
])("nothing is fitted where %s", async (_, text) => {
  const app = project({ "src/a.ts": text })
  const { summary } = await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true, rewrite: false })
  expect([app.read("src/a.ts"), summary.findings.error]).toEqual([text, 1])
})

test("ignore comments are written for each rule that one finding stands for", async () => {
  const { cwd } = project({ "src/a.ts": header + styles["the signatures style"]("f", ...edits.added) })
  await migrate({ cwd, addIgnores: true })
  expect((await migrate({ cwd })).summary.findings).toEqual({ error: 0, warning: 0 })
})

test("a returned function that stands behind an alias stays there, and an arity that is right is not blamed", async () => {
  const withLast = (parameters) =>
    `${
      chant(`(${parameters}): Step`, "(self: string, n: number): string", "(self: string, n: number) => self.repeat(n)")
    }type Step = (self: string) => string\n`
  const app = project({ "src/a.ts": withLast("n: number, end: string") })
  const { sites } = await migrate({ cwd: app.cwd, fix: true, rewrite: false })
  expect(sites[0].fixed[0].message).toContain("takes no `end`, and its data-last overload does.")
  expect(app.read("src/a.ts")).toBe(withLast("n: number"))
})

test("a wrong arity is one finding, although it also keeps the site from being rewritten", async () => {
  const text = chant(
    "(n: number, end: string): (self: string) => string",
    "(self: string, n: number, end: string): string",
    "(self: string, n: number, end: string) => self.repeat(n) + end"
  )
  const app = project({ "src/a.ts": text })
  const { sites: [{ findings, status }] } = await migrate({ cwd: app.cwd })
  expect([status, findings]).toMatchObject(["skipped", [{ rule: "arity-mismatch", fix: { safety: "unsafe" } }]])
  expect((await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true })).summary).toMatchObject({
    fixed: 1,
    rewritten: 1
  })
})
