import { expect, test } from "vitest"
import { migrate } from "../../src/index.ts"
import { page } from "../support/docs.js"
import { project } from "../support/project.js"

// fixtures/format-1 holds what the first release read and wrote. It must never be regenerated.

const stored = (name) => page(`fixtures/format-1/${name}`)
const withSource = (name) =>
  project({
    "dual-codemod.json": stored("dual-codemod.json"),
    "src/a.ts": stored(name),
    "src/generated/b.ts": stored(name)
  })

test("its configuration and ignore comments give a report with all of its fields and values, but for the words", async () => {
  const anyWords = expect.any(String)
  const report = JSON.parse(
    stored("report.json"),
    (key, value) => ["message", "typescript"].includes(key) ? anyWords : value
  )
  expect(await migrate({ cwd: withSource("before.ts").cwd, dryRun: true })).toMatchObject(report)
})

test("the source that it migrated is left as it is", async () => {
  const { errors, files, summary } = await migrate({ cwd: withSource("after.ts").cwd })
  expect({ errors, files, explicit: summary.explicit }).toEqual({ errors: [], files: [], explicit: 5 })
})
