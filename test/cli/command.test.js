import { describe, expect, test } from "vitest"
import {
  bin,
  families,
  importDual,
  installed,
  migrated,
  migratedSite,
  plain,
  project,
  site,
  wrongSite
} from "../support/project.js"

test("rewrites in place, and sums the run up", () => {
  const app = project({ "src/a.ts": plain + wrongSite() })
  const { status, stderr, stdout } = app.run(["src"])
  expect(app.read("src/a.ts")).toBe(migrated + wrongSite())
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" })
  expect(stdout.split("\n")).toEqual([
    "src/a.ts:10:5: error impl-mismatch: `wrong(self, by)` takes `number` for `self`, but the body's annotation takes only `string`. Correct the declaration or the body.",
    "",
    "Rewrote 1 of 2 dual calls, in 1 file: 1 declared.",
    "Skipped 1: 1 impl-mismatch.",
    "Found 1 error and 0 warnings.",
    expect.stringMatching(/^Checked with TypeScript 7\.1\.\d+ \(the project's own\)\.$/),
    ""
  ])
})

test("an audit counts as skipped only what a migration would skip", () => {
  const { stdout } = project({ "src/a.ts": plain + wrongSite() }).run(["--no-rewrite", "src"])
  expect(stdout).toContain("Audited 2 dual calls.\nA migration would skip 1: 1 impl-mismatch.\n")
})

test.each([".", "./", "..", "../src/.", "../src/*.ts"])("the path %s stays inside the folder that it names", (path) => {
  const app = project({ "src/a.ts": plain, "src/inner/b.ts": plain, "src/other/c.ts": plain })
  const { files } = JSON.parse(
    app.run(["--dry-run", "--format", "json", path], { cwd: app.path(path.startsWith("../") ? "src" : "src/inner") })
      .stdout
  )
  const expected = {
    "..": ["../a.ts", "../other/c.ts", "b.ts"],
    "../src/.": ["a.ts", "inner/b.ts", "other/c.ts"],
    "../src/*.ts": ["a.ts"]
  }
  expect(files.map(({ file }) => file)).toEqual(expected[path] ?? ["b.ts"])
})

test("--dry-run prints only a diff, which git applies from the same folder", () => {
  const app = project({ "src/a b.ts": plain, "src/ü.ts": plain.trimEnd() })
  app.git("init")
  const options = { cwd: app.path("src") }
  const { stderr, stdout } = app.run(["--dry-run"], options)
  expect(stderr).toContain("Would rewrite 2 of 2")
  expect(app.read("src/a b.ts")).toBe(plain)
  expect(app.exec("git", ["apply"], { ...options, input: stdout })).toMatchObject({ status: 0, stderr: "" })
  expect([app.read("src/a b.ts"), app.read("src/ü.ts")]).toEqual([migrated, migrated.trimEnd()])
})

test.each([
  ["a pending rewrite", plain, 1],
  ["an error", importDual + wrongSite(), 1],
  ["a warning", `${importDual}export const f = dual(2, (a, b) => a + b)\n`, 0],
  ["nothing", migrated, 0]
])("--check with %s", (_, text, status) => {
  const app = project({ "src/a.ts": text })
  expect(app.run(["--check"]).status).toBe(status)
  expect(app.read("src/a.ts")).toBe(text)
})

test("--quiet leaves errors only", () => {
  const { stdout } = project({ "src/a.ts": `${plain}${wrongSite()}export const f = dual(2, (a, b) => a + b)\n` }).run([
    "--quiet"
  ])
  expect(stdout).toMatch(/^src\/a.ts:10:5: error impl-mismatch: [^\n]*\n$/)
})

test("--log-level debug shows the projects, compilers and rounds with their times, on stderr", () => {
  const { stderr, stdout } = project({ "src/a.ts": plain }).run(["--log-level", "debug", "--format", "json"])
  expect(JSON.parse(stdout).summary.rewritten).toBe(1)
  expect(stderr).toMatch(
    /level=DEBUG .*opening with TypeScript 7.* project=tsconfig.json\n[^]*round of \d+ questions: \d+ ms/
  )
})

test.runIf(process.platform === "linux")("a terminal gets a frame of code under each finding", () => {
  const app = project({ "src/a.ts": importDual + wrongSite() })
  const { stdout } = app.exec("script", ["-qec", `"${process.execPath}" "${bin}" --quiet`, "/dev/null"], {
    env: { ...process.env, NO_COLOR: "1" }
  })
  expect(stdout.split("\r\n").slice(1, 4)).toEqual([
    "  5 |   (self: number, by: number): number",
    "  6 | } = dual(2, (self: string, by: string) => self + by)",
    "    |     ^^^^"
  ])
})

test("a finding has an end", () => {
  const { sites } = JSON.parse(project({ "src/a.ts": importDual + wrongSite() }).run(["--format", "json"]).stdout)
  expect(sites[0].findings).toMatchObject([{ line: 6, column: 5, endLine: 6, endColumn: 9 }])
})

test("--keep-annotations only adds type arguments", () => {
  const app = project({ "src/a.ts": plain })
  app.run(["--keep-annotations"])
  expect(app.read("src/a.ts")).toContain("number) => number>(2, (self: number, by: number) => self + by)")
})

test("--typescript and --project override what would be found", () => {
  const app = project({ "src/a.ts": plain, "configs/other.json": { extends: "../tsconfig.json" } })
  const { stdout } = app.run([
    "--format",
    "json",
    "--typescript",
    installed("typescript-5/lib/typescript.js"),
    "--project",
    "configs/other.json"
  ])
  expect(JSON.parse(stdout).projects).toMatchObject([{
    tsconfig: "configs/other.json",
    typescript: "5.9.3",
    compiler: "option"
  }])
})

test.each([
  [{}, "Found no TypeScript files.\n"],
  [{ "src/a.ts": "export const a = 1\n" }, "Found no dual calls in 1 file.\n"]
])(
  "a run that finds nothing says so",
  (files, stdout) => {
    expect(project(files).run([])).toMatchObject({ status: 0, stdout })
  }
)

test.each([[["--version"]], [["src"]]])("%s loads no compiler where there is no dual", (args) => {
  const app = project({
    "src/a.ts": "export const a: number = Math.max(2, 3)\n",
    "spy.cjs": "process.on('exit', () => console.error(Object.keys(require.cache)))"
  })
  const { status, stderr } = app.exec(process.execPath, ["--require", "./spy.cjs", bin, ...args])
  expect(status).toBe(0)
  expect(stderr).toContain("spy.cjs")
  expect(stderr).not.toMatch(/ts-morph|typescript/)
})

describe("bad input gets exit code 2, a remedy, and no change", () => {
  const expectRefusal = (app, args, message) => {
    const before = app.snapshot()
    const { status, stderr } = app.run(args)
    expect(stderr).toMatch(message)
    expect(stderr).not.toMatch(/\n\s+at /)
    expect(status).toBe(2)
    expect(app.snapshot()).toEqual(before)
  }

  test.each([
    [["--dry-rum"], /--dry-rum[^]*--dry-run[^]*--help/],
    [["--format", "xml"], /xml/],
    [["src", "nowhere"], /nowhere does not exist/],
    [["node_modules/effect"], /node_modules/],
    [["--project", "nowhere.json"], /nowhere.json does not exist/],
    [["--typescript", "src"], /not a TypeScript package/],
    [["--line", "3", "src"], /exactly one file/],
    [["--line", "0", "src/a.ts"], /1 or more/],
    [["--changed-since", "main"], /not in a git repository/]
  ])("%s", (args, message) => {
    expectRefusal(project({ "src/a.ts": plain }), args, message)
  })

  describe.each(families)("%s", (_, toolchain) => {
    test.each([
      ["is not JSON", `{ "include": ["src"`, /tsconfig.json: error: line 1: .*Fix it/],
      ["has an unknown option", { compilerOptions: { strickt: true } }, /tsconfig.json: error: .*strickt/],
      ["extends what is missing", { extends: "@acme/tsconfig" }, /@acme\/tsconfig.*Install the dependencies/]
    ])("a tsconfig that %s", (_, tsconfig, message) => {
      expectRefusal(project({ "src/a.ts": plain, "tsconfig.json": tsconfig }, toolchain), [], message)
    })

    test("Effect is not installed", () => {
      expectRefusal(
        project({ "src/a.ts": plain }, { typescript: toolchain.typescript }),
        [],
        /"effect\/Function" does not resolve. Install/
      )
    })

    test("another package that a site needs is not installed", () => {
      const files = {
        "package.json": { type: "module", dependencies: { money: "1" } },
        "src/a.ts": plain,
        "src/b.ts": `import { round } from "money"\n${plain.replace("self + by", "round(self + by)")}`
      }
      expectRefusal(project(files, toolchain), [], /"money" is not installed/)
    })
  })

  test("nothing is installed", () => {
    const manifest = { type: "module", devDependencies: { typescript: "5", effect: "3" } }
    expectRefusal(
      project({ "src/a.ts": plain, "package.json": manifest }, {}),
      [],
      /is not installed.*Install the dependencies/
    )
  })
})

describe("pipes", () => {
  const many = () =>
    project({ "src/a.ts": importDual + Array.from({ length: 300 }, (_, index) => site(`f${index}`)).join("") })
  const piped = (app, into) =>
    app.exec("bash", [
      "-c",
      `"$0" "$1" --check --format json | ${into}; echo "exit \${PIPESTATUS[0]}" >&2`,
      process.execPath,
      bin
    ])

  test("a large report arrives whole through a slow pipe, also on exit 1", () => {
    const { stderr, stdout } = piped(many(), "(sleep 4; cat)")
    expect(stdout.length).toBeGreaterThan(2 ** 17)
    expect(JSON.parse(stdout).sites).toHaveLength(300)
    expect(stderr).toBe("exit 1\n")
  })

  test("a closed pipe ends the run quietly", () => {
    expect(piped(many(), "head -c 1")).toMatchObject({ stdout: "{", stderr: "exit 1\n" })
  })
})

describe("for editors", () => {
  test("an unsaved file that is not on disk is checked in the project that would own it, from any folder", () => {
    const app = project({ "src/a.ts": "export {}\n" })
    const before = app.snapshot()
    const { status, stderr, stdout } = app.run(["--stdin-filepath", app.path("src/new/b.ts"), "--format", "json"], {
      cwd: "/",
      input: plain
    })
    expect({ status, stdout }).toEqual({ status: 0, stdout: migrated })
    expect(JSON.parse(stderr).projects[0].tsconfig).toBe(app.path("tsconfig.json").slice(1))
    expect(app.snapshot()).toEqual(before)
  })

  test.each(families)("the buffer counts, not the file on disk: %s", (_, toolchain) => {
    const app = project({ "src/a.ts": importDual + wrongSite("add") }, toolchain)
    expect(app.run(["--stdin-filepath", "src/a.ts"], { input: plain }).stdout).toBe(migrated)
  })

  test.each([
    ["a syntax error", [], `${plain}const = (`],
    ["an unknown flag", ["--nonsense"], plain],
    ["a failing formatter", ["--formatter", "false"], plain],
    ["a missing tsconfig", ["--project", "nowhere.json"], plain]
  ])("after %s, the buffer comes back unchanged", (_, args, input) => {
    expect(project({}).run(["--stdin-filepath", "src/a.ts", ...args], { input })).toMatchObject({
      status: 2,
      stdout: input
    })
  })

  test.each([[7, true], [8, true], [11, true], [1, false]])("--line %i", (line, isInSecond) => {
    const text = (second) => `${importDual}${site("first")}/** Docs. */\n${second("second")}`
    const app = project({ "src/a.ts": text(site) })
    expect(app.run(["--line", String(line), "src/a.ts"]).status).toBe(0)
    expect(app.read("src/a.ts")).toBe(text(isInSecond ? migratedSite : site))
  })
})
