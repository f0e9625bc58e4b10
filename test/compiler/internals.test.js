import { cpSync } from "node:fs"
import { describe, expect, test } from "vitest"
import { migrate } from "../../src/index.ts"
import { findingsOf } from "../support/expectations.js"
import { bin, fixture, installed, plain, project } from "../support/project.js"

const compilerOf = async (app) => (await migrate({ cwd: app.cwd, dryRun: true })).projects[0].typescript

describe("the compiler is the one behind tsc", () => {
  const withBoth = (...asked) =>
    project(
      {
        "package.json": { type: "module", devDependencies: Object.fromEntries(asked.map((name) => [name, "*"])) },
        "src/a.ts": plain
      },
      { "typescript": "typescript-6", "@next/seven": "typescript-7.0", "effect": "effect" }
    )

  test("where that is a link", async () => {
    const app = withBoth("typescript", "@next/seven")
    app.link("node_modules/.bin/tsc", "../typescript/bin/tsc")
    expect(await compilerOf(app)).toMatch(/^6\./)
  })

  test.each([
    ["a script of any kind", ".bin/tsc", "#!/bin/sh\nexec node \"$basedir_win/../@next/seven/bin/tsc\" \"$@\"\n"],
    ["a program, as with Bun on Windows", ".bin/tsc.exe", "MZ"]
  ])("where that is %s, it is the newest that the project asks for", async (_, file, content) => {
    const apps = [withBoth("typescript", "@next/seven"), withBoth("typescript")]
    for (const app of apps) app.write(`node_modules/${file}`, content)
    expect([await compilerOf(apps[0]), await compilerOf(apps[1])]).toEqual([
      expect.stringMatching(/^7\.0\./),
      expect.stringMatching(/^6\./)
    ])
  })
})

describe("a compiler that has lost something that is not public", () => {
  /** A project whose copy of the compiler has each `from` in one file replaced. */
  const altered = (compiler, file, from, to) => {
    const { "src/overloads.ts": overloads } = fixture("findings")
    const app = project({ "src/overloads.ts": overloads }, { effect: "effect" })
    cpSync(installed(compiler), app.path("node_modules/typescript"), { recursive: true })
    app.link("node_modules/@typescript", installed("@typescript"))
    const path = `node_modules/typescript/${file}`
    expect(app.read(path)).toContain(from)
    app.write(path, app.read(path).replaceAll(from, to))
    return app
  }
  const findingsIn = async (options) => (await migrate({ dryRun: true, ...options })).sites.map(findingsOf)

  test.each([
    ["bindSourceFile", "bindSourceFile: () =>", "bindFile: () =>"],
    [
      "the look-up through a parent",
      "location = isJSDocTemplateTag(location) ?",
      "location = isSourceFile(location) ? void 0 : isJSDocTemplateTag(location) ?"
    ]
  ])("gives the same findings without %s", async (_, from, to) => {
    const { cwd } = altered("typescript-6", "lib/typescript.js", from, to)
    const findings = await findingsIn({ cwd })
    expect(findings.flat()).toContain("overload-mismatch:error")
    expect(findings).toEqual(await findingsIn({ cwd, typescript: installed("typescript-6") }))
  })

  test("gives the same report without its process, and ends", () => {
    const app = altered("typescript", "dist/api/async/client.js", "this.process", "this.child")
    const { status, stdout } = app.run(["--check", "--quiet"], { timeout: 60_000 })
    expect(stdout).toContain("error overload-mismatch")
    expect([status, stdout]).toEqual([
      1,
      app.run(["--check", "--quiet", "--typescript", installed("typescript")]).stdout
    ])
  })

  test("that asks for a newer Node.js gets that advice", () => {
    const app = project({ "src/a.ts": plain, "old.cjs": "delete process.getBuiltinModule" })
    const { status, stderr } = app.exec(process.execPath, ["--require", "./old.cjs", bin, "--check"])
    expect([status, stderr]).toEqual([2, expect.stringMatching(/This is Node.js \S+ Run it with a newer Node.js.\n$/)])
  })

  test.each([
    ["intrinsicName", "typescript-6", "lib/typescript.js", "intrinsicName", "builtInName"],
    ["a method", "typescript", "dist/api/async/api.js", "getTypeAtPosition(", "typeAt("]
  ])("is refused without %s, in one message that names those that work", (_, ...alteration) => {
    const { status, stderr } = altered(...alteration).run(["--check"], { timeout: 60_000 })
    expect(stderr).toMatch(/^tsconfig.json: error: TypeScript \S+ cannot be driven .* 7\.0\.2.*--typescript\.\n$/)
    expect(status).toBe(2)
  })
})
