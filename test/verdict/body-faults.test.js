import { beforeAll, describe, expect, test } from "vitest"
import { compared, findingsOf } from "../support/expectations.js"
import { migrate } from "../support/migrate.js"
import { everyToolchain, fixture, project } from "../support/project.js"

const files = fixture("body-faults")

describe.each(everyToolchain.slice(1, -1))("%s", (_, toolchain) => {
  let app, report
  beforeAll(async () => {
    app = project(files, toolchain)
    report = await migrate({ cwd: app.cwd, dryRun: true })
  })

  const findingAt = (name) => report.sites.find((site) => site.name === name).findings[0]
  const codeAt = ({ column, endColumn, file, line }) =>
    files[file].split("\n")[line - 1].slice(column - 1, endColumn - 1)

  test("each site gets the findings that the fixture states", () => {
    const isPending = ({ file, status }) => file === "src/migrated.ts" && status === "rewritten"
    const [actual, wanted] = compared(files, report, (site) => [isPending(site) && "pending", ...findingsOf(site)])
    expect(actual).toEqual(wanted)
  })

  test("a finding points at the code that fails", () => {
    const names = ["gainsAnError", "optionalOption", "anyIterable", "classic", "promisesAnIndex"]
    expect(names.map((name) => codeAt(findingAt(name).failsAt))).toEqual([
      "Missing",
      "options.currency",
      "slice",
      "self.at(n)",
      "f"
    ])
  })

  test("a message names the difference", () => {
    expect(findingAt("optionalOption").message).toContain("`undefined` for `options.currency`")
    expect(findingAt("importedBody").message).toContain("`string` for `self`, but the body takes only `number`")
    expect(findingAt("swappedCallback").message).toContain(
      "`A` as the first argument of `f`, but the body passes `string`"
    )
    expect(findingAt("lacksAProperty").message).toContain("promises `rest`")
    expect(findingAt("gainsAnError").message).toContain("why `tsc` rejects")
    expect(findingAt("takesMoreNow").message).not.toContain("tsc")
  })

  test("no error advises a cast, and no message is too long", () => {
    const findings = report.sites.flatMap((site) => site.findings)
    expect(
      findings.filter(({ message, severity }) => message.length > 300 || severity === "error" && /cast/.test(message))
    ).toEqual([])
  })

  test("a migration changes no finding", async () => {
    await migrate({ cwd: app.cwd })
    const after = await migrate({ cwd: app.cwd })
    expect(after.files).toEqual([])
    expect(after.sites.map(findingsOf)).toEqual(report.sites.map(findingsOf))
  })
})

test("SARIF has the failing code as a related location", () => {
  const { stdout } = project({ "src/a.ts": files["src/migrated.ts"] }).run(["--dry-run", "--format", "sarif"])
  expect(JSON.parse(stdout).runs[0].results[0]).toMatchObject({
    locations: [{ physicalLocation: { region: { startLine: 12 } } }],
    relatedLocations: [{ physicalLocation: { region: { startLine: 14 } } }]
  })
})
