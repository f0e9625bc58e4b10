import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { families, fixture, importDual, migrated, plain, project, wrongSite } from "../support/project.js"

const oneStyle = (name) => `export const ${name}: (self: 1, by: 1) => 1 = dual(2, (self: 1, _: 1) => self)\n`
const warned = importDual + oneStyle("keep")

describe("--deny-warnings", () => {
  test.each([
    [[], {}, {}, 0],
    [["--deny-warnings"], {}, {}, 1],
    [["--deny-warnings", "--fix"], {}, {}, 1],
    [[], { denyWarnings: true }, {}, 1],
    [[], {}, { DUAL_CODEMOD_DENY_WARNINGS: "true" }, 1],
    [["--no-deny-warnings"], { denyWarnings: true }, {}, 0],
    [["--deny-warnings"], { rules: { "missing-overload": "off" } }, {}, 0]
  ])("%j with %j and %j exits with %i", (flags, config, env, status) => {
    const app = project({ "src/a.ts": warned, "dual-codemod.json": config })
    expect(app.run(["--check", "--no-rewrite", ...flags], { env: { ...process.env, ...env } }).status).toBe(status)
  })

  test("--quiet shows the warning that fails the check", () => {
    const { stdout } = project({ "src/a.ts": warned }).run(["--check", "--no-rewrite", "--deny-warnings", "--quiet"])
    expect(stdout).toContain("warning missing-overload")
  })

  test("without --check it fails nothing, and says so", () => {
    expect(project({ "src/a.ts": warned }).run(["--deny-warnings"]))
      .toMatchObject({ status: 0, stderr: "--deny-warnings does nothing without --check.\n" })
  })
})

const sources = {
  "src/a.ts": `${importDual}// A heading.

/** Documented. */
// eslint-disable-next-line no-shadow
${oneStyle("documented")}
// dual-codemod-ignore impl-mismatch -- on purpose
export const joined: (self: 1, by: 1) => 1 = dual(2, (_: 1, by: 1) => \`\${by}\`)

export namespace Inner {
  ${oneStyle("inner")}}

export const before = 1; ${oneStyle("behind")}
export const at: {
  (n: number): (self: Array<string>) => string | undefined
  (self: Array<string>, n: number): string | undefined
} = dual(2, (self: Array<string>, n: number) => self.at(n))
`,
  "src/b.ts": `import * as internal from "./a.js"\r
\r
/** A copy. */\r
export const at: { (n: number): (self: Array<string>) => string; (self: Array<string>, n: number): string } =\r
  internal.at as never\r
/** Another. */\r
export const take: { <A>(n: number): (self: Array<string>) => A; <A>(self: Array<string>, n: number): A } = internal.at\r
`
}

describe.each(families)("--add-ignores: %s", (_, toolchain) => {
  test("silences each finding above its documentation, as the dry run shows, and only once", async () => {
    const [app, dry] = [project(sources, toolchain), project(sources, toolchain)]
    expect(app.run(["--add-ignores"]).stdout).toContain("Wrote ignore comments for 5 findings.")
    expect(app.read("src/a.ts")).toContain(
      "// A heading.\n\n// dual-codemod-ignore missing-overload\n/** Documented. */\n// eslint-disable-next-line"
    )
    expect(app.read("src/a.ts")).toContain("// dual-codemod-ignore impl-mismatch, missing-overload -- on purpose\n")
    expect(app.read("src/a.ts")).toContain("{\n  // dual-codemod-ignore missing-overload\n  export const inner")
    expect(app.read("src/a.ts")).toContain("= 1;\n// dual-codemod-ignore missing-overload\nexport const behind")
    expect(app.read("src/b.ts")).toContain("// dual-codemod-ignore redeclaration-mismatch\r\n/** Another. */")

    dry.exec("git", ["apply"], { input: dry.run(["--add-ignores", "--dry-run"]).stdout })
    expect(dry.snapshot()).toEqual(app.snapshot())
    expect(app.run(["--check", "--deny-warnings"]).status).toBe(0)
    expect((await migrate({ cwd: app.cwd, addIgnores: true })).files).toEqual([])
  })
})

