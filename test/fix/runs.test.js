import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { families, importDual, project } from "../support/project.js"

// What one run of `--fix` gets done, and what it says of that.

const typeWith = (last, first = last) =>
  `{ (n: number): (self: Array<string>) => ${last}; (self: Array<string>, n: number): ${first} }`
const at = (name, ...results) =>
  `export const ${name}: ${typeWith(...results)} = dual(2, (self: Array<string>, n: number) => self.at(n))\n`
const maybe = "string | undefined"
const orType = (result) => `{ <B>(b: B): <A>(self: A) => ${result}; <A, B>(self: A, b: B): ${result} }`
const or = `export const or: ${orType("A | B")} = dual(2, <A, B>(self: A, b: B): A | B => self ?? b)\n`
const range = (length) => Array.from({ length }, (_, index) => index)

test("one run fixes any number of wrong copies", async () => {
  const copies = range(25).map((index) => `export const copy${index}: ${orType("A")} = internal.or\n`)
  const app = project({
    "src/a.ts": importDual + or,
    "src/b.ts": `import * as internal from "./a.js"\n${copies.join("")}`
  })
  const { summary } = await migrate({ cwd: app.cwd, fix: true })
  expect([summary.fixed, summary.findings, app.tsc()]).toEqual([25, { error: 0, warning: 0 }, []])
})

test("one run follows a lost error through a chain of any length", async () => {
  const sites = range(13).map((index) => `export const step${index}: {
  (n: number): (self: string) => Effect.Effect<string>
  (self: string, n: number): Effect.Effect<string>
} = dual(2, (self: string, n: number) => ${
  index > 0 ? `step${index - 1}(self, n)` : "n > 0 ? Effect.succeed(self) : Effect.fail(n)"
})\n`
  )
  const app = project({ "src/a.ts": `import * as Effect from "effect/Effect"\n${importDual}${sites.join("")}` })
  const { summary } = await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true })
  expect([summary.fixed, summary.findings.error]).toEqual([13, 0])
})

