import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { importDual, migrated, plain, project, site } from "../support/project.js"

// A check must not pass without looking, and must say why it could not.

const commitAll = (app, folder = ".") => {
  app.git("-C", folder, "init", "--initial-branch=main")
  app.git("-C", folder, "add", ".")
  app.git("-C", folder, "commit", "-m", "Commit")
}
const filesOf = async (app, options) =>
  (await migrate({ cwd: app.cwd, dryRun: true, ...options })).files.map(({ file }) => file)

describe("a file that .gitignore matches", () => {
  const ignoring = () => {
    const app = project({
      ".gitignore": "node_modules\ngenerated/\n*.gen.ts\n",
      "src/generated/deep/tracked.ts": plain,
      "src/generated/deep/untracked.ts": plain,
      "src/tracked.gen.ts": plain,
      "src/untracked.gen.ts": plain,
      "src/nested/own.gen.ts": plain
    })
    commitAll(app, "src/nested")
    commitAll(app)
    app.git("add", "--force", "src/generated/deep/tracked.ts", "src/tracked.gen.ts")
    return app
  }

  test("is checked if git tracks it", async () => {
    expect(await filesOf(ignoring())).toEqual([
      "src/generated/deep/tracked.ts",
      "src/nested/own.gen.ts",
      "src/tracked.gen.ts"
    ])
  })

  test("is checked if its folder is named", async () => {
    expect(await filesOf(ignoring(), { paths: ["src/generated"] })).toEqual([
      "src/generated/deep/tracked.ts",
      "src/generated/deep/untracked.ts"
    ])
  })

  test("is mentioned if there is no git to ask", () => {
    expect(ignoring().run(["--check"], { env: { PATH: "" } }).stdout).toContain("git could not be asked")
  })
})

describe("a worktree", () => {
  const withWorktree = () => {
    const app = project({ "src/a.ts": plain })
    commitAll(app)
    app.git("worktree", "add", "-b", "other", "trees/other")
    return app
  }

  test("is entered only if it is named", async () => {
    const app = withWorktree()
    expect(await filesOf(app)).toEqual(["src/a.ts"])
    expect(await filesOf(app, { paths: ["**/*.ts"] })).toEqual(["src/a.ts"])
    expect(await filesOf(app, { paths: ["trees/other"] })).toEqual(["trees/other/src/a.ts"])
  })

  test("leaves out what info/exclude and core.excludesFile match", async () => {
    const app = withWorktree()
    app.write(".git/info/exclude", "local.ts\n")
    app.write("patterns", "global.ts\n")
    app.git("config", "core.excludesFile", app.path("patterns"))
    for (const name of ["local", "global", "new"]) app.write(`trees/other/src/${name}.ts`, plain)
    expect(await filesOf(app, { cwd: app.path("trees/other") })).toEqual(["src/a.ts", "src/new.ts"])
  })
})

describe("--changed-since", () => {
  test.each([["not yet committed", () => {}], ["committed", (app) => commitAll(app, "src/vendor")]])(
    "sees just the edits in a submodule: %s",
    async (_, finish) => {
      const app = project({ "src/vendor/old.ts": plain, "src/vendor/edited.ts": "export {}\n" })
      commitAll(app, "src/vendor")
      commitAll(app)
      app.write("src/vendor/edited.ts", plain)
      app.write("src/vendor/new.ts", plain)
      finish(app)
      expect(await filesOf(app, { changedSince: "main" })).toEqual(["src/vendor/edited.ts", "src/vendor/new.ts"])
    }
  )

  test("sees all of a new submodule", async () => {
    const app = project({})
    commitAll(app)
    app.write("src/vendor/a.ts", plain)
    commitAll(app, "src/vendor")
    expect(await filesOf(app, { changedSince: "main" })).toEqual(["src/vendor/a.ts"])
  })

  test("compares an edited public copy with its site, and leaves the site's file alone", () => {
    const overloads = (result) => `{ <K>(key: K): <V>(self: V) => ${result}; <V, K>(self: V, key: K): ${result} }`
    const copy = (result) =>
      `import * as internal from "./internal.js"\nexport const pair: ${overloads(result)} = internal.pair\n`
    const app = project({
      "src/internal.ts": `${plain}export const pair: ${overloads("[K, V]")} = dual(2, (self, key) => [key, self])\n`,
      "src/api.ts": copy("[K, V]")
    })
    commitAll(app)
    app.write("src/api.ts", `${copy("[K, V]")}// Sound.\n`)
    expect(app.run(["--check", "--changed-since", "main"]).status).toBe(0)
    app.write("src/api.ts", copy("[V, K]"))
    expect(app.run(["--check", "--changed-since", "main"]).status).toBe(1)
    const { files, sites } = JSON.parse(app.run(["--format", "json", "--changed-since", "main"]).stdout)
    expect(files).toEqual([])
    expect(sites).toMatchObject([
      { name: "pair", reason: "unchanged", findings: [{ file: "src/api.ts", rule: "redeclaration-mismatch" }] }
    ])
  })
})

