import * as fs from "node:fs"
import { describe, expect, test } from "vitest"
import { commentsIn, emitted } from "../support/emit.js"
import { migrate } from "../support/migrate.js"
import { families, fixture, importDual, installed, migrated, plain, project } from "../support/project.js"

const files = fixture("fixes")
const findingsIn = ({ sites }) =>
  sites.flatMap(({ findings, name }) => findings.map(({ fix, rule }) => `${name} ${rule} ${fix?.safety}`))

describe.each(families)("%s", (_, toolchain) => {
  test("the safe fixes, and then the unsafe ones, give the texts in fixtures/fixes-made", async () => {
    const app = project(files, toolchain)
    const safe = await migrate({ cwd: app.cwd, fix: true, rewrite: false })
    expect(findingsIn(safe).filter((each) => !each.endsWith(" unsafe"))).toEqual([])
    expect(app.read("src/unsafe.ts")).toBe(files["src/unsafe.ts"])
    expect(app.tsc()).toEqual([])
    for (const [file, text] of Object.entries(files)) {
      expect(emitted(file, app.read(file))).toBe(emitted(file, text))
      expect(commentsIn(app.read(file)).sort()).toEqual(commentsIn(text).sort())
    }

    const unsafe = await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true, rewrite: false })
    expect(findingsIn(unsafe)).toEqual([])
    const callers = unsafe.sites.flatMap(({ fixed }) => fixed.flatMap(({ fix }) => fix.callers.map(({ file }) => file)))
    expect(callers.sort()).toEqual(app.tsc().map((error) => error.split(" ")[0]))
    expect(callers).toHaveLength(3)
    for (const { file } of [...safe.files, ...unsafe.files]) {
      await expect(app.read(file)).toMatchFileSnapshot(`../../fixtures/${file.replace("src", "fixes-made")}`)
    }
  })

  test("a fix is safe, unsafe or absent as its site says, and changes as little as it can", async () => {
    const choices = fixture("fix-choices")
    const app = project(choices, toolchain)
    const { sites } = await migrate({ cwd: app.cwd, dryRun: true })
    const expected = Array.from(choices["src/sites.ts"].matchAll(/expect: (.*)\nexport const (\w+)/g))
    expect(sites.map(({ findings, name }) => `${name} ${findings.map(({ fix }) => fix?.safety ?? "no-fix").join(" ")}`))
      .toEqual(expected.map(([, safety, name]) => `${name} ${safety}`))
    await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true, rewrite: false })
    await expect(app.read("src/sites.ts")).toMatchFileSnapshot("../../fixtures/fixes-made/choices.ts")
  })

  test("without --fix, each finding carries the edits that --fix makes", async () => {
    const app = project(
      { "src/internal.ts": files["src/internal.ts"], "src/public.ts": files["src/public.ts"] },
      toolchain
    )
    const { sites: [{ findings: [{ fix }] }], summary } = await migrate({ cwd: app.cwd, dryRun: true })
    expect(summary.fixable.safe).toBeGreaterThan(0)
    await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true, rewrite: false, paths: ["src/internal.ts"], line: 6 })
    for (const file of ["src/internal.ts", "src/public.ts"]) {
      const edits = fix.edits.filter((edit) => edit.file === file)
      expect(
        edits.reduceRight((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), files[file])
      ).toBe(app.read(file))
      expect(edits).not.toEqual([])
    }
  })
})

/** The data-first overload and the body agree, so its fix is safe unless a caller objects. */
const lost = `${importDual}export const at: {
  (n: number): (self: Array<string>) => string
  (self: Array<string>, n: number): string | undefined
} = dual(2, (self: Array<string>, n: number): string | undefined => self.at(n))
`
const copy = `import * as internal from "./a.js"
export const at: { (n: number): (self: Array<string>) => string; (self: Array<string>, n: number): string | undefined } = internal.at
`

test("a site whose member is added is rewritten in the same run, and the dry run's diff does the same", () => {
  const [dry, real] = [project({ "src/a.ts": lost, "src/b.ts": copy }), project({ "src/a.ts": lost, "src/b.ts": copy })]
  expect(real.run(["--fix"]).stdout).toContain(
    "Rewrote 1 of 1 dual call, in 1 file: 1 declared.\nFixed 1 finding.\nFound 0 errors"
  )
  expect(real.read("src/a.ts")).toContain("dual<typeof at, (self: Array<string>, n: number) => string | undefined>(")
  dry.exec("git", ["apply"], { input: dry.run(["--fix", "--dry-run"]).stdout })
  expect(dry.snapshot()).toEqual(real.snapshot())
})