test("the report marks what is fixed, and says why the rest is left", () => {
  const app = project({
    "src/a.ts": importDual + at("half", "string", maybe) + at("both", "string") + at("other", "number")
  })
  const marks = (output) => output.match(/\[(would|left).*|: fixed .*/g)
  const left = [
    "[left: Its fix is unsafe. No overload says what the body does, so the body may be what is wrong.]",
    "[left: No edit is likely to be what the author meant.]"
  ]
  expect(marks(app.run(["--fix", "--dry-run"]).stderr)).toEqual(["[would be fixed]", ...left])
  const { sites } = JSON.parse(app.run(["--fix", "--dry-run", "--format", "json"]).stdout)
  expect(sites.map(({ findings: [{ fixed, left }] }) => [fixed, typeof left]))
    .toEqual([[true, "undefined"], [undefined, "string"], [undefined, "string"]])
  expect(marks(app.run(["--check"]).stdout)).toBeNull()
  expect(marks(app.run(["--fix"]).stdout))
    .toEqual([": fixed overload-mismatch: Make the data-last overload agree with the data-first one.", ...left])
})

test("--fix on one file keeps an ignore comment that a copy behind a barrel needs", async () => {
  const site = `${importDual}// dual-codemod-ignore redeclaration-mismatch\n${or}`
  const fixed = async (others) => {
    const app = project({ "src/a.ts": site, "src/all.ts": `export * from "./a.js"\n`, ...others })
    await migrate({ cwd: app.cwd, paths: ["src/a.ts"], fix: true, rewrite: false })
    return app.read("src/a.ts")
  }
  expect(await fixed({ "src/b.ts": `import * as all from "./all.js"\nexport const or: ${orType("A")} = all.or\n` }))
    .toBe(site)
  expect(await fixed({})).not.toContain("ignore")
})

describe.each(families)("%s", (_, toolchain) => {
  test("a wrong arity gets the file's guard, whatever that is called and however its type is imported", async () => {
    const app = project({
      "src/Box.ts": `export interface Box<A> { readonly _tag: "Box"; readonly value: A }\n`,
      "src/a.ts":
        `import { isTagged, type Refinement } from "effect/Predicate"\nimport type * as Box from "./Box.js"\n${importDual}
export const recognises: Refinement<unknown, Box.Box<unknown>> = (u): u is Box.Box<unknown> => isTagged(u, "Box")
export const show: {
  (options?: { loud: boolean }): <A>(self: Box.Box<A>) => string
  <A>(self: Box.Box<A>, options?: { loud: boolean }): string
} = dual(2, <A>(self: Box.Box<A>, options?: { loud: boolean }) => String(self.value) + options?.loud)\n`
    }, toolchain)
    await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true, rewrite: false })
    expect(app.read("src/a.ts")).toContain("dual(\n  (args) => recognises(args[0]),\n")
  })

  test("no fix writes a name that a library keeps to itself", async () => {
    const site = (name) => `export const ${name}: {
  (n: number): (self: string) => Effect.Effect<string>
  (self: string, n: number): Effect.Effect<string>
} = dual(2, (self: string, n: number) => n > 0 ? Effect.succeed(self) : Effect.fail(Lib.${name}))\n`
    const names = ["open", "marked", "deep"]
    const app = project({
      "node_modules/lib/package.json": { name: "lib", type: "module", exports: { ".": "./index.js", "./*": "./*" } },
      "node_modules/lib/internal/deep.d.ts": "export interface Deep { deep: 1 }\n",
      "node_modules/lib/index.d.ts": `import type { Deep } from "./internal/deep.js"
export interface Open { open: 1 }
/** @internal */
export interface Marked { marked: 1 }
export declare const open: Open, marked: Marked, deep: Deep\n`,
      "src/a.ts": `import * as Effect from "effect/Effect"\nimport * as Lib from "lib"\n${importDual}${
        names.map(site).join("")
      }`
    }, toolchain)
    const { sites } = await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true, dryRun: true })
    const refusal = "It would write a name that is internal to a library."
    expect(sites.map(({ findings }) => findings[0]?.left)).toEqual([undefined, refusal, refusal])
  })

  test("a body inherits the fault of a site that it calls, and not of one that has the same name", async () => {
    const site = (name, annotation, code) =>
      `export const ${name}: ${
        typeWith("string")
      } = dual(2, (self: Array<string>, n: number)${annotation} => ${code})\n`
    const app = project({
      "src/a.ts": importDual + site("join", "", "self[0] ? self[0] : n"),
      "src/b.ts": `import { join as item } from "./a.js"\n${importDual}` +
        site("calls", ": string | number", "item(self, n)") + site("alike", ": string | number", "self.join(String(n))")
    }, toolchain)
    const { sites } = await migrate({ cwd: app.cwd, dryRun: true })
    expect(
      sites.filter(({ findings }) => findings.some(({ severity }) => severity === "error")).map(({ name }) => name)
    )
      .toEqual(["join", "calls"])
  })
})

test("many faulty overloads at one site are each compared with their twin, and fixed in one pass", async () => {
  const keys = Array.from({ length: 12 }, (_, index) => `"k${index}"`)
  const withResult = (resultFor) => `${importDual}export const get: {
${keys.map((key) => `  (key: ${key}): (self: string) => ${resultFor(key)}\n`).join("")}${
  keys.toReversed().map((key) => `  (self: string, key: ${key}): number\n`).join("")
}} = dual(2, (self: string, key: string): number => self.indexOf(key))\n`
  const app = project({ "src/a.ts": withResult((key) => key) })
  const { summary } = await migrate({ cwd: app.cwd, fix: true, rewrite: false })
  expect(summary).toMatchObject({ fixed: 12, findings: { error: 0, warning: 0 } })
  expect(app.read("src/a.ts")).toBe(withResult(() => "number"))
})
