import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { compilerOptions, families, importDual, project } from "../support/project.js"

const reasons = ({ conversions }) => Object.fromEntries(conversions.map(({ name, reason }) => [name, reason]))
const add = "export const add = (self: number, by: number) => self + by\n"

const piped = "export const plus: { (b: number): (a: number) => number; (a: number, b: number): number } = add"

/** Each case is a module with an `add`, and what the reason against converting that has to say, if there is one. */
const expectReasons = async (cases, toolchain, others = {}) => {
  const files = Object.fromEntries(cases.map(([code], index) => [`src/case${index}.ts`, `${code}\n`]))
  const app = project({ ...others, ...files }, toolchain)
  expect(app.tsc()).toEqual([])
  const { conversions } = await migrate({ cwd: app.cwd, paths: Object.keys(files), makeDual: true })
  const reasonIn = (index) =>
    conversions.find(({ file, name }) => file === `src/case${index}.ts` && name === "add").reason
  expect(cases.map(([code], index) => [code, reasonIn(index)]))
    .toEqual(cases.map(([code, reason]) => [code, reason ? expect.stringContaining(reason) : null]))
  expect(app.tsc()).toEqual([])
}

describe.each(families)("%s", (_, toolchain) => {
  test("a function that is used as a value is converted only if nothing can notice", () => {
    const callback = "(a: number, b: number) => number"
    const [asValue, handed] = ["uses it as a value", "hands it to code"]
    return expectReasons(
      [
        [";[1, 2].reduce(add)"],
        [";[1, 2].sort(add)"],
        [`import * as Arr from "effect/Array"\nArr.reduce([1], 0, add)`],
        [`const run = (f: ${callback}) => f(1, 2)\nrun(add)`],
        [`const run = (f: ${callback}) => [1].reduce(f)\nrun(add)`],
        ["const plus = add\nplus(1, 2)"],
        [`export const plus: ${callback} = add`],
        ["export type Add = typeof add"],
        ["export const other = (add: number) => [add, { add: 1 }.add]"],
        ["add.length", asValue],
        ["add.bind(null, 1)", asValue],
        ["export const all = { add }", asValue],
        [";(add as any)(1)", asValue],
        ["const plus = add\nplus.name", asValue],
        ["// @ts-expect-error\nadd(1)", "too few arguments"],
        ["// @ts-ignore\n// eslint-disable-next-line\nadd(1)", "too few arguments"],
        ["add(...[1, 2] as const)"],
        [`// @ts-ignore\n${piped}\nplus(1)(2)`, "too few arguments"],
        [`export const plus: ${callback} = add\n// @ts-ignore\nplus(1)`, "too few arguments"],
        [`const run = (f: ${callback}) => f.length\nrun(add)`, handed],
        [`const run = (f: ${callback}) => ({ f })\nrun(add)`, handed],
        [`declare const run: (f: ${callback}) => void\nrun(add)`, handed],
        ["const run = (f: (...args: Array<never>) => unknown) => f()\nrun(add)", handed],
        [`const all: Array<${callback}> = []\nall.push(add)`, handed],
        [`import * as Effect from "effect/Effect"\nEffect.succeed(add)`, handed]
      ].map(([code, reason]) => [add + code, reason]).concat(
        [[
          "const add = (self: number, by: number | undefined) => self + (by ?? 0)\nexport { add }\n" +
          "export const plus: (self: number, by?: number) => number = add",
          "allows too few arguments"
        ]],
        [
          ["const run = (f: (a: number, b: void) => unknown) => f(1)\nrun(add)", handed],
          ["type None = void\nexport const plus: (a: number, b: None) => unknown = add", "allows too few arguments"]
        ].map(([code, reason]) => [`export const add = (self: number, by: unknown) => [self, by]\n${code}`, reason])
      ),
      toolchain
    )
  })

  test("a declaration is converted only if no earlier code may call it", () => {
    const early = "before its declaration"
    const later = "\nexport function add(self: number, by: number) { return self + by }"
    const generator = "function*() { return add(1, 2) }"
    const [effect, option] = ["Effect", "Option"].map((name) => `import * as ${name} from "effect/${name}"\n`)
    return expectReasons(
      [
        [`${effect}export const a = Effect.gen(${generator})`],
        [`import { gen as later } from "effect/Effect"\nexport const a = later(${generator})`],
        [`${effect}export const a = Effect.fn("a")(${generator})`],
        ["export const a = () => add(1, 2)"],
        ["export interface add { n: 1 }\nexport interface B extends add {}\nexport const a = ({ n: 1 } as add).n"],
        ["export const a = [1].map((add) => add)"],
        [`${option}export const a = Option.gen(${generator})`, early],
        [`import * as Effect from "effect/Option"\nexport const a = Effect.gen(${generator})`, early],
        [`${effect}export const a = Effect.runSync(Effect.gen(${generator}))`, early],
        [`${effect}export const a = Effect.gen(${generator}).pipe(Effect.runSync)`, early],
        ["const gen = (f: () => number) => f()\nexport const a = gen(() => add(1, 2))", early],
        ["export const a = { get b() { return add(1, 2) } }.b", early],
        ["const a = { get b() { return add(1, 2) } }\nexport const { b } = a", early],
        ["export const a = { ...{ get b() { return add(1, 2) } } }", early],
        ["export class A { static b() { return add(1, 2) } static c = this.b() }", early]
      ].map(([code, reason]) => [code + later, reason]),
      toolchain
    )
  })

  test("a guard is used, and imported if need be, only if it holds for every value", async () => {
    const guards = {
      Tagged: `typeof u === "object" && u !== null && "tag" in u && u.tag === "Tagged"`,
      Rich: `typeof u === "object" && u !== null && "n" in u && Number(u.n) > 0`,
      Narrow: `typeof u === "object" && u !== null && "id" in u && typeof u.id === "number"`,
      Own: `Object.hasOwn(u as object, "n")`,
      Named: `typeof u === "object" && u !== null && "nickname" in u`
    }
    const model = Object.entries(guards).map((
      [name, code]
    ) => `export interface ${name} { tag: "${name}"; n: number; id: number | string; nickname?: string }
export const looksLike${name} = (u: unknown): u is ${name} => ${code}\n`).join("") +
      `export class Plain { n = 1 }\nexport const isPlain = (u: unknown): u is Plain => u instanceof Plain
export class Sealed { private n = 1; get() { return this.n } }\n`
    const taking = (head, type) =>
      `${head}\nexport const add = (self: ${type}, options?: { loud: boolean }) => [self, options]`
    await expectReasons(
      [
        [taking(`import type * as Effect from "effect/Effect"`, "Effect.Effect<1>")],
        [taking(`import type { Effect } from "effect/Effect"`, "Effect<1>")],
        [taking(`import type { Chunk, Option } from "effect"`, "Option.Option<Chunk.Chunk<1>>")],
        [taking(`import { type Option } from "effect"\ntype Maybe = Option.Option<1>`, "Maybe")],
        [taking(`import type { Tagged } from "./model.js"`, "Tagged | null")],
        [taking(`import type { Sealed } from "./model.js"`, "Sealed")],
        ...["Rich", "Narrow", "Own", "Named", "Plain"].map((
          name
        ) => [taking(`import type { ${name} } from "./model.js"`, name), "no test"]),
        [taking(`import type { Tagged } from "./noisy.js"`, "Tagged"), "no test"],
        [
          taking(`import type { Tagged } from "./model.js"`, "Tagged").replace("{ loud: boolean }", "Partial<Tagged>"),
          "no test"
        ],
        [
          taking(`import type { Tagged } from "./model.js"`, "Tagged").replace("loud: boolean", "n?: number"),
          "no test"
        ],
        [taking("", "Error"), "no test"]
      ],
      toolchain,
      { "src/model.ts": model, "src/noisy.ts": `${model}Reflect.set(globalThis, "loaded", true)\n` }
    )
  })
})

