import { spawn } from "node:child_process"
import { once } from "node:events"
import { createRequire } from "node:module"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { describe, expect, test } from "vitest"
import { migrate } from "../../src/index.ts"
import {
  families,
  fixture,
  importDual,
  installed,
  javascript,
  migrated,
  plain,
  project,
  repository,
  wrongSite
} from "../support/project.js"

const transform = join(repository, "transforms/dual.cjs")
const jscodeshift = (app, ...flags) =>
  app.exec(process.execPath, [
    installed("jscodeshift/bin/jscodeshift.js"),
    "-t",
    transform,
    "--extensions=ts,tsx,mts",
    ...flags,
    "src"
  ])

// jscodeshift leaves a type alone that other code uses, as a test below shows.
const { "src/unannotated.ts": _a, "src/users.ts": _b, "src/users-of-users.ts": _c, ...independent } = fixture("sites")

describe.each(families)("%s", (name, toolchain) => {
  test("the command, the API, stdin and jscodeshift give the same bytes", async () => {
    const files = { ...independent, "src/bom.ts": `\ufeff${plain.replaceAll("\n", "\r\n")}` }
    const [command, api, stdin, workers] = Array.from({ length: 4 }, () => project(files, toolchain))
    command.run([])
    await migrate({ cwd: api.cwd })
    expect(jscodeshift(workers, "--cpus=2").stdout).toContain("0 errors")
    expect(command.read("src/bom.ts")).toBe(`\ufeff${migrated.replaceAll("\n", "\r\n")}`)
    expect(api.snapshot()).toEqual(command.snapshot())
    expect(workers.snapshot()).toEqual(command.snapshot())
    for (const file of name === "native" ? Object.keys(files) : ["src/positions.ts", "src/bom.ts"]) {
      expect(stdin.run(["--stdin-filepath", file], { input: files[file] }).stdout).toBe(command.read(file))
    }
  })

  test("a file's rewrite does not depend on which other files are in the run", async () => {
    const choosing = (first, second) => `${importDual}import { Ant, Zebra } from "./zoo.js"
export const pick = dual(2, (self: number, by: number) => self > by ? new ${first}() : new ${second}())\n`
    const files = {
      "src/zoo.ts": "export class Zebra { stripes = 1 }\nexport class Ant { legs = 6 }\n",
      "src/a.ts": choosing("Zebra", "Ant"),
      "src/b.ts": choosing("Ant", "Zebra")
    }
    const [together, apart] = [project(files, toolchain), project(files, toolchain)]
    await migrate({ cwd: together.cwd })
    for (const file of ["src/a.ts", "src/b.ts"]) await migrate({ cwd: apart.cwd, paths: [file] })
    expect(apart.snapshot()).toEqual(together.snapshot())
    expect(together.read("src/a.ts")).toContain("(self: number, by: number) => Ant | Zebra>")
  })
})

describe("jscodeshift", () => {
  test.each([["--no-babel", migrated], ["--run-in-band", migrated], ["--dry", plain]])("%s", (flag, text) => {
    const app = project({ "src/a.ts": plain, "src/b.ts": importDual + wrongSite() })
    const { status, stdout } = jscodeshift(app, flag)
    expect(stdout).toMatch(/REP .*src\/b.ts 6:5: error impl-mismatch/)
    expect(stdout).toContain("1 ok")
    expect([status, app.read("src/a.ts")]).toEqual([0, text])
  })

  test("leaves to the command what it cannot do safely, and says so", () => {
    const app = project({
      "src/a.ts": `${importDual}export const used = dual(2, (a: number, b: number): number => a + b)\n`,
      "src/b.ts": `import { used } from "./a.js"\nexport const n = used(1, 2)\n`,
      "src/latin.ts": Buffer.from(`// caf\xe9\n${plain}`, "latin1"),
      "src/syntax.ts": `${plain}(`
    })
    const before = app.snapshot()
    const { stdout } = jscodeshift(app)
    expect(stdout).toMatch(/src\/a.ts .*src\/b.ts uses it, and its users may be changing/)
    expect(stdout).toMatch(/src\/latin.ts skipped: .*not UTF-8/)
    expect(stdout).toMatch(/src\/syntax.ts .*syntax error/)
    expect(app.snapshot()).toEqual(before)
  })

  test("works with jscodeshift's test utilities, which have no report", async () => {
    const require = createRequire(import.meta.url)
    const app = project({ "src/a.ts": "" })
    const file = { path: app.path("src/a.ts"), source: plain + wrongSite() }
    expect(await require("jscodeshift/dist/testUtils").applyTransform(require(transform), {}, file)).toBe(
      (migrated + wrongSite()).trim()
    )
  })
})

