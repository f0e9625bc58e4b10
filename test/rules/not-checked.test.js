import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { families, importDual, project } from "../support/project.js"

const declared = (name, call, n = "n: number") =>
  `export const ${name}: {\n  (${n}): (self: string) => string\n  (self: string, ${n}): string\n} = dual${call}\n`

const files = {
  "src/a.ts": `${importDual}// @ts-ignore
import { lookUp } from "./not-generated.js"
type Todo = any
const size = (self: string, n: number) => self.length + n
declare const isDataFirst: (args: IArguments) => boolean
declare const looksRight: (value: unknown) => boolean
${declared("sound", "(2, (self: string, n: number) => self.repeat(n) as string)")}
${declared("whole", "(2, size as never)")}
${declared("result", "(2, (self: string, n: number) => n ? self : size(self, n) as any)")}
${declared("aliased", "(2, (self: string, n: number) => { return size(self, n) as Todo })")}
${declared("twice", "(2, (self: string, n: number) => size(self, n) as unknown as string)")}
${declared("generated", "(2, (self: string, n: number) => lookUp(self, n))")}
${declared("migrated", "<typeof migrated, (self: string, n: number) => string>(2, (self, n) => lookUp(self, n))")}
${declared("opaque", "(isDataFirst, (self: string, n = 2) => self.repeat(n))", "n?: number")}
${declared("helped", "((args) => looksRight(args[0]), (self: string, n = 2) => self.repeat(n))", "n?: number")}
${declared("plain", `((args) => typeof args[0] === "string", (self: string, n = 2) => self.repeat(n))`, "n?: number")}`
}

const notCheckedIn = ({ sites }) =>
  Object.fromEntries(
    sites.map(({ name, notChecked }) => [name, notChecked?.map(({ part, reason }) => `${part}: ${reason}`).join()])
  )

describe.each(families)("%s", (_, toolchain) => {
  test("the report says what was not checked, and the same after the migration", async () => {
    const { cwd } = project(files, toolchain)
    const before = notCheckedIn(await migrate({ cwd }))
    expect(before).toEqual({
      sound: undefined,
      whole: "body: The whole body is cast.",
      result: "body: A result of the body is cast to `any`.",
      aliased: "body: A result of the body is cast to `any`.",
      twice: "body: A result of the body is cast by way of `unknown`.",
      generated: "body: `lookUp` does not resolve.",
      migrated: "body: `lookUp` does not resolve.",
      opaque: "dispatch: The code of the predicate, or the arity, is out of sight.",
      helped: "dispatch: The types do not tell what the predicate gives for each call.",
      plain: undefined
    })
    expect(notCheckedIn(await migrate({ cwd }))).toEqual(before)
  })

  test.each(["<any, any>", "<typeof f, any>", "<typeof f, Todo>"])("dual%s is judged as dual is", async (types) => {
    const withBody = (code) =>
      `${importDual}export type Todo = any\n${declared("f", `${types}(2, (self: string, n: number) => ${code})`)}`
    const app = project({ "src/right.ts": withBody("self.repeat(n)"), "src/wrong.ts": withBody("n") }, toolchain)
    const { sites } = await migrate({ cwd: app.cwd })
    expect(sites.map(({ proof, reason }) => proof ?? reason)).toEqual(["declared", "impl-mismatch"])
    expect(app.read("src/right.ts")).toContain("dual<typeof f, (self: string, n: number) => string>(2, (self, n) =>")
  })
})

test("the summary counts them, Markdown lists them, and the check passes", () => {
  const { status, stdout } = project(files).run(["--check", "--no-rewrite", "--format", "markdown"])
  expect(status).toBe(0)
  expect(stdout).toContain("- Could not check 6 bodies and 2 predicates.\n")
  expect(stdout).toMatch(/<summary>Not checked<\/summary>\n\n- `src\/a.ts:\d+` `whole`: The whole body is cast\.\n/)
})