test.each([
  ["a call", `${add}add(1)(2)`],
  ["a call with type arguments", "export const pair = <A, B>(self: A, that: B) => [self, that]\npair<number>(1)(2)"],
  ["a copy", `${add}${piped}\nplus(1)(2)`],
  ["another name for a copy", `${add}${piped}\nconst sum = plus\nsum(1)(2)`]
])("%s that does not compile until the function is dual is no obstacle", async (_, code) => {
  const app = project({ "src/a.ts": `${code}\n` })
  expect(app.tsc()).not.toEqual([])
  expect(Object.values(reasons(await migrate({ cwd: app.cwd, makeDual: true })))).toEqual([null])
  expect(app.tsc()).toEqual([])
})

test.each([
  ["the whole module", { "src/b.ts": `import * as A from "./a.js"\nObject.values(A)\n` }],
  ["a barrel", {
    "src/index.ts": `export { add as plus } from "./a.js"\n`,
    "src/b.ts": `import { plus } from "./index.js"\nplus.name\n`
  }],
  ["a script that no tsconfig lists", { "test/b.js": `import { add } from "../src/a.js"\nadd(1)\n` }],
  ["a project reference", {
    "tsconfig.json": {
      compilerOptions: { ...compilerOptions, composite: true, outDir: "dist", rootDir: "src" },
      include: ["src"]
    },
    "app/tsconfig.json": { compilerOptions, references: [{ path: ".." }], include: ["."] },
    "app/b.ts": `import { add } from "../dist/a.js"\nadd.length\n`
  }]
])("a use as a value is found behind %s", async (_, files) => {
  const report = await migrate({ cwd: project({ "src/a.ts": add, ...files }).cwd, paths: ["src/a.ts"], makeDual: true })
  expect(reasons(report).add).toMatch(/^\w+\/b\.[jt]s:2 (uses it as a value|calls it with too few)/)
})

test.each(["vue", "svelte", "astro"])("a function is left if a .%s file has one of its names", async (extension) => {
  const { cwd } = project({
    "src/a.ts": add + add.replace("add", "sum") + add.replace("add", "other"),
    "src/index.ts": `export { sum as plus } from "./a.js"\n`,
    [`src/View.${extension}`]: "<script>add(1)</script>\n{plus(1)} {otherwise}\n"
  })
  const mention = `src/View.${extension} mentions it, and its calls there cannot be checked.`
  expect(reasons(await migrate({ cwd, makeDual: true }))).toEqual({ add: mention, sum: mention, other: null })
})

