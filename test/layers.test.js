import { expect, test } from "vitest"
import { page } from "./support/docs.js"
import { installed, project } from "./support/project.js"

test.each([
  ["src/sites/a.ts", "../text/edit.ts", 0],
  ["src/sites/a.ts", "../prove/decide.ts", 1],
  ["src/compiler/native/a.ts", "../../probe/rounds.ts", 1],
  ["src/rules/a.ts", "../shortcuts/index.ts", 1],
  ["src/cli/a.ts", "../engine/index.ts", 0],
  ["src/cli/a.ts", "../engine/run.ts", 1],
  ["transforms/a.ts", "../src/workspace/paths.ts", 1],
  ["src/engine/a.ts", "node:fs", 1]
])("the linter on %s importing %s exits with %i", (file, from, status) => {
  const app = project({ ".oxlintrc.json": page(".oxlintrc.json"), [file]: `export * as a from "${from}"\n` }, {})
  expect(app.exec(process.execPath, [installed("oxlint/bin/oxlint")]).status).toBe(status)
})
