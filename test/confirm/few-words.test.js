import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { families, importDual, project, site } from "../support/project.js"

const declared = (name, result, body) => `export const ${name}: {
  (n: number): <A>(self: Array<A>) => ${result}
  <A>(self: Array<A>, n: number): ${result}
} = dual(2, <A>(self: Array<A>, n: number): ${result} => ${body})\n`

const named = `interface Add { (by: number): (self: number) => number; (self: number, by: number): number }
export const named: Add = dual(2, (self: number, by: number) => self + by)\n`

describe.each(families)("%s", (_, toolchain) => {
  test("a block keeps the annotation of its result, so that a wrong return is reported on its line", async () => {
    const app = project({
      "src/a.ts": importDual + declared("text", "string", "{\n  return self.join().repeat(n)\n}") +
        declared("generic", "Array<A>", "{\n  return self.slice(n)\n}") + declared("short", "number", "self.length + n")
    }, toolchain)
    await migrate({ cwd: app.cwd })
    expect(app.read("src/a.ts").match(/\(self, n\).*?=>/g)).toEqual([
      "(self, n): string =>",
      "(self, n) =>",
      "(self, n) =>"
    ])
    app.write("src/a.ts", app.read("src/a.ts").replace(".repeat(n)", ".length + n"))
    expect(app.tsc()).toEqual(["src/a.ts TS2322"])
  })

  test("signatures-only leaves what cannot move, and that is not pending", async () => {
    const app = project({ "src/a.ts": importDual + site() + named }, toolchain)
    const { sites } = await migrate({ cwd: app.cwd, style: "signatures-only" })
    expect(sites.map(({ reason, style, styleReason }) => [style ?? reason, styleReason]))
      .toEqual([["signatures", undefined], ["cannot-move", "its type has a name"]])
    expect(app.read("src/a.ts")).toMatch(/add = dual</)
    expect(app.read("src/a.ts")).toContain(named)
    const { status, stdout } = app.run(["--check", "--style", "signatures-only"])
    expect([status, stdout]).toEqual([0, expect.stringContaining("and 1 left unchanged:\n  1 as its type has a name.")])
  })

  test("no Impl is written that checks nothing, or has an unused type parameter", async () => {
    const app = project({
      "src/a.ts": `import { dual, flow } from "effect/Function"
interface Sieve<P> {
  (limit?: number): <E>(self: Array<P | E>) => Map<P, E>
  <E>(self: Array<P | E>, limit?: number): Map<P, E>
}
declare const load: unknown
declare const tidy: <A extends string, E>(rows: Map<A, E>) => Map<string, E>
export const make = <P extends string>(): Sieve<P> => dual((args) => Array.isArray(args[0]), flow(load as any, tidy, (rows) => rows))
export const unused: {
  (n: number): <A>(self: Array<A>) => Array<A>
  <A, _E>(self: Array<A>, n: number): Array<A>
} = dual(2, (self, n) => self.slice(n))\n`
    }, toolchain)
    const { sites } = await migrate({ cwd: app.cwd })
    expect(sites.map(({ proof, reason }) => proof ?? reason)).toEqual(["checks-nothing", "declared"])
    expect(app.read("src/a.ts")).toContain("typeof unused, <A>(self")
  })

  test("a body does not call its site by naming an interface that is named like the module", async () => {
    const { cwd } = project({
      "src/index.ts": `export * as Shelf from "./Shelf.js"\n`,
      "src/Shelf.ts": `${importDual}import type { Shelf } from "./index.js"
export interface Shelf { readonly items: Array<string> }
export const peek: {
  (n: number): (self: Shelf) => string
  (self: Shelf, n: number): string
} = dual(2, (self: Shelf, n: number) => self.items[n])\n`
    }, toolchain)
    expect((await migrate({ cwd, style: "signatures" })).summary.styles).toEqual({ default: 0, signatures: 1 })
  })
})

test.each([
  ["the configuration", { "dual-codemod.json": { keepAnnotations: true } }, {}, [], true],
  ["a variable", {}, { DUAL_CODEMOD_KEEP_ANNOTATIONS: "true" }, [], true],
  ["a flag, which beats both", { "dual-codemod.json": { keepAnnotations: true } }, {}, ["--no-keep-annotations"], false]
])("keepAnnotations is taken from %s", (_, files, variables, flags, isKept) => {
  const app = project({ "src/a.ts": importDual + site(), ...files })
  app.run(flags, { env: { ...process.env, ...variables } })
  expect(app.read("src/a.ts")).toContain(isKept ? ">(2, (self: number, by: number) =>" : ">(2, (self, by) =>")
})