test("the summary promises no fix that it has not tried, SARIF has the fix, and --check --fix still fails", () => {
  const app = project({ "src/a.ts": lost, "src/b.ts": copy })
  expect(app.run(["--dry-run"]).stderr).toContain("To see which findings can be fixed, run with --fix --dry-run.")
  const [{ fixes }] = JSON.parse(app.run(["--dry-run", "--format", "sarif"]).stdout).runs[0].results
  expect(fixes[0].artifactChanges.map(({ artifactLocation }) => artifactLocation.uri)).toEqual(["src/a.ts", "src/b.ts"])
  expect(app.run(["--check", "--fix", "--no-rewrite"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("error overload-mismatch")
  })
  expect(app.read("src/a.ts")).toBe(lost)
})

test("--unsafe-fixes lists each caller, and needs --fix", () => {
  const app = project({
    "src/a.ts": lost,
    "src/use.ts": `import { at } from "./a.js"\nat(0)([]).length\nat(1)([]).length\n`
  })
  expect(app.run(["--unsafe-fixes"])).toMatchObject({ status: 2, stderr: expect.stringContaining("Give both") })
  expect(app.run(["--fix"]).stdout).toContain("--fix --unsafe-fixes would repair 1 finding.")
  expect(
    app.run(["--fix", "--unsafe-fixes"]).stdout.match(
      /^src\/use.ts:\d:1: warning broken-caller: .*possibly 'undefined'/gm
    )
  ).toHaveLength(2)
})

test("a caller in another project makes a fix unsafe", async () => {
  const app = project({
    "src/a.ts": lost,
    "other/tsconfig.json": { extends: "../tsconfig.json", include: ["."] },
    "other/use.ts": `import { at } from "../src/a.js"\nat(0)([]).length\n`
  })
  expect(findingsIn(await migrate({ cwd: app.cwd, paths: ["src"], fix: true }))).toEqual([
    "at overload-mismatch unsafe"
  ])
})

test("a fix is made if it breaks no other project, beside one that does", async () => {
  const app = project({
    "src/a.ts": lost,
    "src/b.ts": lost,
    "other/tsconfig.json": { extends: "../tsconfig.json", include: ["."] },
    "other/use.ts":
      `import * as A from "../src/a.js"\nimport * as B from "../src/b.js"\nA.at(0)([]).length\nB.at(0)([])\n`
  })
  const { errors, files: changed } = await migrate({ cwd: app.cwd, paths: ["src"], fix: true, rewrite: false })
  expect([errors, changed.map(({ file }) => file)]).toEqual([[], ["src/b.ts"]])
})

test("a project that cannot be checked is an error that names the fixes held back, and only those that it sees", () => {
  const app = project({
    "src/a.ts": lost,
    "src/b.ts": lost,
    "other/tsconfig.json": { extends: "../tsconfig.json", compilerOptions: { target: "es1" }, include: ["."] },
    "other/use.ts": `import { at } from "../src/a.js"\nat(0)([])\n`
  })
  const { status, stderr } = app.run(["--fix", "--no-rewrite", "src"])
  expect(stderr).toContain("other/tsconfig.json: error: could not be checked, so --fix holds back the fix of `at`.")
  expect([status, app.read("src/a.ts") === lost, app.read("src/b.ts") === lost]).toEqual([2, true, false])
})

test.each([
  ["a renamed import", { "src/use.ts": `import { at as item } from "./a.js"\nitem(0)([]).length\n` }],
  ["a barrel", {
    "src/index.ts": `export * as List from "./a.js"\n`,
    "src/use.ts": `import * as All from "./index.js"\nAll.List.at(0)([]).length\n`
  }],
  ["an inferred type", {
    "src/first.ts": `import { at } from "./a.js"\nconst get = () => at(0)([])\nexport default { get }\n`,
    "src/use.ts": `import first from "./first.js"\nfirst.get().length\n`
  }],
  ["a whole module", {
    "src/use.ts": `import * as A from "./a.js"\nexport const all: Record<string, (n: 0) => (self: []) => string> = A\n`
  }],
  ["import()", { "src/use.ts": `export const size = import("./a.js").then((a) => a.at(0)([]).length)\n` }],
  ["a global", {
    "src/global.ts": `import type { at } from "./a.js"\ndeclare global { const item: typeof at }\n`,
    "src/use.ts": `export const size = item(0)([]).length\n`
  }]
])("--fix finds a caller behind %s", async (_, users) => {
  const { sites: [{ findings }] } = await migrate({ cwd: project({ "src/a.ts": lost, ...users }).cwd, fix: true })
  expect(findings).toMatchObject([{ fix: { safety: "unsafe", callers: [{ file: "src/use.ts" }] } }])
})

test("a fix that brings out a finding in another file is followed by the fix of that", async () => {
  const failing = (name, body) => `export const ${name}: {
  (n: number): (self: string) => Effect.Effect<string>
  (self: string, n: number): Effect.Effect<string>
} = dual(2, (self: string, n: number) => ${body})\n`
  const head = `import * as Effect from "effect/Effect"\n${importDual}`
  const app = project({
    "src/a.ts": head + failing("inner", "n > 0 ? Effect.succeed(self) : Effect.fail(n)"),
    "src/b.ts": `import * as A from "./a.js"\n${head}${failing("outer", "A.inner(self, n)")}`
  })
  const { summary } = await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true })
  expect([summary.fixed, summary.findings.error, app.tsc()]).toEqual([2, 0, []])
})

