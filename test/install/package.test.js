import { existsSync, readFileSync } from "node:fs"
import { basename } from "node:path"
import { publint } from "publint"
import { expect, test } from "vitest"
import { checkout, npm, packedFiles, tarball } from "../support/packed.js"
import { installed, migrated, plain, project } from "../support/project.js"

// These tests install from the npm registry, as a user would.

test("the tarball holds only what users need, and publint has nothing to say", async () => {
  const others = packedFiles.filter((path) => !/^(dist\/.*\.(js|d\.c?ts|txt)|docs\/.*\.md)$/.test(path))
  expect(others.sort()).toEqual(["LICENSE", "README.md", "package.json", "schema.json", "transforms/dual.cjs"])
  const bytes = new Uint8Array(readFileSync(tarball)).buffer
  expect((await publint({ pack: { tarball: bytes }, level: "warning", strict: true })).messages).toEqual([])
})

test("each entry has the right types, the transform also for `require`", () => {
  const attw = (...flags) => project({}).exec(installed(".bin/attw"), [tarball, ...flags], { cwd: checkout })
  expect(attw()).toMatchObject({ status: 0, stdout: expect.stringContaining("transforms/dual.cjs") })
  expect(attw("--profile", "node16", "--entrypoints", "transforms/dual.cjs").status).toBe(0)
})

test("it can be published with one command", () => {
  const { status, stderr, stdout } = project({}).exec("npm", ["publish", "--dry-run", "--ignore-scripts"], {
    cwd: checkout
  })
  expect(stderr).not.toMatch(/auto-corrected|npm error/)
  expect([status, stdout.trim()]).toEqual([0, `+ ${basename(tarball, ".tgz").replace(/-(?=\d)/, "@")}`])
})

test.each([
  ["a tarball", "effect@3", "typescript@5"],
  ["a tarball", "effect@4", "typescript@7"],
  ["git", "effect@3", "typescript@5"],
  ["git", "effect@4", "typescript@7"]
])("installed from %s beside %s and %s, it works in each way", (from, effect, typescript) => {
  const app = project(
    {
      "src/command.ts": plain,
      "src/api.ts": plain,
      "src/workers.ts": plain,
      "src/script.ts":
        `import { migrate, type Report } from "dual-codemod"\nexport const report: Report = await migrate({ paths: ["src/api.ts"] })\n`
    },
    {}
  )
  const install = npm(
    app,
    "install",
    effect,
    typescript,
    from === "git" ? `git+file://${checkout}` : tarball
  )
  expect(install.stderr).not.toMatch(/EBADENGINE|ERESOLVE|peer/i)
  expect(install.status).toBe(0)
  expect(existsSync(app.path("node_modules/jscodeshift"))).toBe(false)

  expect(app.exec("npx", ["--no-install", "dual-codemod", "src/command.ts"]).stdout).toContain("the project's own")
  expect(app.exec("npx", ["--no-install", "tsc", "--outDir", "out", "--rootDir", "src"])).toMatchObject({
    status: 0,
    stdout: ""
  })
  app.exec(process.execPath, ["out/script.js"])
  app.exec(process.execPath, [
    installed("jscodeshift/bin/jscodeshift.js"),
    "-t",
    "node_modules/dual-codemod/transforms/dual.cjs",
    "src/workers.ts"
  ])
  expect(["command", "api", "workers"].map((name) => app.read(`src/${name}.ts`))).toEqual([
    migrated,
    migrated,
    migrated
  ])
}, 600_000)
