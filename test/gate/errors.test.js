import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { builtExports, emitting, twoPackages } from "../support/packages.js"
import { everyToolchain, families, importDual, migratedSite, project, site } from "../support/project.js"

// Each edit here compiles in the project that owns its file. The site `add` is harmless, and has to be done all the same.

const cycle = `export const cycle: {
  (n: number): (self: Array<string>) => string
  (self: Array<string>, n: number): string
} = dual(2, (self: Array<string>, n: number) => self[n % self.length])\n`

const max = `export const max: {
  <A>(that: A): (self: A) => A
  <A>(self: A, that: A): A
} = dual(2, <A>(self: A, that: A) => self > that ? self : that)\n`

const named = (report, name) => report.sites.find((each) => each.name === name)

describe.each(families)("%s", (_, toolchain) => {
  test("a stricter project that only imports the source has its say", async () => {
    const app = twoPackages(
      { app: { noEmit: true, rootDir: "..", noUncheckedIndexedAccess: true } },
      {
        "lib/src/index.ts": importDual + site() + cycle,
        "app/src/index.ts": `import { cycle } from "lib"\nexport const day = cycle(["Mon"], 1)\n`
      },
      toolchain
    )
    const report = await migrate({ cwd: app.cwd })
    expect(app.read("lib/src/index.ts")).toContain(migratedSite())
    expect(named(report, "cycle").findings[0].detail).toContain("With app/tsconfig.json")
    expect(app.tsc("-p", "app")).toEqual([])
  })

  test("an error of declaration emit counts, also if only a second tsconfig emits", async () => {
    const app = project({
      "tsconfig.json": emitting({ noEmit: true }),
      "tsconfig.build.json": emitting({ declaration: true }),
      "src/a.ts": `${importDual}${site()}interface Sum { readonly n: number }
export const sum = dual(2, (self: number, by: number): Sum => ({ n: self + by }))\n`,
      "src/user.ts": `import { sum } from "./a.js"\nexport const three = sum(1, 2)\n`
    }, toolchain)
    const report = await migrate({ cwd: app.cwd })
    expect(report.sites.map(({ status }) => status)).toEqual(["rewritten", "skipped"])
    expect(named(report, "sum").findings[0].message)
      .toContain("src/user.ts:2 would no longer compile with tsconfig.build.json")
    expect(app.tsc("-p", "tsconfig.build.json")).toEqual([])
  })

  test("an unsafe fix lists the callers behind built output that it breaks, and no others", async () => {
    const app = twoPackages(
      { exports: builtExports, lib: { declaration: true } },
      {
        "lib/src/index.ts": importDual + cycle.replace("self[n % self.length]", "self.at(n)"),
        "app/src/index.ts": `import { cycle } from "lib"
export const old: number = "wrong"
export const fine = cycle(["Mon"], 1)
export const broken: string = cycle(["Mon"], 1)\n`
      },
      toolchain
    )
    app.tsc("-p", "lib")
    const { sites: [{ fixed }] } = await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true })
    expect(fixed[0].fix.callers.map(({ file, line }) => `${file}:${line}`)).toEqual(["app/src/index.ts:4"])
  })
})

test.each(everyToolchain.filter(([, { typescript }]) => typescript))(
  "a user of built output is compiled with the declarations that a move would emit: %s",
  async (_, toolchain) => {
    const app = twoPackages(
      { exports: builtExports, lib: { declaration: true } },
      {
        "lib/src/index.ts": importDual + site() + max,
        "app/src/index.ts": `import { add, max } from "lib"
export const fake: typeof max = (a: number, b?: number): any => add(a, b!)\n`
      },
      toolchain
    )
    app.tsc("-p", "lib")
    const built = app.read("lib/dist/index.d.ts")
    const { sites } = await migrate({ cwd: app.cwd, style: "signatures" })
    expect(sites.map(({ style, styleReason }) => styleReason?.split(": ")[0] ?? style))
      .toEqual(["signatures", "app/src/index.ts:2 would no longer compile with app/tsconfig.json"])
    expect(app.read("lib/dist/index.d.ts")).toBe(built)
    expect([...app.tsc("-p", "lib"), ...app.tsc("-p", "app")]).toEqual([])
  }
)

test("a build that cannot be checked is named in the summary, and holds back no rewrite", () => {
  const app = project({ "src/a.ts": importDual + site(), "tsconfig.build.json": { extends: "./missing.json" } })
  const { status, stdout } = app.run([])
  expect([status, app.read("src/a.ts")]).toEqual([0, importDual + migratedSite()])
  expect(stdout).toContain("The edits were not checked with tsconfig.build.json.")
  expect(app.run([]).stdout).not.toContain("not checked")
})

test("tsconfigs that differ only in their output are compiled once", () => {
  const checksWith = (options) =>
    project({ "src/a.ts": importDual + site(), "tsconfig.build.json": emitting(options) })
      .run(["--log-level", "debug"]).stderr.match(/check of/g).length
  expect([checksWith({ sourceMap: true }), checksWith({ noUncheckedIndexedAccess: true })]).toEqual([1, 2])
})

describe("a tsconfig with `paths` of its own", () => {
  const withPaths = (paths, files) =>
    project({ "src/a.ts": importDual + site(), "tsconfig.build.json": emitting({ paths }), ...files })

  test.each([
    ["that no import takes is compiled with the other", { "@/*": ["./src/*"] }, 1],
    ["that replace an installed package is compiled too", { "effect/Option": ["./src/a.ts"] }, 2]
  ])("%s", (_, paths, checks) => {
    expect(withPaths(paths).run(["--log-level", "debug"]).stderr.match(/check of/g)).toHaveLength(checks)
  })

  test("has its say where they give an import another type", async () => {
    const app = withPaths(
      { days: ["./sparse.ts"] },
      {
        "node_modules/days/package.json": { name: "days", types: "index.d.ts" },
        "node_modules/days/index.d.ts": "export declare const day: (n: number) => string\n",
        "sparse.ts": "export declare const day: (n: number) => string | undefined\n",
        "src/a.ts": `import { day } from "days"\n${importDual}${cycle.replace("self[n % self.length]", "day(n)")}`
      }
    )
    const [{ findings, status }] = (await migrate({ cwd: app.cwd })).sites
    expect({ status, findings }).toMatchObject({
      status: "skipped",
      findings: [{ detail: expect.stringContaining("With tsconfig.build.json") }]
    })
  })
})

test("the summary counts the moves that one build refuses together", () => {
  const app = project({
    "src/a.ts": importDual + site() + site("sum"),
    "tsconfig.build.json": emitting({ declaration: true, isolatedDeclarations: true })
  })
  expect(app.run(["--style", "signatures"]).stdout)
    .toContain("  2 as a file would no longer compile with tsconfig.build.json.")
})
