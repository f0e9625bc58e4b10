import { describe, expect, test } from "vitest"
import { installHook, manualHook, twoCommits } from "../support/hooks.js"
import { bin, importDual, installed, migrated, project, wrongSite } from "../support/project.js"

const withHook = (script) => {
  const app = project({ "src/a.ts": migrated, ".gitignore": "node_modules\nsrc/ignored.ts\n" })
  app.link("node_modules/.bin/dual-codemod", bin)
  installHook(app, script)
  return app
}

test("the manual's hook stops a commit with a bug, and no other", () => {
  expect(twoCommits(withHook(manualHook))).toEqual([{ status: 0 }, { status: 1, rule: "impl-mismatch" }])
})

describe.each(["", "--changed-since HEAD", "--affected-since HEAD"])(
  "in a hook, dual-codemod --check src %s",
  (flags) => {
    const script = `#!/bin/sh\nexec node ${bin} --check src ${flags}\n`

    test("leaves out ignored files in a linked worktree", () => {
      const app = withHook(script)
      app.git("worktree", "add", "other")
      app.link("other/node_modules/effect", installed("effect"))
      app.write("other/src/ignored.ts", importDual + wrongSite())
      app.write("other/src/a.ts", `${migrated}// A comment.\n`)
      expect(app.git("-C", "other", "commit", "-am", "Fine").status).toBe(0)
    })

    test("looks into a changed submodule", () => {
      const app = withHook(script)
      app.write("src/sub/b.ts", migrated)
      for (const args of [["init"], ["add", "."], ["commit", "-m", "Start"]]) app.git("-C", "src/sub", ...args)
      app.git("add", ".")
      app.git("commit", "--no-verify", "-m", "Add a submodule")
      app.write("src/sub/b.ts", importDual + wrongSite())
      app.git("-C", "src/sub", "commit", "-am", "Break it")
      expect(app.git("commit", "-am", "Update").stderr).toContain("src/sub/b.ts:6:")
    })
  }
)

describe("a file with only a public copy, named alone", () => {
  const copy = (result) =>
    `import * as internal from "./barrel.js"\nexport const add: { (by: number): (self: number) => ${result}; (self: number, by: number): number } = internal.add\n`
  const files = { "src/a.ts": migrated + wrongSite(), "src/barrel.ts": `export * from "./a.js"\n` }

  test("is compared with its site, whose own findings stay out", () => {
    const { status, stdout } = project({ ...files, "src/public.ts": copy("string") }).run(["--check", "src/public.ts"])
    expect([status, stdout.match(/: error [\w-]+/g)]).toEqual([1, [": error redeclaration-mismatch"]])
  })

  test.each([
    ["in its import", `export * from "./a.js"`, `{ add as plus }`, "plus"],
    ["in a barrel", `export { add as plus } from "./a.js"`, "* as internal", "internal.plus"],
    ["twice", `import { add as sum } from "./a.js"\nexport { sum as total }`, "{ total as plus }", "plus"],
    ["as the default", `import { add } from "./a.js"\nexport default add`, "plus", "plus"]
  ])("is compared with a site that is renamed %s", (_, barrel, clause, value) => {
    const text = copy("string").replace("* as internal", clause).replace("internal.add", value)
    const app = project({ "src/a.ts": migrated, "src/barrel.ts": barrel, "src/public.ts": text })
    for (const paths of ["src/public.ts", "src"]) {
      expect(app.run(["--check", paths]).stdout.match(/: error [\w-]+/g)).toEqual([": error redeclaration-mismatch"])
    }
  })

  test("is said to have been compared", () => {
    expect(project({ ...files, "src/public.ts": copy("number") }).run(["--check", "src/public.ts"])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Compared 1 public copy with the dual calls in other files.\nFound 0 errors/)
    })
  })

  test("says so if the site is in another project", () => {
    const tsconfig = { extends: "../tsconfig.json", include: ["."] }
    const app = project({
      "core/tsconfig.json": tsconfig,
      "core/index.ts": migrated,
      "app/tsconfig.json": tsconfig,
      "app/public.ts": `import * as core from "../core/index.js"
        export const same: typeof core.add = core.add
        export const add: { (by: 1): (self: 1) => number; (self: 1, by: 1): number } = core.add\n`
    })
    for (const paths of ["app/public.ts", "."]) {
      expect(app.run(["--check", paths]).stdout).toContain(
        "Did not check `add` in app/public.ts, as it copies a dual call of another project."
      )
    }
  })
})
