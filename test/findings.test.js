import { expect, test } from "vitest"
import { migrate } from "../src/index.ts"
import { compared, findingsOf } from "./support/expectations.js"
import { families, fixture, project } from "./support/project.js"

const files = fixture("findings")

test.each(families)("each site gets the findings that the fixture states: %s", async (_, toolchain) => {
  const app = project(files, toolchain)
  expect(app.tsc()).toEqual([])
  const [actual, wanted] = compared(files, await migrate({ cwd: app.cwd, dryRun: true }), findingsOf)
  expect(actual).toEqual(wanted)
})

test("a drifted copy is reported where it stands, also when only the site's file is asked for", async () => {
  const { sites } = await migrate({ cwd: project(files).cwd, paths: ["src/internal.ts"], dryRun: true })
  expect(sites[0]).toMatchObject({
    file: "src/internal.ts",
    name: "setLeft",
    findings: [{ file: "src/public.ts", line: 3, column: 14 }]
  })
})
