import { expect, test } from "vitest"
import { commentsIn } from "../support/emit.js"
import { migrate } from "../support/migrate.js"
import { importDual, project } from "../support/project.js"

test("a conversion keeps each comment of an annotation", async () => {
  const app = project({
    "src/a.ts": `export const echo: (
  /** The text. */
  self: string,
  n: number // at least 1
) => string = (self, n) => self.repeat(n)\n`
  })
  const { conversions } = await migrate({ cwd: app.cwd, makeDual: true })
  expect(conversions).toMatchObject([{ status: "converted" }])
  expect(new Set(commentsIn(app.read("src/a.ts")))).toEqual(new Set(["/** The text. */", "// at least 1"]))
  expect(app.tsc()).toEqual([])
})

test("a new ignore comment does not break a line that a compiler's comment covers", async () => {
  const app = project({
    "src/a.ts": `${importDual}type Echo = { (n: number): (self: string) => string; (self: string, n: number): string }
// @ts-expect-error
export const make = (): Echo => { return dual(3, (self: string, n: number) => self.repeat(n)) }\n`
  })
  await migrate({ cwd: app.cwd, addIgnores: true })
  expect(app.read("src/a.ts")).toMatch(/dual-codemod-ignore.*\n\/\/ @ts-expect-error\nexport const make/)
  expect(app.tsc()).toEqual([])
  expect((await migrate({ cwd: app.cwd, dryRun: true })).summary.findings).toEqual({ error: 0, warning: 0 })
})

test("a function is left if its code would leave the line that a lint comment covers", async () => {
  const { cwd } = project({
    "src/a.ts": `// eslint-disable-next-line no-bitwise\nexport const mask = (self: number, by: number) => self & by\n`
  })
  expect((await migrate({ cwd, makeDual: true })).conversions[0].reason).toBe("a lint comment would miss its code.")
})
