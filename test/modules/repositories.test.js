import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import {
  compilerOptions,
  families,
  importDual,
  installed,
  migrated,
  plain,
  project,
  site,
  wrongSite
} from "../support/project.js"

const outcomes = ({ sites }) =>
  Object.fromEntries(sites.map(({ name, proof, reason, status }) => [name, proof ?? reason ?? status]))
const owners = ({ projects }) =>
  Object.fromEntries(projects.flatMap(({ files, tsconfig }) => files.map((file) => [file, tsconfig])))
const unannotated = (name) => `export const ${name} = dual(2, (self: number, by: number): number => self + by)\n`
const step = "export interface Step { (by: number): (self: number) => number; (self: number, by: number): number }\n"
const stepSite = (name, from) =>
  `import type { Step } from "${from}"\n${importDual}export const ${name}: Step = dual(2, (a, b) => a + b)\n`

describe.each(families)("%s", (_, toolchain) => {
  const workspacePackage = (name, references = []) => ({
    [`packages/${name}/package.json`]: { name: `@acme/${name}`, type: "module", exports: { ".": "./dist/index.js" } },
    [`packages/${name}/tsconfig.json`]: { files: [], references: [{ path: "tsconfig.src.json" }] },
    [`packages/${name}/tsconfig.src.json`]: {
      extends: "@acme/config/base.json",
      compilerOptions: { composite: true, rootDir: "src", outDir: "dist" },
      include: ["src"],
      references: references.map((other) => ({ path: `../${other}/tsconfig.src.json` }))
    }
  })
  const monorepo = (files) => {
    const app = project({
      "tsconfig.json": { files: [], references: [{ path: "packages/app" }, { path: "packages/core" }] },
      "node_modules/@acme/config/base.json": { compilerOptions },
      ...workspacePackage("core"),
      ...workspacePackage("app", ["core"]),
      ...files
    }, toolchain)
    app.link("packages/app/node_modules/@acme/core", "../../../core")
    return app
  }

  test("a monorepo whose references have not been built", async () => {
    const app = monorepo({
      "packages/core/src/index.ts": importDual + step + unannotated("sound") + unannotated("misused"),
      "packages/app/src/index.ts": `import { misused, sound } from "@acme/core"\n${
        stepSite("inApp", "@acme/core")
      }export const n = misused("1")(sound(1, 2))\n`
    })
    const report = await migrate({ cwd: app.cwd })
    expect(report.errors).toEqual([])
    expect(outcomes(report)).toEqual({ sound: "declared", misused: "untyped", inApp: "declared" })
    expect(report.sites.at(-1).findings[0].message).toContain("packages/app/src/index.ts:6 would no longer compile")
    expect(owners(report)).toEqual({
      "packages/core/src/index.ts": "packages/core/tsconfig.src.json",
      "packages/app/src/index.ts": "packages/app/tsconfig.src.json"
    })
    expect(app.tsc("--build")).toEqual([])
  })

  test("a dependent project is heard even if the run is on one file", async () => {
    const app = monorepo({
      "packages/core/src/index.ts": importDual + unannotated("misused"),
      "packages/app/src/index.ts": `import { misused } from "@acme/core"\nexport const n = misused("1")(2)\n`
    })
    expect(outcomes(await migrate({ cwd: app.path("packages/core"), paths: ["src/index.ts"] }))).toEqual({
      misused: "untyped"
    })
  })

  test("a user that sees only built output keeps a type from changing, if it would no longer compile", async () => {
    const app = monorepo({
      ...workspacePackage("app"),
      "packages/core/dist/index.d.ts": "export declare const used: any\n",
      "packages/core/src/index.ts": importDual + unannotated("used") + unannotated("unused"),
      "packages/app/src/index.ts": `import { used } from "@acme/core"\nexport const n = used("1")(2)\n`
    })
    expect(outcomes(await migrate({ cwd: app.cwd }))).toEqual({ used: "untyped", unused: "declared" })
  })

  test("packages that are neither built nor referenced are read from source, through one another", async () => {
    const app = monorepo({
      ...workspacePackage("app"),
      ...workspacePackage("base"),
      "packages/base/tsconfig.json": { compilerOptions: { ...compilerOptions, noEmit: true } },
      "packages/base/tsconfig.src.json": {
        compilerOptions: { ...compilerOptions, rootDir: "src", outDir: "dist" },
        include: ["src"]
      },
      "packages/base/src/index.ts": step,
      "packages/core/src/index.ts": `export type { Step } from "@acme/base"\n${importDual}${unannotated("misused")}`,
      "packages/app/src/index.ts": `import { misused } from "@acme/core"\n${
        stepSite("inApp", "@acme/core")
      }misused("1")(2)\n`
    })
    app.link("packages/core/node_modules/@acme/base", "../../../base")
    const report = await migrate({ cwd: app.cwd })
    expect(outcomes(report)).toEqual({ inApp: "declared", misused: "untyped" })
    expect(report.sites.at(-1).findings[0].message).toContain("packages/app/src/index.ts:6 would no longer compile")
  })

  test("a package whose tsconfig does not lead to its output is named as the one to build", async () => {
    const app = monorepo({
      ...workspacePackage("app"),
      "packages/core/tsconfig.src.json": { compilerOptions: { ...compilerOptions, noEmit: true }, include: ["src"] },
      "packages/core/src/index.ts": step,
      "packages/app/src/index.ts": stepSite("inApp", "@acme/core")
    })
    const { sites: [{ findings, reason }] } = await migrate({ cwd: app.cwd })
    expect([reason, findings[0].message]).toEqual([
      "unresolved",
      expect.stringContaining(`Build the workspace package "@acme/core"`)
    ])
  })

  test("a user in a project that reaches the source through paths is heard, under any name", async () => {
    const app = project({
      "src/a.ts":
        `${importDual}export const tools = { grow: dual(2, (self: number, by: number): number => self + by) }\n`,
      "src/index.ts": `import { tools } from "./a.js"\nexport const relay = tools.grow\n`,
      "examples/tsconfig.json": { compilerOptions: { ...compilerOptions, paths: { lib: ["../src/index.ts"] } } },
      "examples/use.ts": `import { relay } from "lib"\nrelay("1")(2)\n`
    }, toolchain)
    expect(outcomes(await migrate({ cwd: app.cwd, paths: ["src"] }))).toEqual({ grow: "untyped" })
  })

  test("paths, #imports, and globals from files that nothing imports", async () => {
    const app = project({
      "package.json": { type: "module", imports: { "#step": "./src/step.ts" } },
      "tsconfig.json": { compilerOptions: { ...compilerOptions, paths: { "@/*": ["./src/*.ts"] } }, include: ["src"] },
      "src/step.ts": step,
      "src/a.ts": stepSite("byPath", "@/step"),
      "src/b.ts": stepSite("byImport", "#step"),
      "src/c.ts":
        `${importDual}export const near: NearStep = dual(2, (a, b) => a + b)\nexport const far: FarStep = dual(2, (a, b) => a + b)\n`,
      "src/globals.d.ts": `type NearStep = import("./step.js").Step\n`,
      "src/main.ts": `export * from "../outside/far.js"\n`,
      "outside/far.ts": `export {}\ndeclare global { type FarStep = NearStep }\n`
    }, toolchain)
    expect(outcomes(await migrate({ cwd: app.cwd, paths: ["src"] }))).toEqual({
      byPath: "declared",
      byImport: "declared",
      near: "declared",
      far: "declared"
    })
  })

  test("each file finds its owner, or strict defaults", async () => {
    const app = project({
      "tsconfig.json": { compilerOptions, files: ["src/main.ts"] },
      "tsconfig.base.json": { compilerOptions },
      "tsconfig.test.json": { compilerOptions, include: ["test"] },
      "src/main.ts": `export * from "./imported.js"\n`,
      "src/imported.ts": plain,
      "test/a.ts": plain,
      "scripts/loose.ts": plain + unannotated("bare")
    }, toolchain)
    const report = await migrate({ cwd: app.cwd, dryRun: true })
    expect(owners(report)).toEqual({
      "src/imported.ts": "tsconfig.json",
      "test/a.ts": "tsconfig.test.json",
      "scripts/loose.ts": null
    })
    expect(report.summary.rewritten).toBe(4)
    expect(app.run(["scripts"]).stdout).toContain("No tsconfig owns scripts/loose.ts, so strict defaults were used.")
  })

  test("noCheck does not blind the compiler", async () => {
    const app = project({
      "tsconfig.json": { compilerOptions: { ...compilerOptions, noCheck: true } },
      "src/a.ts": plain + wrongSite()
    }, toolchain)
    expect(outcomes(await migrate({ cwd: app.cwd }))).toEqual({ add: "declared", wrong: "impl-mismatch" })
  })

  test("a name that a barrel outside the run gave to dual", async () => {
    const app = project({
      "src/barrel.ts": `export { dual as twoWay } from "effect/Function"\n`,
      "src/a.ts": `import { twoWay } from "./barrel.js"\n${site().replace("dual", "twoWay")}`
    }, toolchain)
    expect(outcomes(await migrate({ cwd: app.cwd, paths: ["src/a.ts"] }))).toEqual({ add: "declared" })
  })

  test("an inferred result that contradicts the declaration does not become the Impl", async () => {
    const app = project({
      "src/a.ts":
        `declare const dual: <L extends (...args: any[]) => any, F extends (...args: any[]) => number>(arity: number, body: F) => L & F
export const text: { (n: number): (self: number) => string; (self: number, n: number): string } =
  dual(2, (self, n): any => self + n)
`
    }, toolchain)
    expect(outcomes(await migrate({ cwd: app.cwd }))).toEqual({ text: "impl-mismatch" })
  })

  test("a rewrite whose exact text does not compile is refused, and its neighbour is not", async () => {
    // The body satisfies the declaration, but this copy of `dual` takes no type argument without a tag.
    const refused = `${importDual}type Tagged = ((...args: any[]) => any) & { tag: 1 }
declare const own: { dual: <L extends Tagged, F extends (...args: any[]) => any>(arity: number, body: F) => L & F }
export const text: { (n: number): (self: number) => string; (self: number, n: number): string } =
  own.dual(2, (self: number, n: number) => String(self + n))
`
    const app = project({ "src/a.ts": refused + site() }, toolchain)
    const report = await migrate({ cwd: app.cwd })
    expect(outcomes(report)).toEqual({ text: "does-not-compile", add: "declared" })
    expect(report.sites[0].findings[0].message).toContain("does not satisfy the constraint")
    expect(app.read("src/a.ts").startsWith(refused)).toBe(true)
    expect(app.tsc()).toEqual([])
  })
})