test("a function is left if a pipe would let a misspelt key pass", async () => {
  const { cwd } = project({
    "src/a.ts": `export const one = <T, K extends keyof T>(self: T, key: K) => self[key]
export const rest = <T, Ks extends Array<keyof T>>(self: T, ...keys: Ks): Omit<T, Ks[number]> => keys && self
export const list = <T, K extends keyof T>(self: T, keys: Array<K>): Omit<T, K> => keys && self
export const two = <T, K extends keyof T, L extends keyof T>(self: T, a: K, b: L) => [self[a], self[b]]\n`
  })
  const wrongKey = "in a pipe, it would take a key that the data does not have."
  expect(reasons(await migrate({ cwd, makeDual: true })))
    .toEqual({ one: null, rest: wrongKey, list: wrongKey, two: wrongKey })
})

describe.each([["tsc", "./dist/index.js"], ["a bundler", "./bundle/main.js"]])(
  "through the output of %s",
  (maker, entry) => {
    const skip = `export const skip: { <A>(n: number): (self: A[]) => A[]; <A>(self: A[], n: number): A[] } =
  dual(2, <A>(self: A[], n: number) => self.slice(n))\n`
    const run = async (use) => {
      const declared =
        "export declare const add: (self: number, by: number) => number, skip: any, other: { add: 1, skip: 1 }\n"
      const app = project({
        "tsconfig.json": null,
        "lib/package.json": { name: "lib", type: "module", exports: entry },
        "lib/tsconfig.json": { compilerOptions: { ...compilerOptions, outDir: "dist" }, include: ["src"] },
        "lib/src/index.ts": `${importDual}${add}${skip}export const other = { add: 1, skip: 1 }\n`,
        [`lib/${entry.replace(".js", ".d.ts")}`]: declared,
        "app/tsconfig.json": { compilerOptions, include: ["."] },
        "app/b.ts": use
      })
      app.link("node_modules/lib", app.path("lib"))
      const report = await migrate({ cwd: app.cwd, paths: ["lib/src"], makeDual: true, fix: true })
      return [reasons(report).add, report.summary.fixed]
    }

    test("what another package imports is held back only if that cannot be emitted", async () => {
      const heldBack = [expect.stringContaining("app/b.ts uses it through built output"), 0]
      expect(await run(`import * as Lib from "lib"\nLib.add(1, 2)\nLib.skip([], 1)\n`))
        .toEqual(maker === "tsc" ? [null, 1] : heldBack)
    })

    test("and nothing that only has the same name", async () => {
      expect(await run(`import { other } from "lib"\nconst add = other.add, skip = other.skip\nexport { add, skip }\n`))
        .toEqual([null, 1])
    })
  }
)

test("a public copy gains the data-last overload, in one write with its function", async () => {
  const copies = (plus, minus) => `import * as internal from "./a.js"
/** Adds. */
export const plus: ${plus} = internal.add
export const sum: ${minus} = internal.add
// dual-codemod-ignore
export const kept: (a: number, b: number) => number = internal.add\n`
  const app = project({
    "src/a.ts": add,
    "src/b.ts": copies("(self: number, n: number) => number", "{ (a: number, b: number): number }")
  })
  const report = await migrate({ cwd: app.cwd, paths: ["src/a.ts"], makeDual: true })
  expect(app.read("src/b.ts")).toBe(copies(
    "{\n  (n: number): (self: number) => number\n  (self: number, n: number): number\n}",
    "{ (b: number): (a: number) => number; (a: number, b: number): number }"
  ))
  expect([report.summary.findings, app.tsc()]).toEqual([{ error: 0, warning: 0 }, []])
})

test.each([
  ["types", `export const at = dual(2, (self: Array<string>, n: number) => self.at(n))`],
  [
    "fixes",
    `export const at: { (n: number): (self: Array<string>) => string | undefined; (self: Array<string>, n: number): string } =
  dual(2, (self: Array<string>, n: number) => self.at(n))`
  ]
])("a function that calls a site which the run %s gets its right result at once", async (change, site) => {
  const app = project({
    "src/a.ts": `${importDual}export const before = (self: Array<string>, n: number) => at(self, n - 1)\n${site}\n`,
    "src/b.ts":
      `import { at } from "./a.js"\nexport const after = (self: Array<string>, n: number) => at(self, n + 1)\n`
  })
  const options = { cwd: app.cwd, makeDual: true, fix: true }
  const report = await migrate(options)
  expect(reasons(report)).toEqual({ before: null, after: null })
  expect(report.sites.filter(({ fixed }) => fixed.length > 0).map(({ name }) => name)).toEqual(
    change === "fixes" ? ["at"] : []
  )
  expect(app.read("src/b.ts")).toContain("(self: Array<string>, n: number): string | undefined")
  expect([(await migrate(options)).files, app.tsc()]).toEqual([[], []])
})
