import { describe, expect, test } from "vitest"
import { families, fixture, importDual, project } from "./support/project.js"
import { openWorkspace } from "./support/workspace.js"

/** The report, once it is seen to be the same with and without the shortcuts for speed. */
const agreedReport = async (app) => {
  const reportOf = async (withoutShortcuts) => (await openWorkspace(app, { withoutShortcuts, keepOpen: 0 })()).report
  const thorough = await reportOf(true)
  expect(await reportOf(false)).toEqual(thorough)
  return thorough
}

describe.each(families)("the shortcuts change nothing: %s", (_, toolchain) => {
  test.each(["sites", "findings"])("in fixtures/%s", async (name) => {
    expect((await agreedReport(project(fixture(name), toolchain))).sites.length).toBeGreaterThan(20)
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
        "explicit",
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