test("each package is checked by its own compiler, and a broken one stops no other", async () => {
  const inPackage = (name, tsconfig = { compilerOptions }) => ({
    [`${name}/tsconfig.json`]: tsconfig,
    [`${name}/a.ts`]: plain
  })
  const app = project({ "tsconfig.json": null, ...inPackage("new"), ...inPackage("old"), ...inPackage("broken", "{") })
  app.link("old/node_modules/typescript", installed("typescript-5"))
  const report = await migrate({ cwd: app.cwd })
  expect(report.projects.map(({ tsconfig, typescript }) => [tsconfig, typescript[0]])).toEqual([
    ["new/tsconfig.json", "7"],
    ["old/tsconfig.json", "5"]
  ])
  expect(report.errors.map(({ file }) => file)).toEqual(["broken/tsconfig.json"])
  expect(["new", "old", "broken"].map((name) => app.read(`${name}/a.ts`))).toEqual([migrated, migrated, plain])
})

describe("--changed-since", () => {
  const withBranch = () => {
    const app = project({ "src/old.ts": plain, "src/edited.ts": plain })
    const commit = (file) => {
      app.write(file, plain)
      app.git("add", ".")
      app.git("commit", "-m", file)
    }
    app.git("init", "--initial-branch=main")
    commit("src/old.ts")
    app.git("branch", "feature")
    commit("src/on main.ts")
    app.git("checkout", "feature")
    commit("src/committed é.ts")
    return app
  }

  test("takes what differs from the merge base", async () => {
    const app = withBranch()
    app.write("src/edited.ts", `${plain}\n`)
    app.write("src/untracked.ts", plain)
    const { files } = await migrate({ cwd: app.path("src"), changedSince: "main" })
    expect(files.map(({ file }) => file)).toEqual(["committed é.ts", "edited.ts", "untracked.ts"])
  })

  test.each(["nope", "--output=x"])("names the unknown ref %s", async (changedSince) => {
    await expect(migrate({ cwd: withBranch().cwd, changedSince })).rejects.toThrow(`unknown ref "${changedSince}"`)
  })

  test("explains a shallow clone", async () => {
    const app = withBranch()
    app.git("clone", "--depth=1", "--no-single-branch", `file://${app.cwd}`, "shallow")
    await expect(migrate({ cwd: app.path("shallow"), changedSince: "origin/main" })).rejects.toThrow(
      /no merge base.*fetch-depth: 0/
    )
  })
})

test("a user holds a new type back, also if the path that it imports has a quote", async () => {
  const app = project({
    "src/it's.ts": `${importDual}export const f = dual(2, (self: string, n: number) => self.repeat(n))\n`,
    "src/user.ts": `import { f } from "./it's.js"\nf(1, "a")\n`
  })
  const { sites } = await migrate({ cwd: app.cwd })
  expect(sites).toMatchObject([{ reason: "untyped" }])
  expect(app.tsc()).toEqual([])
})
