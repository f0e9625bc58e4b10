import { chmodSync } from "node:fs"
import { expect, test } from "vitest"
import { codeBlocks, page } from "../support/docs.js"
import { npm, tarball } from "../support/packed.js"
import { importDual, project } from "../support/project.js"

const site = `${importDual}import { limit } from "./limit.js"
export const atMost = dual<(isOn: boolean) => (self: number) => number, (self: number, isOn: boolean) => number>(2, (self, isOn) => isOn ? limit : self)\n`

test("with the manual's recipe, lint-staged stops a commit that breaks a site in another file", () => {
  const [config] = codeBlocks(page("docs/pull-requests.md"), "js")
  const app = project(
    { "lint-staged.config.js": config, "src/a.ts": site, "src/limit.ts": "export const limit = 1\n" },
    {}
  )
  expect(npm(app, "install", tarball, "lint-staged@15", "effect@3", "typescript@5").status).toBe(0)
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Start"]]) app.git(...args)
  app.write(".git/hooks/pre-commit", "#!/bin/sh\nexec npx lint-staged\n")
  chmodSync(app.path(".git/hooks/pre-commit"), 0o755)

  app.write("src/limit.ts", "export const limit = 2\n")
  expect(app.git("commit", "-am", "Fine").status).toBe(0)
  app.write("src/limit.ts", "export const limit = \"2\"\n")
  expect(app.git("commit", "-am", "Wrong")).toMatchObject({ status: 1, stderr: expect.stringContaining("src/a.ts:4:") })
})