describe("sites that rest on a missing module", () => {
  const resting = (name) => `import type { ${name} } from "./gone.js"\n${plain.replaceAll("by: number", `by: ${name}`)}`
  const app = project({
    "src/a.ts": resting("A"),
    "src/b.ts": resting("B"),
    "src/c.ts": `import type { C } from "./gone.js"\n${migrated.replaceAll("by: number", "by: C")}`
  })

  test.each(["text", "markdown", "github"])("make the check partial, for a cause that %s gives once", (format) => {
    const { status, stdout } = app.run(["--check", "--format", format])
    expect(status).toBe(0)
    expect(stdout).toContain("The check was partial: it could not look at 3 dual calls")
    expect(stdout.split("\n").filter((line) => line.includes("./gone.js")))
      .toEqual([expect.stringMatching(/3 dual calls cannot be checked.*Install, build or correct/)])
  })

  test("make it partial in JSON and SARIF, which list each", () => {
    const [json, sarif] = ["json", "sarif"].map((format) => JSON.parse(app.run(["--check", "--format", format]).stdout))
    expect(json.summary).toMatchObject({ partial: true, findings: { warning: 3 } })
    expect(sarif.runs[0].results).toHaveLength(3)
    expect(sarif.runs[0].invocations[0].toolExecutionNotifications[0].message.text).toContain("partial")
  })
})

test.each([
  ["a syntax error", "{ nope"],
  ["a missing base", { extends: "./gone.json" }],
  ["an unknown option", { compilerOptions: { nope: true } }]
])("a tsconfig with %s matters only where dual is called", (_, broken) => {
  const app = project({
    "src/a.ts": migrated,
    "other/tsconfig.json": broken,
    "other/a.ts": `// As dual(2, f) does.\nexport const licence = "dual"\n`
  })
  expect(app.run(["--check"])).toMatchObject({ status: 0, stderr: "" })
  app.write("other/a.ts", plain)
  expect(app.run(["--check"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("other/tsconfig.json: error")
  })
})

test.each([
  ["a compiler", { "package.json": { devDependencies: { typescript: "5" } } }],
  ["Effect", { "package.json": { dependencies: { effect: "3" } } }],
  ["a base config", { "tsconfig.json": { extends: "@acme/config" } }]
])("Plug'n'Play is named when it hides %s", async (_, files) => {
  const { errors } = await migrate({ cwd: project({ ".pnp.cjs": "", "src/a.ts": plain, ...files }, {}).cwd })
  expect(errors).toMatchObject([{ message: expect.stringMatching(/Plug'n'Play.*nodeLinker: node-modules/) }])
})

test.each([
  ["deno.json", { "package.json": null }],
  ["deno.jsonc", { "package.json": { dependencies: { effect: "3" } } }]
])("a project with a %s and no node_modules is told of nodeModulesDir", async (name, files) => {
  const { errors } = await migrate({ cwd: project({ [name]: "{}", "src/a.ts": plain, ...files }, {}).cwd })
  expect(errors).toMatchObject([{ message: expect.stringContaining(`"nodeModulesDir": "auto"\` in ${name}`) }])
})

test("a diff that reaches above the working folder applies from where the run says", () => {
  const app = project({ "src/a.ts": importDual + site(), "src/deep/er/b.ts": plain })
  commitAll(app)
  const { stderr, stdout } = app.run(["--dry-run", "../.."], { cwd: app.path("src/deep/er") })
  const [, folder] = /Run `git apply` from (.*)/.exec(stderr)
  expect(app.exec("git", ["apply"], { cwd: app.path(`src/deep/er/${folder}`), input: stdout }).status).toBe(0)
  expect([app.read("src/a.ts"), app.read("src/deep/er/b.ts")]).toEqual([migrated, migrated])
})
