import { expect, onTestFinished, test } from "vitest"
import { known } from "../../src/probe/inquiry.ts"
import { siteRules } from "../../src/rules/index.ts"
import { migrate } from "../support/migrate.js"
import { importDual, project } from "../support/project.js"

test("a rule that audits and explains keeps the findings of both", async () => {
  siteRules.untyped.audit = () => known([{ severity: "warning", message: "From the audit." }])
  onTestFinished(() => delete siteRules.untyped.audit)
  const { cwd } = project({ "src/a.ts": `${importDual}export const f = dual(2, (self, that) => [self, that])\n` })
  const { sites: [{ findings }] } = await migrate({ cwd, dryRun: true })
  expect(findings.map(({ message }) => message)).toEqual(["From the audit.", expect.stringContaining("no overloads")])
})
