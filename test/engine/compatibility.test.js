import { expect, test } from "vitest"
import { migrate } from "../../src/index.ts"
import { page } from "../support/docs.js"
import { fixture, project } from "../support/project.js"

// fixtures/format-1 holds what the releases read and wrote. It must never be regenerated.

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

test.each(["default", "signatures"])(
  "source that was moved with --style signatures stays as it is: %s",
  async (style) => {
    const { errors, files, summary } = await migrate({ cwd: project(fixture("format-1/signatures")).cwd, style })
    expect({ errors, files }).toEqual({ errors: [], files: [] })
    expect(summary.explicit).toBeGreaterThan(20)
  }
)
