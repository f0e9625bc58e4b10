import * as Effect from "effect/Effect"
import * as fs from "node:fs"
import { describe, expect, test } from "vitest"
import { run } from "../src/pipeline/run.ts"
import { services } from "../src/pipeline/services.ts"
import { families, fixture, importDual, javascript, plain, project } from "./support/project.js"

/** The report, once it is seen to be the same with and without the shortcuts for speed. */
const agreedReport = async ({ cwd }) => {
  const reportOf = async (isThorough) =>
    (await Effect.runPromise(Effect.provide(run({ cwd, paths: [], write: false, isThorough }), services))).report
  const thorough = await reportOf(true)
  expect(await reportOf(false)).toEqual(thorough)
  return thorough
}

describe.each(families)("the shortcuts change nothing: %s", (_, toolchain) => {
  test.each(["sites", "findings"])("in fixtures/%s", async (name) => {
    expect((await agreedReport(project(fixture(name), toolchain))).sites.length).toBeGreaterThan(20)
  })

  test("where an excerpt differs from its file", async () => {
    const site = (name, type, body) => `
export const ${name}: { (by: number): (self: ${type}) => number; (self: ${type}, by: number): number } =
  dual(2, ${body})
`
    const refusingDual =
      "declare const dual: <L extends (...args: any[]) => any, F extends (...args: any[]) => string>(arity: number, body: F) => L & F\n"
    const files = {
      "src/old-errors.ts": `${plain}
export function inBody(): number { return "no" }
export const inType: Missing = 1
// @ts-expect-error
export const expected: number = "no"
const once = 1
export const user = (): number => once
`,
      // Only its initializer tells the compiler that this is a number.
      "src/narrowed.ts": `${importDual}type Step = number | undefined
const step: Step = 1
${site("narrowed", "number", "(self: number, by: number): number => self + by * step")}`,
      "src/last-use.ts": `${importDual}import type { Count } from "./count.js"
${site("lastUse", "number", "(self: Count, by: number) => self + by")}`,
      "src/used-elsewhere.ts": `${importDual}import type { Count } from "./count.js"
export const one = (): number => 1 as Count
${site("usedElsewhere", "number", "(self: Count, by: number) => self + by")}`,
      "src/count.ts": "export type Count = number\n",
      "src/refused.ts": refusingDual + site("refused", "number", "(self, by): any => self + by"),
      // Without the documentation, the first comment would apply to the site.
      "src/near-comment.ts":
        `${refusingDual}type Both = { (by: number): (self: number) => number; (self: number, by: number): number }
// @ts-ignore
/**
 * Documentation.
 */
export const nearComment = (): Both => { return dual(2, (self, by): any => self + by) }
`
    }
    const { sites } = await agreedReport(project(files, toolchain))
    expect(Object.fromEntries(sites.map(({ name, proof, reason }) => [name, proof ?? reason]))).toEqual({
      add: "declared",
      narrowed: "declared",
      lastUse: "declared",
      usedElsewhere: "declared",
      nearComment: "does-not-compile",
      refused: "does-not-compile"
    })
  })
})

describe.runIf(process.platform !== "win32")("the cache of compiled code", () => {
  const setUp = () => {
    const app = project({ "src/a.ts": plain, "temporary/.keep": "" }, javascript)
    const folder = app.path(`temporary/dual-codemod-compile-cache-${process.getuid()}`)
    const { NODE_DISABLE_COMPILE_CACHE: _, ...env } = process.env
    const expectDiff = (variables) =>
      expect(app.run(["--dry-run", "--quiet"], { env: { ...env, TMPDIR: app.path("temporary"), ...variables } }))
        .toMatchObject({ status: 0, stdout: expect.stringContaining("dual<typeof add") })
    return { app, folder, expectDiff }
  }

  test("has an entry for each compiler, which is used again, and replaced if it is damaged", () => {
    const { expectDiff, folder } = setUp()
    expectDiff()
    const entries = fs.readdirSync(folder).map((name) => `${folder}/${name}`)
    expect(entries).toHaveLength(2)
    const [damaged, sound] = entries
    const { ino } = fs.statSync(sound)
    fs.truncateSync(damaged, 1000)
    expectDiff()
    expect(fs.statSync(damaged).size).toBeGreaterThan(1000)
    expect(fs.statSync(sound).ino).toBe(ino)
  })

  test("is not kept where others can write, or cannot be, or is turned off", () => {
    const { app, expectDiff, folder } = setUp()
    expectDiff({ TMPDIR: app.path("src/a.ts") })
    expectDiff({ NODE_DISABLE_COMPILE_CACHE: "1" })
    expect(fs.existsSync(folder)).toBe(false)
    fs.mkdirSync(folder)
    fs.chmodSync(folder, 0o777)
    expectDiff()
    expect(fs.readdirSync(folder)).toEqual([])
  })
})
