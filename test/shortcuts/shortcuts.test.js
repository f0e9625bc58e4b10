import { describe, expect, test } from "vitest"
import { compilerOptions, families, fixture, importDual, project } from "../support/project.js"
import { openWorkspace } from "../support/workspace.js"

/** The report, once it is seen to be the same with and without the shortcuts for speed. */
const agreedReport = async (app, options) => {
  const reportOf = async (withoutShortcuts) =>
    (await openWorkspace(app, { withoutShortcuts, keepOpen: 0 })(options)).report
  const thorough = await reportOf(true)
  expect(await reportOf(false)).toEqual(thorough)
  return thorough
}

describe.each(families)("the shortcuts change nothing: %s", (_, toolchain) => {
  test.each(["sites", "findings", "body-faults"])("in fixtures/%s", async (name) => {
    expect((await agreedReport(project(fixture(name), toolchain))).sites.length).toBeGreaterThan(20)
  })

  test("in the signatures style", async () => {
    const { summary } = await agreedReport(project(fixture("signatures"), toolchain), { style: "signatures" })
    expect(summary.styles.signatures).toBeGreaterThan(5)
  })

  test("in the fixes that are made", async () => {
    const { summary } = await agreedReport(project(fixture("fixes"), toolchain), { fix: true, unsafeFixes: true })
    expect(summary.fixed).toBeGreaterThan(5)
  })

  describe("where a probe outside its module could differ from one inside", () => {
    const typed = (type) => `{ (by: number): (self: number) => ${type}; (self: number, by: number): ${type} }`
    const outcomes = async (files) => {
      const { errors, sites } = await agreedReport(project(files, toolchain))
      expect(errors).toEqual([])
      return Object.fromEntries(sites.map(({ name, proof, reason }) => [name, proof ?? reason]))
    }

    test("by what it imports and leaves unexported", async () => {
      const files = {
        "src/lazy.ts": "export const step = 1\n",
        "src/loads.ts": `${importDual}export const loads: ${typed("Promise<number>")} =
  dual(2, async (self, by) => self + by * (await import("./lazy.js")).step)\n`,
        "src/own.ts": `${importDual}interface Box { readonly n: number }
class Secret { private n = 1; get size() { return this.n } }
const TypeId: unique symbol = Symbol()
export const box = (n: number): Box => ({ n })
export const boxes: ${typed("Box")} = dual(2, (self: number, by: number) => box(self + by))
export const hides: ${typed("Secret & { [TypeId]: 1 }")} =
  dual(2, (_self: number, _by: number) => Object.assign(new Secret(), { [TypeId]: 1 as const }))\n`,
        "src/other.ts": `${importDual}import * as Own from "./own.js"
export const borrows: ${typed("{ n: 1 }")} = dual(2, (self: number, by: number) => Own.box(self + by))\n`,
        "src/keys.ts": `${importDual}import * as Own from "./own.js"
declare const key: (n: number) => keyof typeof Own
export const keys: ${
  typed("\"box\" | \"boxes\" | \"hides\"")
} = dual(2, (self: number, by: number) => key(self + by))\n`,
        "src/default.ts": `${importDual}export default class Box { n = 1 }
export const defaults: ${typed("number")} = dual(2, (self: number, by: number) => self > by ? self : new Box())\n`,
        "src/order.ts": `${importDual}const pick = (n: number) => n > 2 ? "z" : n > 1 ? "y" : "x"
export function early(): void { const _: "x" | "y" = "x" }
export const orders: ${typed("\"z\"")} = dual(2, (self: number, by: number) => pick(self + by))\n`,
        "src/errors.ts": "export class Late { readonly _tag = \"Late\" }\n",
        "src/wait.ts":
          "import { Late } from \"./errors.js\"\nexport const wait = (n: number) => n > 0 ? n : new Late()\n",
        "src/loses.ts": `${importDual}import { wait } from "./wait.js"
export const loses: ${typed("number")} = dual(2, (self: number, by: number) => wait(self + by))\n`
      }
      expect(await outcomes(files)).toEqual({
        borrows: "does-not-compile",
        boxes: "declared",
        keys: "declared",
        defaults: "impl-mismatch",
        orders: "impl-mismatch",
        hides: "declared",
        loads: "declared",
        loses: "impl-mismatch"
      })
    })

    test("by its kind of file", async () => {
      const options = { ...compilerOptions, jsx: "react-jsx", jsxImportSource: "view", verbatimModuleSyntax: true }
      const files = {
        "tsconfig.json": { compilerOptions: options, include: ["src"] },
        "node_modules/view/package.json": { name: "view", exports: { "./jsx-runtime": "./jsx-runtime.js" } },
        "node_modules/view/jsx-runtime.d.ts":
          "export namespace JSX { interface Element { tag: string }; interface IntrinsicElements { b: { n: number } } }\n",
        "src/view.tsx": `${importDual}export const shows: ${typed("{ tag: string }")} =
  dual(2, (self, by) => <b n={self + by} />)\n`,
        "node_modules/other/package.json": { name: "other", exports: { "./jsx-runtime": "./jsx-runtime.js" } },
        "node_modules/other/jsx-runtime.d.ts":
          "export namespace JSX { interface Element { id: number }; interface IntrinsicElements { i: { n: number } } }\n",
        "src/pragma.tsx": `/** @jsxImportSource other */\n${importDual}export const picks: ${typed("{ id: number }")} =
  dual(2, (self: number, by: number) => <i n={self + by} />)\n`,
        "src/common.cts": `import F = require("effect/Function")
const assigned: ${typed("number")} = F.dual(2, (self, by) => self + by)\nexport = assigned\n`,
        "src/factory.ts": `${importDual}export const make = (step: number) => {
  const nested: ${typed("number")} = dual(2, (self, by) => self + by * step)
  return nested
}
export const beside: ${typed("number")} = dual(2, (self, by) => make(1)(self, by))\n`
      }
      expect(await outcomes(files)).toEqual({
        assigned: "declared",
        beside: "declared",
        nested: "declared",
        picks: "declared",
        shows: "declared"
      })
    })

    test("by what the module has narrowed", async () => {
      const using = (name, value) =>
        `export const ${name}: ${
          typed("number")
        } = dual(2, (self: number, by: number) => self > by ? self : ${value})\n`
      const maybe = "declare const size: number | undefined\n"
      const files = Object.entries({
        initialized: `type Step = number | undefined\nconst step: Step = 1\n${using("initialized", "step")}`,
        early: `${using("early", "step")}const step: number | undefined = 1\n`,
        guarded: `${maybe}if (!size) throw new Error()\n${using("guarded", "size")}`,
        asserted: `${maybe}declare function assert(test: unknown): asserts test\nassert(size)\n${
          using("asserted", "size")
        }`,
        reassignable: `let size: number | undefined\nconst _ = size = 1\n${using("reassignable", "size")}`,
        unpacked: `const [step]: [number | undefined] = [1]\n${using("unpacked", "step")}`,
        enclosed: `const size = [1].at(0)\n${using("enclosed", "size ? [1].map(() => size)[0] : 0")}`,
        reset: `export const make = (step?: number) => {
  step ??= 1
  ${using("reset", "step").replace("export ", "")}  function clear(): void { step = undefined }
  return { reset, clear }\n}\n`,
        chosen: `${maybe}${using("chosen", "size").replace("dual(", "size === undefined ? null! : dual(")}`
      }).map(([name, text]) => [`src/${name}.ts`, importDual + text])
      // For a name that does not resolve, all is asked again with the whole project.
      const others = { "src/lost.ts": importDual + using("lost", "missing"), "src/idle.ts": "export {}\n" }
      expect(await outcomes({ ...Object.fromEntries(files), ...others })).toEqual({
        lost: "unresolved",
        initialized: "declared",
        early: "impl-mismatch",
        guarded: "declared",
        asserted: "declared",
        reassignable: "declared",
        unpacked: "declared",
        enclosed: "declared",
        reset: "impl-mismatch",
        chosen: "declared"
      })
    })

    test("by using a name that is otherwise unused", async () => {
      const files = {
        "src/idle.ts": `${importDual}import type { Kind } from "./kind.js"
import { kindOf } from "./kind.js"
export const idle = dual(2, (self: number, by: number) => kindOf(self + by))\n`,
        "src/kind.ts": "export interface Kind { n: number }\nexport const kindOf = (n: number): Kind => ({ n })\n"
      }
      expect(await outcomes(files)).toEqual({ idle: "declared" })
    })
  })

  test("where a file that no site imports adds to a type", async () => {
    const ways = {
      relative: "export { a } from \"../plugins/relative.js\"",
      lazy: "export const load = () => import(\"lazy\")",
      mapped: "export { a } from \"#mapped\"",
      wrapped: "export { a,\n  a as b } from \"wrapped\""
    }
    const plugin = (key) => `export declare const a: 1\ndeclare global { interface Keys { ${key}: 1 } }\n`
    const files = {
      "package.json": { type: "module", imports: { "#mapped": "./plugins/mapped.js" } },
      ...Object.fromEntries(Object.entries(ways).map(([key, text]) => [`src/${key}.ts`, `${text}\n`])),
      ...Object.fromEntries(["relative", "mapped"].map((key) => [`plugins/${key}.ts`, plugin(key)])),
      ...Object.fromEntries(["lazy", "wrapped"].map((key) => [`node_modules/${key}/index.d.ts`, plugin(key)])),
      "node_modules/lazy/package.json": { types: "index.d.ts" },
      "node_modules/wrapped/package.json": { types: "index.d.ts" },
      "src/site.ts": `${importDual}declare global { interface Keys { base: 1 } }
declare const key: (n: number) => keyof Keys
export const f: { (by: number): (self: number) => "base"; (self: number, by: number): "base" } =
  dual(2, (self: number, by: number): keyof Keys => key(self + by))\n`
    }
    const [{ findings: [{ fix }] }] = (await agreedReport(project(files, toolchain))).sites
    expect(fix.edits.slice(0, 4).map(({ text }) => text).join("")).toBe(` | "lazy" | "mapped" | "relative" | "wrapped"`)
  })

  describe("where an excerpt could differ from its file", () => {
    const add = "type Add = { (by: number): (self: number) => number; (self: number, by: number): number }\n"
    const comparing = (declaration, type, value) => `${declaration}
export const f: { (by: number): (self: ${value}) => boolean; (self: ${value}, by: number): boolean } =
  dual(2, (self: ${type}, by: number) => self === fixed && by > 0)`
    const refusingDual =
      "declare const dual: <L extends (...args: any[]) => any, F extends (...args: any[]) => string>(arity: number, body: F) => L & F\n"
    const cases = {
      "old-errors": [
        "declared",
        `${add}export const f: Add = dual(2, (self: number, by: number) => self + by)
export function inBody(): number { return "no" }
export const inType: Missing = 1
// @ts-expect-error
export const expected: () => number = () => "no"
const once = 1
export const user = (): number => once`
      ],
      "narrowed-alias": [
        "declared",
        `${add}type Step = number | undefined
const step: Step = 1
export const f: Add = dual(2, (self: number, by: number): number => self + by * step)`
      ],
      "narrowed-boolean": ["declared", comparing("const fixed: boolean = false", "boolean", "true")],
      "narrowed-enum": ["declared", comparing("enum E { A, B }\nconst fixed: E = E.A", "E", "E.B")],
      "assigned-elsewhere": [
        "impl-mismatch",
        `${add}let last: number | string = 1
export const f: Add = dual(2, (_self: number, _by: number) => last)
export function reset(): void { last = "none" }`
      ],
      "last-use": [
        "declared",
        `import type { A } from "./a.js"
${add}export const f: Add = dual(2, (self: A, by: number) => self + by)`
      ],
      "used-elsewhere": [
        "declared",
        `import type { A } from "./a.js"
${add}export const one = (): number => 1 as A
export const f: Add = dual(2, (self: A, by: number) => self + by)`
      ],
      "private-member": [
        "declared",
        `${add}export class K {
  private n = 1
  f: Add = dual(2, (self: number, by: typeof this.n) => self + by)
}`
      ],
      "old-impl": [
        "declared",
        `import type { A } from "./a.js"
export const f: { (by: number): (self: string) => string; (self: string, by: number): string } =
  dual<typeof f, (self: A, by: number) => string>(2, (self, by) => \`\${self}\${by}\`)
export const g: { (by: number): <A>(self: A) => A; <A>(self: A, by: number): A } = dual(2, (self, _by) => self)`
      ],
      "comment-above": [
        "compatible",
        `${add}// @ts-expect-error
export function f(): Add { return dual(2, (self: unknown, by: number) => self + by) }`
      ],
      "refused": [
        "does-not-compile",
        `${refusingDual}${add}export const f: Add = dual(2, (self, by): any => self + by)`
      ]
    }

    test("and no rewrite adds an error", async () => {
      const files = Object.entries(cases).map((
        [name, [, text]]
      ) => [`src/${name}.ts`, `${text.startsWith(refusingDual) ? "" : importDual}${text}\n`])
      const app = project({ ...Object.fromEntries(files), "src/a.ts": "export type A = number\n" }, toolchain)
      const { sites } = await agreedReport(app)
      expect(
        Object.fromEntries(
          sites.filter(({ name }) => name === "f").map((
            { file, proof, reason, status }
          ) => [file, proof ?? reason ?? status])
        )
      ).toEqual(Object.fromEntries(Object.entries(cases).map(([name, [outcome]]) => [`src/${name}.ts`, outcome])))
      const before = app.tsc()
      app.run([])
      expect(app.tsc()).toEqual(before)
    })
  })
})
