import { cpSync } from "node:fs"
import { describe, expect, test } from "vitest"
import { migrate } from "../../src/index.ts"
import { findingsOf } from "../support/expectations.js"
import { fixture, installed, plain, project } from "../support/project.js"

const compilerOf = async (app) => (await migrate({ cwd: app.cwd, dryRun: true })).projects[0].typescript

describe("the compiler is the one behind tsc", () => {
  const withBoth = () =>
    project({ "src/a.ts": plain }, { "typescript": "typescript-6", "seven": "typescript-7.0", "effect": "effect" })

  test("where that is a link", async () => {
    const app = withBoth()
    expect(await compilerOf(app)).toMatch(/^6\./)
    app.link("node_modules/.bin/tsc", "../seven/bin/tsc")
    expect(await compilerOf(app)).toMatch(/^7\.0\./)
  })

  test("where that is a script, as with pnpm", async () => {
    const app = withBoth()
    app.write(
      "node_modules/.bin/tsc",
      `#!/bin/sh\nbasedir=$(dirname "$0")\nexec node "$basedir/../seven/bin/tsc" "$@"\n`
    )
    expect(await compilerOf(app)).toMatch(/^7\.0\./)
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

  test.each([
    ["intrinsicName", "typescript-6", "lib/typescript.js", "intrinsicName", "builtInName"],
    ["its process", "typescript", "dist/api/async/client.js", "this.process", "this.child"],
    ["a method", "typescript", "dist/api/async/api.js", "getTypeAtPosition(", "typeAt("]
  ])("is refused without %s, in one message that names those that work", (_, ...alteration) => {
    const { status, stderr } = altered(...alteration).run(["--check"], { timeout: 60_000 })
    expect(stderr).toMatch(/^tsconfig.json: error: TypeScript \S+ cannot be driven .* 7\.0\.2.*--typescript\.\n$/)
    expect(status).toBe(2)
  })
})