test.each([
  ["a renamed import", `import { at as nth } from "./a.js"\nnth(0)([]).length\n`],
  ["a renamed namespace", `import * as Lists from "./a.js"\nLists.at(0)([]).length\n`],
  ["an import after other code", `void 0; import { at } from /* ours */ './a.js'\nat(0)([]).length\n`],
  ["an import over several lines", `import\n  * as A from\n  "./a.js"\nA.at(0)([]).length\n`],
  ["import()", `export const n = import(/* chunk */ \`./a.js\`).then(({ at }) => at(0)([]).length)\n`],
  ["an import type", `declare const at: typeof import("./a.js").at\nexport const n = at(0)([]).length\n`]
])("without --fix, a caller behind %s makes a fix unsafe, in a large repository too", async (_, use) => {
  const others = Object.fromEntries(Array.from({ length: 201 }, (_, index) => [`src/other/${index}.ts`, "export {}\n"]))
  const app = project({ ...others, "src/a.ts": lost, "src/use.ts": use })
  expect(findingsIn(await migrate({ cwd: app.cwd, dryRun: true }))).toEqual(["at overload-mismatch unsafe"])
})

test("a buffer gets the fixes that stay in its file", () => {
  const fixedText = (others) =>
    project(others).run(["--fix", "--no-rewrite", "--stdin-filepath", "src/a.ts"], { input: lost }).stdout
  expect(fixedText({})).toBe(lost.replaceAll(/string$/gm, "string | undefined"))
  expect(fixedText({ "src/b.ts": copy })).toBe(lost)
})

test.each([
  ["is rejected by the formatter", `if (process.argv[2].endsWith("b.ts")) process.exit(1)`],
  ["changes on disk", `if (process.argv[2].endsWith("b.ts")) fs.appendFileSync(process.argv[2], "\\n")`]
])("a fix is not made in one file if another %s", async (_, script) => {
  const app = project({
    "src/a.ts": lost,
    "src/b.ts": copy,
    "format.cjs": `const fs = require("fs"); ${script}; process.stdout.write(fs.readFileSync(0))`
  })
  const report = await migrate({ cwd: app.cwd, fix: true, formatter: `"${process.execPath}" format.cjs {}` })
  expect(report.errors.map(({ file }) => file)).toEqual(["src/a.ts", "src/b.ts"])
  expect(report.summary).toMatchObject({ fixed: 0, findings: { error: 1 } })
  expect([app.read("src/a.ts"), app.read("src/b.ts").trim()]).toEqual([lost, copy.trim()])
  expect(fs.readdirSync(app.path("src"))).toEqual(["a.ts", "b.ts"])
})

test("fixes go through the formatter", async () => {
  const app = project({ "src/a.ts": lost })
  await migrate({ cwd: app.cwd, fix: true, formatter: `${installed(".bin/prettier")} --stdin-filepath {}` })
  expect(app.read("src/a.ts")).toContain("(self: Array<string>) => string | undefined;\n")
})