describe("migrate", () => {
  test("returns the command's JSON report, and prints nothing", () => {
    const app = project({ "src/a.ts": plain + wrongSite(), "src/syntax.ts": `${plain}(` })
    const script = `import { migrate } from ${JSON.stringify(join(repository, "dist/index.js"))}
      console.log(JSON.stringify(await migrate({ dryRun: true })))`
    const { status, stderr, stdout } = app.exec(process.execPath, ["--input-type=module", "--eval", script])
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" })
    expect(JSON.parse(stdout)).toEqual(JSON.parse(app.run(["--dry-run", "--format", "json"]).stdout))
  })

  test.each([[{ dryrun: true }, /dryrun/], [{ paths: ["nowhere"] }, /nowhere does not exist/]])(
    "rejects %j",
    async (options, message) => {
      const app = project({ "src/a.ts": plain })
      await expect(migrate({ cwd: app.cwd, ...options })).rejects.toMatchObject({
        name: "UsageError",
        message: expect.stringMatching(message)
      })
      expect(app.read("src/a.ts")).toBe(plain)
    }
  )
})

test("migrate works in a process that `node --watch` runs", async () => {
  const app = project({
    "src/a.ts": plain,
    "api.js": `import { migrate } from ${JSON.stringify(pathToFileURL(join(repository, "dist/index.js")))}
      console.log((await migrate({ paths: ["src"], dryRun: true })).sites[0].status)`
  }, javascript)
  const child = spawn(process.execPath, ["--watch", "api.js"], { cwd: app.cwd })
  const [output] = await once(child.stdout, "data")
  child.kill()
  expect(String(output)).toMatch(/^rewritten/)
})

test("a path that jscodeshift takes for the value of a flag is not lost in silence", () => {
  const app = project({ "src/a.ts": plain, "lib/b.ts": plain })
  expect(jscodeshift(app, "--keep-annotations", "lib").stdout).toContain("took lib for the value of --keep-annotations")
  jscodeshift(app, "--keep-annotations=true", "lib")
  expect(app.read("lib/b.ts")).toMatch(/dual<[^]*\(self: number, by: number\) => self/)
})

test("jscodeshift and the linter write the signatures style as the command does", async () => {
  const files = fixture("signatures")
  const [command, workers, linted] = Array.from({ length: 3 }, () => project(files))
  command.run(["--style", "signatures"])
  expect(jscodeshift(workers, "--cpus=1", "--style=signatures").stdout).toContain("0 errors")
  expect(workers.snapshot()).toEqual(command.snapshot())

  const rules = { "dual-codemod/pending-rewrite": ["error", { style: "signatures" }] }
  linted.write(".oxlintrc.json", {
    jsPlugins: [join(repository, "dist/eslint.js")],
    categories: { correctness: "off" },
    rules
  })
  const fix = () => linted.exec(process.execPath, [installed("oxlint/bin/oxlint"), "--fix", "src"])
  fix()
  expect(fix().status).toBe(0)
  for (const file of Object.keys(files)) expect(linted.read(file)).toBe(command.read(file))
})
