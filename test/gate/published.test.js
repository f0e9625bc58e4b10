import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { emitting } from "../support/packages.js"
import { families, importDual, project, site } from "../support/project.js"

describe.each(families)("%s", (_, toolchain) => {
  const publishing = (files) =>
    project({ "tsconfig.json": emitting({ declaration: true, stripInternal: true }), ...files }, toolchain)
  const declarationsOf = (app) => {
    expect(app.tsc("-p", ".")).toEqual([])
    return app.read("dist/a.d.ts")
  }
  const stylesIn = async ({ cwd }) =>
    (await migrate({ cwd, style: "signatures" })).sites.map(({ style, styleReason }) => styleReason ?? style)

  test("a move may not publish an internal overload, also through a copy", async () => {
    const app = publishing({
      "src/a.ts": `${importDual}${site()}const sum_: {
  (n: number): (self: number) => number
  /** @internal */
  (secret: bigint): (self: number) => number
  (self: number, n: number | bigint): number
} = dual(2, (self: number, n: number | bigint) => self + Number(n))
export const sum: typeof sum_ = sum_\n`
    })
    expect(await stylesIn(app)).toEqual(["signatures", "its declaration file would show what is `@internal`"])
    expect(declarationsOf(app)).not.toContain("secret")
  })

  test.each([
    ["any", true, "its declaration file would have an `any`"],
    ["any", false, "its const would not have the same overloads"],
    ["DataFirst & DataLast", true, "its const would not have the same overloads"]
  ])("a move keeps the overloads, although a library's own dual returns %s", async (result, declaration, reason) => {
    const app = project({
      "tsconfig.json": emitting({ declaration }),
      "src/dual.ts": `type Fn = (...args: any[]) => any
export function dual<DataLast extends Fn, DataFirst extends Fn>(arity: number, body: DataFirst): ${result} {
  return ((...args: any[]) => args.length >= arity ? body(...args) : (self: any) => body(self, ...args)) as any
}\n`,
      "src/a.ts": `import { dual } from "./dual.js"\n${site()}`
    }, toolchain)
    expect(await stylesIn(app)).toEqual([reason])
  })

  test("a conversion carries the documentation of parameters and options into both overloads", async () => {
    const app = publishing({
      "src/a.ts": `export function join(
  /** The words. */
  self: Array<string>,
  options: {
    /** Goes between them. */
    readonly separator: string
    /** @internal */
    readonly secret?: boolean
  }
): string {
  return self.join(options.separator)
}\n`
    })
    await migrate({ cwd: app.cwd, makeDual: true })
    const published = declarationsOf(app)
    expect(published.match(/\/\*\*.*\*\//g))
      .toEqual(["Goes between them.", "The words.", "The words.", "Goes between them."].map((each) => `/** ${each} */`))
    expect(published).not.toContain("secret")
  })

  test.each(["@internal", "@deprecated"])("%s on the first overload goes to it and to its twin", async (tag) => {
    const app = publishing({
      "src/a.ts": `/** ${tag} */
export function pad(self: string, width: number, old: 0): string
/** Pads the text. */
export function pad(self: string, width: number, fill: string): string
export function pad(self: string, width: number, fill: string | 0) { return self.padStart(width, String(fill)) }\n`
    })
    await migrate({ cwd: app.cwd, makeDual: true })
    expect(app.read("src/a.ts")).toContain(`\n\nexport const pad: {
  /** ${tag} */
  (width: number, old: 0): (self: string) => string
  /** Pads the text. */
  (width: number, fill: string): (self: string) => string
  /** ${tag} */
  (self: string, width: number, old: 0): string
  /** Pads the text. */
  (self: string, width: number, fill: string): string
}`)
    expect(declarationsOf(app)).toContain("export declare const pad")
  })
})