test.each([
  ["silenced", { "src/a.ts": lost.replace("export", "// dual-codemod-ignore overload-mismatch\nexport") }],
  ["off", { "src/a.ts": lost, "dual-codemod.json": { rules: { "overload-mismatch": "off" } } }]
])("a finding that is %s is not fixed", async (_, sources) => {
  expect((await migrate({ cwd: project(sources).cwd, fix: true, unsafeFixes: true, rewrite: false })).files).toEqual([])
})

describe("adoption", () => {
  const weak = `export const grow: { (n: number): (self: 1[]) => [1, ...1[]]; (self: 1[], n: number): [1, ...1[]] } =
  dual(2, (self: 1[], n: number): 1[] => self.concat(Array<1>(n + 1).fill(1)))\n`

  test.each([[["--no-rewrite"], {}], [[], { rewrite: false }]])(
    "%j %j only audits, and fails on errors alone",
    (flags, config) => {
      const app = project({ "src/a.ts": plain + weak, "dual-codemod.json": config })
      const { status, stdout } = app.run(["--check", "--format", "json", ...flags])
      const { sites } = JSON.parse(stdout)
      expect([status, ...sites.map(({ reason }) => reason)]).toEqual([0, "rewrite-off", "rewrite-off"])
      expect(findingsIn({ sites })).toEqual(
        findingsIn(JSON.parse(app.run(["--dry-run", "--format", "json", "--rewrite"]).stdout))
      )
      app.write("src/b.ts", lost)
      expect([app.run(["--check", ...flags]).status, app.run(flags).status, app.read("src/a.ts")]).toEqual([
        1,
        0,
        plain + weak
      ])
    }
  )

  test.each([[["--min-proof", "covers"], {}], [[], { minProof: "declared" }]])(
    "%j %j leaves weaker proofs, which are not pending",
    (flags, config) => {
      const app = project({ "src/a.ts": plain + weak, "dual-codemod.json": config })
      expect(app.run(flags).stdout).toContain("Skipped 1: 1 below-min-proof.")
      expect([app.read("src/a.ts"), app.run(["--check", ...flags]).status]).toEqual([migrated + weak, 0])
    }
  )
})

test("callers are found beside a very long line of generated code", async () => {
  const app = project({
    "src/generated.ts": `export const bundle = "${"x.replace(1);".repeat(100_000)}"\n`,
    "src/a.ts": `${importDual}export const replace: {
  <B>(b: B): <A>(self: [A]) => [A]
  <A, B>(self: [A], b: B): [B]
} = dual(2, <A, B>(_: [A], b: B): [B] => [b])\n`,
    "src/user.ts": `import { replace } from "./a.js"\n\nexport const kept: [number] = replace("text")<number>([1])\n`
  })
  const { sites: [{ findings: [{ fix }] }] } = await migrate({ cwd: app.cwd, dryRun: true })
  expect(fix).toMatchObject({ safety: "unsafe", callers: [{ file: "src/user.ts", line: 3 }] })
})

test.each([
  ["as an arrow", (result) => `(suffix: string) => ${result}`],
  ["in parentheses", (result) => `((suffix: string) => ${result})`]
])("a fix reaches into a function that the data-first overload returns %s", async (_, returned) => {
  const code = (result) => `${importDual}export const f: {
  (n: number): (self: Array<string>) => ${returned(result)}
  (self: Array<string>, n: number): ${returned(result)}
} = dual(2, (self: Array<string>, n: number): (suffix: string) => string | undefined => (s) => self.at(n)?.concat(s))\n`
  const app = project({ "src/a.ts": code("string") })
  const { summary } = await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true, rewrite: false })
  expect([app.read("src/a.ts"), summary.fixed]).toEqual([code("string | undefined"), 1])
})

test.each([
  ["in parentheses", (generics) => `(${generics}(self: Array<A>) => Array<A>)`],
  ["as an object type", (generics) => `{ ${generics}(self: Array<A>): Array<A>; readonly name: string }`]
])("a fix leaves a data-last overload's function written %s", async (_, returned) => {
  const code = (outer, inner) => `${importDual}export const f: {
  ${outer}(n: number): ${returned(inner)}
  <A>(self: Array<A>, n: number): Array<A>
} = dual(2, <A>(self: Array<A>, n: number) => self.slice(n))\n`
  const app = project({ "src/a.ts": code("<A>", "") })
  await migrate({ cwd: app.cwd, fix: true, rewrite: false })
  expect(app.read("src/a.ts")).toBe(code("", "<A>"))
})
