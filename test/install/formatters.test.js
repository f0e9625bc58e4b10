import { describe, expect, test } from "vitest"
import { npm, tarball } from "../support/packed.js"
import { fixture, importDual, migrated, plain, project } from "../support/project.js"

// `--formatter auto`, with the real formatters from the npm registry.

const { "src/proofs.ts": proofs, "src/shared.ts": shared } = fixture("sites")
const unclean = "export const   spaced = 1\n"

test("a file that Biome is told not to format is written as it is", () => {
  const off = { formatter: { enabled: false } }
  const app = project(
    {
      "biome.json": { overrides: [{ includes: ["src/overridden.ts"], ...off }] },
      "src/overridden.ts": plain,
      "src/script/biome.json": { root: false, javascript: off },
      "src/script/a.ts": plain
    },
    {}
  )
  expect(npm(app, "install", tarball, "effect@3", "typescript@5", "@biomejs/biome").status).toBe(0)
  const run = (file) => app.exec("npx", ["dual-codemod", "--formatter", "auto", file])
  expect(run("src")).toMatchObject({ status: 0, stderr: "" })

  app.write("biome.json", off)
  app.write("src/inherited/biome.json", { extends: "//" })
  app.write("src/inherited/a.ts", plain)
  expect(run("src/inherited")).toMatchObject({ status: 0, stderr: "" })
  for (const file of ["overridden", "script/a", "inherited/a"]) {
    expect(app.read(`src/${file}.ts`)).toContain("\n} = dual<typeof add, ")
  }
})

describe.each([
  {
    name: "prettier",
    packages: ["prettier"],
    config: { ".prettierrc": { printWidth: 50 }, ".prettierignore": "ignored.ts\n" },
    write: ["--write", "src"],
    check: ["--check"]
  },
  {
    name: "dprint",
    packages: ["dprint", "@dprint/typescript"],
    config: {
      "dprint.json": {
        lineWidth: 50,
        excludes: ["**/ignored.ts"],
        plugins: ["./node_modules/@dprint/typescript/plugin.wasm"]
      }
    },
    write: ["fmt"],
    check: ["check"]
  },
  {
    name: "biome",
    packages: ["@biomejs/biome"],
    config: { "biome.json": { formatter: { lineWidth: 50 }, files: { includes: ["**", "!**/ignored.ts"] } } },
    write: ["format", "--write", "src"],
    check: ["format"]
  },
  {
    name: "oxfmt",
    packages: ["oxfmt"],
    config: { ".oxfmtrc.json": { printWidth: 50, ignorePatterns: ["ignored.ts"] } },
    write: ["src"],
    check: ["--check"]
  },
  {
    name: "vp",
    packages: ["vite-plus"],
    config: { "vite.config.ts": `export default { fmt: { printWidth: 50, ignorePatterns: ["ignored.ts"] } }\n` },
    write: ["fmt", "src"],
    check: ["fmt", "--check"]
  }
])("$name", ({ check, config, name, packages, write }) => {
  test("is suggested, keeps clean files clean, and leaves the others as they were", () => {
    const app = project({ ...config, "src/proofs.ts": proofs, "src/shared.ts": shared, "src/ignored.ts": plain }, {})
    expect(npm(app, "install", tarball, "effect@3", "typescript@5", ...packages).status).toBe(0)
    expect(app.exec("npx", [name, ...write]).status).toBe(0)
    app.write("src/unclean.ts", plain.replace(importDual, importDual + unclean))
    const run = (...flags) =>
      app.exec(process.execPath, [app.path("node_modules/dual-codemod/dist/bin.js"), ...flags], {
        cwd: app.path("src")
      })

    expect(run("--dry-run").stderr).toContain(`${name} is installed. Add --formatter auto`)
    expect(run("--formatter", "auto")).toMatchObject({ status: 0, stderr: "" })
    expect(app.read("src/proofs.ts")).toContain("dual<")
    expect(app.exec("npx", [name, ...check, "src/proofs.ts", "src/shared.ts"]).status).toBe(0)
    for (const file of ["src/unclean.ts", "src/ignored.ts"]) {
      expect(app.read(file)).toContain("dual<")
      expect(app.read(file)).toContain(migrated.slice(importDual.length, migrated.indexOf("dual<")))
    }
    expect(app.read("src/unclean.ts")).toContain(unclean)
  })
})
