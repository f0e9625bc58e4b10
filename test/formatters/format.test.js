import { spawn } from "node:child_process"
import { once } from "node:events"
import * as fs from "node:fs"
import { setTimeout } from "node:timers/promises"
import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { childrenOf, isRunning } from "../support/processes.js"
import { bin, families, importDual, installed, plain, project, wrongSite } from "../support/project.js"

describe("--formatter", () => {
  const withFormatter = (script, files = {}, toolchain) =>
    project({ "src/a.ts": plain, "format.cjs": `const fs = require("fs")\n${script}`, ...files }, toolchain)
  const formatter = `"${process.execPath}" format.cjs {}`
  const passOn = "process.stdout.write(fs.readFileSync(0))"

  const changing = (change) => `process.stdout.write(fs.readFileSync(0, "utf8")${change})`

  test("formats with the real Prettier", async () => {
    const app = project({ "src/my file.ts": plain })
    await migrate({ cwd: app.cwd, formatter: `${installed(".bin/prettier")} --stdin-filepath {}` })
    expect(app.read("src/my file.ts")).toContain(
      "} = dual<typeof add, (self: number, by: number) => number>(\n  2,\n  (self, by) => self + by,\n);"
    )
  })

  test.each([
    ["fails", `console.error("no parser"); process.exit(3)`, "exited with 3: no parser"],
    ["fails at length", `console.error("a\\nb\\nthe cause"); process.exit(1)`, "exited with 1: a\nb\nthe cause"],
    ["fails on stdout", `console.log("bad option"); process.exit(1)`, "exited with 1: bad option"],
    ["reads the file from disk", "process.stdout.write(fs.readFileSync(process.argv[2]))", "without our edits"],
    ["prints a comment", `console.log("// done")`, "lost the statement at line 1"],
    ["stops half way", changing(".slice(0, 90)"), "does not compile"],
    ["changes a literal", changing(`.replace("(2,", "(3,")`), "changed the literal 2 to 3"],
    ["changes an operator", changing(`.replace("+", "-")`), "changed more than the layout"],
    ["undoes a part of the edits", changing(`.replace(/dual<.*>\\(/, "dual(")`), "changed more than the layout"],
    ["adds code", changing(`+ "add(1, 2)"`), "added a statement"],
    ["prints nothing", "", "printed nothing"],
    ["breaks the code", `${passOn}; console.log("export const n: string = 1")`, "does not compile"]
  ])("the file stays as it was if it %s", async (_, script, message) => {
    const app = withFormatter(script)
    const report = await migrate({ cwd: app.cwd, formatter })
    expect(report.errors).toEqual([{ file: "src/a.ts", message: expect.stringContaining(message) }])
    expect(report.sites).toMatchObject([{ status: "skipped", reason: "not-written" }])
    expect(app.read("src/a.ts")).toBe(plain)
  })

  test("the command gives exit 2, and all the lines of the formatter's report", () => {
    const app = withFormatter(`console.error("one\\n::two"); process.exit(1)`)
    expect(app.run(["--formatter", formatter])).toMatchObject({
      status: 2,
      stderr: "src/a.ts: error: the formatter exited with 1: one\n  | ::two\n"
    })
  })

  test.each([
    ["characters in a string", `.replace("é", "e")`, `changed the literal "café" to "cafe"`],
    ["a template", `.replace("a  b", "a b")`, "changed the literal"],
    ["the escapes that a tag sees", `.replace("x41", "u0041")`, "changed the literal"],
    ["a comment", `.replace("// Why.", "")`, "lost a comment"]
  ])("it may not change %s", async (_, change, message) => {
    const rest = "// Why.\nexport const texts = [\"café\", `a  b`, String.raw`\\x41`]\n"
    const app = withFormatter(changing(change), { "src/a.ts": plain + rest })
    expect((await migrate({ cwd: app.cwd, formatter })).errors[0].message).toContain(message)
  })

  test.each([
    ["(a || b) && a", "a || b && a"],
    ["(a?.length).toFixed", "a?.length.toFixed"],
    ["[] as (1 | 2)[]", "[] as 1 | 2[]"]
  ])("it may not turn %s into %s", async (before, after) => {
    const rest = `export const f = (a: any, b: any) => [b, ${before}]\n`
    const app = withFormatter(changing(`.replace("${before}", "${after}")`), { "src/a.ts": plain + rest })
    expect((await migrate({ cwd: app.cwd, formatter })).errors[0].message).toContain("changed more than the layout")
  })

  test("it may not lose an ignore comment that is all that the run adds", async () => {
    const sources = { "src/a.ts": importDual + wrongSite() }
    const app = withFormatter("process.stdout.write(fs.readFileSync(process.argv[2]))", sources)
    const { errors } = await migrate({ cwd: app.cwd, formatter, addIgnores: true })
    expect(errors[0].message).toContain("without our edits")
  })

  test.each([
    [
      "Prettier",
      `${installed(".bin/prettier")} --single-quote --jsx-single-quote --print-width 20 --stdin-filepath {}`
    ],
    ["dprint", `${installed(".bin/dprint")} fmt --config dprint.json --stdin {}`]
  ])("%s may respell the code", async (_, command) => {
    const odd = `import { pipe, flow } from 'effect';;
import "effect/Array"
export class A { public static 'b' = new Map;; }
export type U = | ("a" | (0XAB | 1.50e+3)) | { 'c': 0XFn }
export const f = x => { if (x) return (x && (pipe && flow)); else { return /a/mi } }
export const view = <p title='say "hi"' id="it's">one two three four five six <b>seven</b> {f} eight {/* 9 */}</p>
`
    const plugins = [installed("@dprint/typescript/plugin.wasm")]
    const app = project({ "src/a.tsx": odd + plain, "dprint.json": { lineWidth: 20, plugins } })
    expect((await migrate({ cwd: app.cwd, formatter: command })).errors).toEqual([])
    expect(app.read("src/a.tsx")).not.toContain(odd)
  })

  test.runIf(process.platform === "linux")("one that hangs is ended, with its children", () => {
    const app = withFormatter(
      `fs.appendFileSync("node_modules/pids", require("child_process").spawn("sleep", ["600"], { stdio: "inherit" }).pid + " ")`,
      { "dual-codemod.json": { formatterTimeout: 3 } }
    )
    expect(app.run(["--formatter", formatter]))
      .toMatchObject({ status: 2, stderr: expect.stringContaining("did not finish a file in 3 s") })
    expect(app.read("node_modules/pids").trim().split(" ").map(isRunning)).toEqual([false])
    expect(app.read("src/a.ts")).toBe(plain)
  })

  test("auto says so if none is installed", () => {
    expect(withFormatter("").run(["--formatter", "auto"])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Rewrote[^]*Formatted nothing/)
    })
  })

  test("auto does not count one that ignores the files, and advises eslint --fix where that runs dprint", () => {
    const app = project({
      "src/a.ts": plain,
      ".prettierignore": "*.ts\n",
      "eslint.config.mjs": `export default [{ rules: { "@effect/dprint": "error" } }]`
    })
    app.link("node_modules/.bin/prettier", installed(".bin/prettier"))
    expect(app.run(["--check"]).stdout).not.toContain("prettier")
    expect(app.run(["--formatter", "auto"]).stdout).toMatch(/Formatted nothing.*\n.*Run `eslint --fix`/)
  })

  test("auto finds one by its package's bin, whatever node_modules/.bin has", () => {
    const app = project({ "src/a.ts": plain, ".prettierrc": { semi: false, printWidth: 120 } })
    app.link("node_modules/prettier", installed("prettier"))
    expect(app.run(["--check"]).stdout).toContain("prettier is installed")
    expect(app.run(["--formatter", "auto"])).toMatchObject({
      status: 0,
      stdout: expect.not.stringContaining("nothing")
    })
  })

  test("a formatter that is not there is named", async () => {
    const { errors } = await migrate({ cwd: withFormatter("").cwd, formatter: "no-such-formatter {}" })
    expect(errors[0].message).toContain("no-such-formatter could not be run")
  })

  // A formatter runs in the middle of a run, which makes it the place to disturb one from.

  test("a file that changes on disk during the run is not overwritten", async () => {
    const app = withFormatter(`fs.appendFileSync(process.argv[2], "// typed meanwhile\\n"); ${passOn}`)
    const { errors } = await migrate({ cwd: app.cwd, formatter })
    expect(errors).toEqual([{ file: "src/a.ts", message: expect.stringContaining("changed on disk") }])
    expect(app.read("src/a.ts")).toBe(`${plain}// typed meanwhile\n`)
    expect(fs.readdirSync(app.path("src"))).toEqual(["a.ts"])
  })

  describe.runIf(process.platform === "linux").each(families)("with the %s compiler", (_, toolchain) => {
    /** Starts a run, and waits until its formatter is waiting for the file `go`. */
    const paused = async () => {
      const app = withFormatter(
        `fs.writeFileSync("node_modules/paused", "")
        const timer = setInterval(() => { if (fs.existsSync("node_modules/go")) { clearInterval(timer); console.log("// Formatted."); ${passOn} } }, 20)`,
        {},
        toolchain
      )
      const before = app.snapshot()
      const child = spawn(process.execPath, [bin, "--formatter", formatter], { cwd: app.cwd })
      const stderr = child.stderr.toArray()
      while (!fs.existsSync(app.path("node_modules/paused"))) await setTimeout(20)
      const children = childrenOf(child.pid)
      const ended = async () => {
        const [status] = await once(child, "close")
        expect(app.snapshot()).toEqual(before)
        expect(children.filter((pid) => fs.existsSync(`/proc/${pid}`))).toEqual([])
        return { status, stderr: (await stderr).join("") }
      }
      return { app, child, children, ended }
    }

    test("Ctrl-C leaves no change and no process", async () => {
      const { child, children, ended } = await paused()
      expect(children).toHaveLength(2)
      child.kill("SIGINT")
      expect(await ended()).toEqual({ status: 130, stderr: "" })
    })

    test("a crashed compiler is named, and nothing is written", async () => {
      const { app, children, ended } = await paused()
      process.kill(
        children.find((pid) => !fs.readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("format.cjs")),
        "SIGKILL"
      )
      app.write("node_modules/go", "")
      expect(await ended()).toEqual({
        status: 2,
        stderr: expect.stringMatching(/^tsconfig.json: error: TypeScript .* failed: [^\n]*\n$/)
      })
    })
  })
})
