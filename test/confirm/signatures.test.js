import { ts } from "ts-morph"
import { beforeAll, describe, expect, test } from "vitest"
import { commentsIn, emitted } from "../support/emit.js"
import { compared } from "../support/expectations.js"
import { migrate } from "../support/migrate.js"
import { compilerOptions, families, fixture, importDual, migrated, plain, project, site } from "../support/project.js"

const files = fixture("signatures")
const style = "signatures"

const movedSite =
  `export const add = dual<(by: number) => (self: number) => number, (self: number, by: number) => number>(
  2,
  (self, by) => self + by
)
`
const documented = plain.replace("  (by", "  /** In a pipe. */\n  (by").replace(
  "  (self",
  "  /** Directly. */\n  (self"
)

const withOptions = (options) => ({ compilerOptions: { ...compilerOptions, ...options }, include: ["src"] })

const reasonsIn = async (app, options) =>
  (await migrate({ cwd: app.cwd, style, ...options })).sites.map((each) => each.styleReason ?? each.style)

describe.each(families)("%s", (_, toolchain) => {
  let app, report, inDefault
  beforeAll(async () => {
    app = project(files, toolchain)
    inDefault = await migrate({ cwd: app.cwd, dryRun: true })
    report = await migrate({ cwd: app.cwd, style })
  })

  test("each site gets the style that the fixture states, and the summary counts both", () => {
    const [actual, wanted] = compared(files, report, (each) => [each.style, each.styleReason?.split(": ")[0]])
    expect(actual).toEqual(wanted)
    expect(report.summary.styles).toEqual({ signatures: 13, default: 14 })
    expect(inDefault.summary.styles).toBeUndefined()
  })

  test("the new text is as in fixtures/signatures-moved", async () => {
    for (const { file } of report.files) {
      await expect(app.read(file)).toMatchFileSnapshot(`../../fixtures/${file.replace("src", "signatures-moved")}`)
    }
  })

  test("the JavaScript, the comments and the findings are the same, and it compiles", () => {
    for (const [file, text] of Object.entries(files)) {
      expect(emitted(file, app.read(file))).toBe(emitted(file, text))
      expect(commentsIn(app.read(file)).toSorted()).toEqual(commentsIn(text).toSorted())
    }
    expect(report.sites.map(({ findings }) => findings)).toEqual(inDefault.sites.map(({ findings }) => findings))
    expect(app.tsc()).toEqual([])
  })

  test("a second run changes nothing, in either style", async () => {
    for (const each of [style, "default"]) expect((await migrate({ cwd: app.cwd, style: each })).files).toEqual([])
  })

  test("sites that the default style has migrated move as if they had not been", async () => {
    const other = project(files, toolchain)
    await migrate({ cwd: other.cwd })
    await migrate({ cwd: other.cwd, style })
    const squashed = (text) => text.replace(/\s/g, "")
    for (const file of Object.keys(files)) expect(squashed(other.read(file))).toBe(squashed(app.read(file)))
  })

  test("a cycle stays even where the compiler would take it for any without a word", async () => {
    const { "src/moved.ts": _moved, ...cyclic } = files
    const lax = project({ ...cyclic, "tsconfig.json": withOptions({ noImplicitAny: false }) }, toolchain)
    await migrate({ cwd: lax.cwd, style, paths: ["src/other.ts"] })
    expect(lax.read("src/other.ts")).toContain("dual<typeof pong,")
  })

  test("--make-dual and --fix write the style", async () => {
    const other = project({
      "src/a.ts": `${importDual}export const add = (self: number, by: number) => self + by\n`,
      "src/b.ts": plain.replace("(self: number) => number", "(self: number) => string")
    }, toolchain)
    await migrate({ cwd: other.cwd, style, makeDual: true, fix: true })
    expect([other.read("src/a.ts"), other.read("src/b.ts")]).toEqual([importDual + movedSite, importDual + movedSite])
  })
})

test("an editor still shows the documentation of each overload", async () => {
  const app = project({ "src/a.ts": `${documented}add(1)(2)\nadd(1, 2)\n` })
  await migrate({ cwd: app.cwd, style })
  const [file, text] = [app.path("src/a.ts"), app.read("src/a.ts")]
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => [file],
    getScriptVersion: () => "1",
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ""),
    getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, noLib: true }),
    getDefaultLibFileName: () => "lib.d.ts"
  })
  const shown = (call) =>
    ts.displayPartsToString(service.getQuickInfoAtPosition(file, text.indexOf(call)).documentation)
  expect(text).not.toContain("typeof add")
  expect([shown("add(1)(2)"), shown("add(1, 2)")]).toEqual(["In a pipe.", "Directly."])
})

test("documentation that a declaration file would lose keeps a site as it is", async () => {
  const repeated = `${importDual}/** Adds. */\n${site().replace("  (by", "  /** Adds. */\n  (by")}`
  const app = project({
    "src/a.ts": documented,
    "src/b.ts": repeated,
    "tsconfig.build.json": withOptions({ declaration: true, outDir: "dist", rootDir: "src" })
  })
  expect(await reasonsIn(app)).toEqual(["its declaration file would lose the documentation in its overloads", style])
  expect(app.tsc("-p", "tsconfig.build.json")).toEqual([])
  expect(app.read("dist/a.d.ts")).toContain("/** Directly. */")
})

test("isolatedDeclarations keeps the annotations, also if only the build has it", async () => {
  const build = withOptions({ declaration: true, isolatedDeclarations: true })
  const app = project({ "src/a.ts": plain, "tsconfig.build.json": build })
  expect(await reasonsIn(app)).toEqual([
    expect.stringMatching(/^src\/a.ts:3 would no longer compile with tsconfig.build.json: .*--isolatedDeclarations/)
  ])
  expect(app.read("src/a.ts")).toBe(migrated)
})

test("the text follows Prettier's layout and the file's line ends", async () => {
  const { format } = await import("prettier")
  const formatted = (text) => format(text, { parser: "typescript", endOfLine: "crlf" })
  const app = project({ "src/a.ts": await formatted(documented + site("sum")), ".prettierrc": "{}" })
  expect(await reasonsIn(app)).toEqual([style, style])
  expect(await formatted(app.read("src/a.ts"))).toBe(app.read("src/a.ts"))
})

test("the flag, the variable and the key choose the style, and --check sees a pending move", () => {
  const app = project({ "src/a.ts": migrated })
  expect(app.run(["--check"]).status).toBe(0)
  const { status, stdout } = app.run(["--check", "--style", style])
  expect(status).toBe(1)
  expect(stdout).toContain("The overloads of `add` are not the type arguments of its call.")
  expect(stdout).toContain("Styles: 1 with the signatures in the call, and 0 in the default style.")
  expect(app.run(["--check"], { env: { ...process.env, DUAL_CODEMOD_STYLE: style } }).status).toBe(1)
  app.write("dual-codemod.json", { style })
  expect(app.run(["--check", "--style", "default"]).status).toBe(0)
  expect(app.run(["--check", "--no-rewrite"]).status).toBe(0)
  expect(app.run([]).status).toBe(0)
  expect(app.read("src/a.ts")).toBe(importDual + movedSite)
})
