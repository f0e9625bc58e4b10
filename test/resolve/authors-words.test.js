import { beforeAll, describe, expect, test } from "vitest"
import { compared, outcomeOf } from "../support/expectations.js"
import { migrate } from "../support/migrate.js"
import { families, fixture, importDual, installed, migrated, plain, project } from "../support/project.js"

const files = fixture("named-types")

describe.each(families)("%s", (_, toolchain) => {
  let app, report
  beforeAll(async () => {
    app = project(files, toolchain)
    report = await migrate({ cwd: app.cwd })
  })

  test("each site gets the outcome that the fixture states", () => {
    const [actual, wanted] = compared(files, report, outcomeOf)
    expect(actual).toEqual(wanted)
  })

  test("the new text is as in fixtures/named-types-migrated, compiles, and stays", async () => {
    for (const { file } of report.files) {
      await expect(app.read(file)).toMatchFileSnapshot(`../../fixtures/${file.replace("src", "named-types-migrated")}`)
    }
    expect(app.tsc()).toEqual([])
    expect((await migrate({ cwd: app.cwd })).files).toEqual([])
  })

  test("a new field leaves nothing to rewrite", async () => {
    app.write("src/model.ts", files["src/model.ts"].replace("watts: 40", "watts: 40, isOn: true"))
    expect(app.tsc()).toEqual([])
    expect((await migrate({ cwd: app.cwd })).files).toEqual([])
  })

  test("--make-dual uses the names too", async () => {
    const text =
      `import type { Lamp } from "./model.js"\n${importDual}export const both = (self: Lamp, that: Lamp) => [self, that]\n`
    const other = project({ "src/model.ts": files["src/model.ts"], "src/a.ts": text }, toolchain)
    await migrate({ cwd: other.cwd, makeDual: true })
    expect(other.read("src/a.ts")).toContain("(self: Lamp, that: Lamp): Array<Lamp>")
  })
})

describe.each(["default", "signatures"])("lint comments in the %s style", (style) => {
  test("oxlint has no more to say after the migration than before", async () => {
    const rules = {
      "typescript/no-explicit-any": "error",
      "no-bitwise": "error",
      "typescript/unified-signatures": "off"
    }
    const app = project({ "src/lint.ts": files["src/lint.ts"], ".oxlintrc.json": { rules } })
    const oxlint = installed("oxlint/bin/oxlint")
    const lint = () => app.exec(process.execPath, [oxlint, "--report-unused-disable-directives", "-f", "json", "src"])
    const problems = () => JSON.parse(lint().stdout).diagnostics.map(({ message }) => message)
    const before = problems()
    expect(before.filter((each) => !each.startsWith("Unused"))).toEqual([])
    expect((await migrate({ cwd: app.cwd, style })).summary.rewritten).toBe(6)
    expect(problems()).toEqual(before)
  })
})

describe("what .gitattributes marks as vendored or generated", () => {
  const repository = () => {
    const app = project({
      ".gitattributes":
        "src/vendor/** linguist-vendored\n*.gen.ts linguist-generated=true\nown.ts -linguist-vendored\n",
      "src/a.ts": plain,
      "src/b.gen.ts": plain,
      "src/vendor/c.ts": plain,
      "src/vendor/own.ts": plain
    })
    app.git("init")
    return app
  }
  const filesOf = (result) => JSON.parse(result.stdout).files.map(({ file }) => file)

  test("is left out, and the run says so once", () => {
    const app = repository()
    const note = "Left out 2 files in src/ and elsewhere that .gitattributes marks as vendored or generated."
    expect(app.run(["--check", "--format", "json", "src"]).stderr).toContain(note)
    expect(app.run([]).stdout.split(note)).toHaveLength(2)
    expect(["a", "b.gen", "vendor/c", "vendor/own"].map((name) => app.read(`src/${name}.ts`)))
      .toEqual([migrated, plain, plain, migrated])
  })

  test.each([
    ["src/vendor", ["src/vendor/c.ts", "src/vendor/own.ts"]],
    ["src/b.gen.ts", ["src/b.gen.ts"]],
    ["src/*.gen.ts", ["src/b.gen.ts"]]
  ])("is checked if %s names it", (path, wanted) => {
    const result = repository().run(["--check", "--format", "json", path])
    expect([filesOf(result), result.stderr]).toEqual([wanted, ""])
  })
})