describe("after --add-ignores, the strictest check passes", () => {
  const expectPass = (app, ...flags) => {
    expect(app.run(["--add-ignores", ...flags]).status).toBe(0)
    expect(app.run(["--check", "--deny-warnings", "--quiet", ...flags])).toMatchObject({ status: 0, stdout: "" })
  }

  test.each([
    ["// dual-codemod-ignore impl-mismatch -- stale\n", ""],
    ["// dual-codemod-ignore impl-mismach\n", "// dual-codemod-ignore impl-mismach, unused-ignore\n"],
    ["// dual-codemod-ignore untyped, by design\n", "// dual-codemod-ignore by, design, unused-ignore\n"],
    ["// dual-codemod-ignore unused-ignore\n", ""],
    ["// dual-codemod-ignore\nexport const n = 1\n", "export const n = 1\n"]
  ])("with %j", (comment, left) => {
    const app = project({ "src/a.ts": migrated.replace("export", `${comment}export`) })
    expectPass(app)
    expect(app.read("src/a.ts")).toBe(migrated.replace("export", `${left}export`))
  })

  test.each(["sites", "findings", "body-faults", "differences", "fixes"])(
    "on fixtures/%s",
    (name) => expectPass(project(fixture(name)))
  )

  test("in the signatures style", () => expectPass(project(fixture("findings")), "--style", "signatures"))
})

test("a file over 10 MiB that never mentions dual is no error", () => {
  const app = project({ "src/a.ts": migrated, "src/data.ts": `export const data = "${"x".repeat(10 * 2 ** 20)}"\n` })
  expect(app.run(["--check"])).toMatchObject({ status: 0, stderr: "" })
})

describe("the summary says what happened", () => {
  const headline = (app, ...flags) => app.run(flags).stdout.split("\n")[0]

  test("where no file could be changed", () => {
    const app = project({ "src/a.ts": plain })
    expect(headline(app, "--formatter", "no-such-formatter")).toBe(
      "Rewrote none of 1 dual call, as no file could be changed."
    )
  })

  test("where a line has no call", () => {
    expect(headline(project({ "src/a.ts": plain }), "--line", "999", "src/a.ts")).toBe(
      "Found no dual call in a declaration on line 999."
    )
  })

  test("where nothing has changed", () => {
    const app = project({ "src/a.ts": plain })
    for (const args of [["init"], ["add", "."], ["commit", "-m", "Start"]]) app.git(...args)
    expect(headline(app, "--changed-since", "HEAD")).toBe("No TypeScript file here differs from HEAD.")
  })
})

test.each(["src/(group)/**/*.ts", "src/**/(group)/[id]/*.ts", "src/(group)/[id]/*.ts", "src/*/[id]/a.ts"])(
  "the glob %s finds a route",
  async (glob) => {
    const app = project({ "src/(group)/[id]/a.ts": plain, "src/other.ts": plain })
    const { files } = await migrate({ cwd: app.cwd, paths: [glob], dryRun: true })
    expect(files.map(({ file }) => file)).toEqual(["src/(group)/[id]/a.ts"])
  }
)

test("--add-ignores leaves to --fix what that repairs, and stays in the files that it is given", async () => {
  const app = project({ "src/a.ts": warned + wrongSite(), "src/b.ts": warned })
  await migrate({ cwd: app.cwd, paths: ["src/a.ts"], fix: true, addIgnores: true })
  expect(app.read("src/a.ts").match(/\/\/ dual.*\n.*?:/g)).toEqual([
    "// dual-codemod-ignore impl-mismatch\nexport const wrong:"
  ])
  expect(app.read("src/b.ts")).toBe(warned)
})

describe("the fix of unused-ignore", () => {
  const above = (comment) => migrated.replace("export", `${comment}export`)

  test.each([
    ["// dual-codemod-ignore impl-mismatch -- why\n", ""],
    ["/* dual-codemod-ignore impl-mismatch, untyped */\n", ""],
    ["/* dual-codemod-ignore impl-mismatch */ ", ""],
    ["/**\n * Adds.\n * dual-codemod-ignore impl-mismatch\n * @since 1\n */\n", "/**\n * Adds.\n * @since 1\n */\n"],
    ["const n = 1 // dual-codemod-ignore\n", "const n = 1\n"],
    ["// dual-codemod-ignore impl-mismach\n", "// dual-codemod-ignore impl-mismach\n"]
  ])("turns %j into %j", async (comment, left) => {
    const app = project({ "src/a.ts": above(comment) })
    const { summary } = await migrate({ cwd: app.cwd, fix: true })
    expect([app.read("src/a.ts"), summary.fixed]).toEqual([above(left), comment === left ? 0 : 1])
  })

  test("keeps the rules that are in use, and is offered as safe", async () => {
    const text = `${importDual}// dual-codemod-ignore untyped impl-mismatch -- why\n${wrongSite()}`
    const app = project({ "src/a.ts": text })
    expect((await migrate({ cwd: app.cwd })).summary.fixable).toEqual({ safe: 1, unsafe: 0 })
    await migrate({ cwd: app.cwd, fix: true })
    expect(app.read("src/a.ts")).toBe(text.replace("untyped ", ""))
  })
})
