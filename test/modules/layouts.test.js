import { spawn } from "node:child_process"
import { once } from "node:events"
import { describe, expect, test } from "vitest"
import { findingsOf } from "../support/expectations.js"
import { migrate } from "../support/migrate.js"
import { bin, compilerOptions, importDual, javascript, migrated, plain, project, site } from "../support/project.js"

const findingsIn = async (files, options) =>
  (await migrate({ cwd: project(files).cwd, dryRun: true, ...options })).sites.flatMap(findingsOf)

const head = `${importDual}export const head: {
  <B>(or: B): <A>(self: Array<A>) => A | B
  <A, B>(self: Array<A>, or: B): A | B
} = dual(2, <A, B>(self: Array<A>, or: B): A | B => self[0] ?? or)\n`
const losing = "{ <B>(or: B): <A>(self: Array<A>) => A; <A, B>(self: Array<A>, or: B): A }"

test.each([
  [
    "a comment in its import",
    `import {\n  // the library's own\n  head\n} from "./head.js"\nexport const first: ${losing} = head`
  ],
  ["a comment behind it", `import * as own from "./head.js"\nexport const first: ${losing} = own.head /* public */`],
  ["wrappers", `import * as own from "./head.js"\nexport const first: ${losing} = (own\n  .head! satisfies object)`],
  ["a barrel", `import { Own } from "./index.js"; export const first:\n  & ${losing} = Own.head`]
])("a copy with %s is found from its site's file", async (_, copy) => {
  const files = { "src/head.ts": head, "src/index.ts": `export * as Own from "./head.js"`, "src/copy.ts": copy }
  expect(await findingsIn(files, { paths: ["src/head.ts"] })).toEqual(["redeclaration-mismatch:error"])
})

test("a global is seen wherever it stands in its line", async () => {
  const files = {
    "src/a.ts": plain.replace("self + by", "self.plus(by)"),
    "src/b.ts": "export {}; declare global { interface Number { plus(n: number): number } }"
  }
  expect(await findingsIn(files)).toEqual([])
})

test.each([
  ["export { dual /* here */ as\n twoWay } from \"effect/Function\"", "{ twoWay }"],
  [`${importDual}export default dual`, "twoWay"],
  [`${importDual}export const twoWay = (dual satisfies object)`, "{ twoWay }"]
])("a call is found under the name that %j gives", async (barrel, clause) => {
  const { cwd } = project({
    "src/barrel.ts": barrel,
    "src/a.ts": `import ${clause} from "./barrel.js"\n${site().replace("dual(", "twoWay( // arity\n")}`
  })
  for (const paths of [["src"], ["src/a.ts"]]) {
    expect((await migrate({ cwd, paths, dryRun: true })).sites).toMatchObject([{ proof: "declared" }])
  }
})

test.each([
  ["prose about a directive", "// No need for a @ts-ignore here.", "error"],
  ["a directive", "// @ts-ignore", "warning"],
  ["a directive above other comments", "// @ts-ignore\n\n// Why.", "warning"]
])("%s in a body gives the compiler's verdict", async (_, comment, severity) => {
  const text =
    `${importDual}export const f: { (n: number): (self: string | null) => string; (self: string | null, n: number): string } =
  dual(2, (self: string, n: number) => {\n${comment}\nreturn self.repeat(n) })`
  expect((await findingsIn({ "src/a.ts": text })).map((each) => each.split(":")[1])).toEqual([severity])
})

describe("syntax that only a newer compiler knows", () => {
  const tsconfig = { compilerOptions: { ...compilerOptions, module: "esnext", moduleResolution: "bundler" } }
  const source = `import source wasm from "./a.wasm"\nexport { wasm }\n`
  const files = { "tsconfig.json": tsconfig, "src/a.ts": source + plain }

  test("is no syntax error with that compiler", async () => {
    const app = project(files)
    expect((await migrate({ cwd: app.cwd })).errors).toEqual([])
    expect(app.read("src/a.ts")).toBe(source + migrated)
  })

  test("is one with an older compiler", async () => {
    const { errors } = await migrate({ cwd: project(files, javascript).cwd })
    expect(errors).toMatchObject([{ message: expect.stringContaining("syntax error at 1:") }])
  })
})

describe("modules that all export each other", () => {
  const ring = (count) => {
    const names = Array.from({ length: count }, (_, index) => `M${index}`)
    const links = names.map((name) => `export * as ${name} from "./${name}.js"\n`).join("")
    return project(Object.fromEntries(names.map((name) => [`src/${name}.ts`, plain + links])))
  }

  test("have their overloads moved", async () => {
    const { summary } = await migrate({ cwd: ring(40).cwd, style: "signatures" })
    expect(summary.styles.signatures).toBe(40)
  })

  test("let a signal end the run", async () => {
    const child = spawn(process.execPath, [bin, "--style", "signatures", "--log-level", "debug"], { cwd: ring(40).cwd })
    child.stderr.on("data", (text) => String(text).includes("check of") && child.kill("SIGTERM"))
    const [status] = await once(child, "exit")
    expect(status).toBe(130)
  })
})

test.each([
  ["", "((args) => args.length >= 1) satisfies Test"],
  ["const test = ((args) => args.length >= 1) satisfies Test; const other = test", "other"],
  [`import { isLong } from "./tests.js"; const test = (isLong) satisfies Test`, "test"],
  [`import * as tests from "./tests.js"`, "tests.alias! satisfies Test"]
])("a predicate is read behind %j and %j", async (head, dispatch) => {
  const files = {
    "src/tests.ts": "export const isLong = (args: IArguments) => args.length >= 1\nexport const alias = isLong\n",
    "src/a.ts": `${head}\ntype Test = (args: IArguments) => boolean\n${plain.replace("dual(2", `dual(${dispatch}`)}`
  }
  expect(await findingsIn(files)).toEqual(["predicate-mismatch:error"])
})

test("overloads are paired by their types, and not by how those are spelled", async () => {
  const text = `${importDual}type Index = number
export const mark: { (to: string, from: number): (self: boolean) => string; (self: boolean, at: Index, label: string): string } =
  dual(3, (self, at, label) => \`\${self}\${at}\${label}\`)`
  expect(await findingsIn({ "src/a.ts": text })).toEqual(["overload-mismatch:error"])
})

test.each([["Array<never>", "warning"], ["Array<string>", "warning"], ["any", "error"], ["Loose", "error"]])(
  "a local %s in a body counts as a cast only if it is one",
  async (type, severity) => {
    const text = `${importDual}export type Loose = any
export const label: { (token: string | number): (self: string) => string; (self: string, token: string | number): string } =
  dual(2, (self: string, token: string) => { const parts: ${type} = []; return \`\${self}\${token}\${parts.join()}\` })`
    expect((await findingsIn({ "src/a.ts": text })).map((each) => each.split(":")[1])).toEqual([severity])
  }
)
