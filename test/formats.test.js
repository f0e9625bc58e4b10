import Ajv from "ajv"
import addFormats from "ajv-formats"
import MarkdownIt from "markdown-it"
import { readFileSync } from "node:fs"
import { expect, test } from "vitest"
import { importDual, installed, migrated, plain, project, site, wrongSite } from "./support/project.js"

// A path and a type that mean something in each of the formats.
const odd = "src/a, b%0A:`[x](y)` <b>@all.ts"
const hostile = `${importDual}// \`\`\`\`\` </details>
${site()}export const f: { (tag: "\`</details> @all {0}"): (self: string) => void; (self: string, tag: "\`</details> @all {0}"): void } =
  dual(2, (self: string, tag: number) => { console.log(self, tag) })
`

test("github: escapes, and gives paths from the top of the repository", () => {
  const app = project({ [odd]: hostile })
  app.git("init")
  const lines = app.run(["--check", "--format", "github"], { cwd: app.path("src") }).stdout.trimEnd().split("\n")
  expect(lines.map((line) => line.split("::")[1])).toEqual([
    "error file=src/a%2C b%250A%3A`[x](y)` <b>@all.ts,line=9,col=3,title=impl-mismatch",
    "error file=src/a%2C b%250A%3A`[x](y)` <b>@all.ts,line=7,col=5,title=pending-rewrite",
    "notice title=dual-codemod"
  ])
})

test("sarif: is valid, and its fix makes the rewrite", () => {
  const app = project({ [odd]: hostile, "src/plain.ts": plain, "src/syntax.ts": `${plain}(` })
  const log = JSON.parse(app.run(["--dry-run", "--format", "sarif"]).stdout)
  const { $schema: _draft, id: _id, ...schema } = JSON.parse(
    readFileSync(installed("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"), "utf8")
  )
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema)
  expect(validate(log) || validate.errors).toBe(true)

  const [{ invocations, results, tool }] = log.runs
  expect(invocations).toMatchObject([{ executionSuccessful: true }])
  expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual([
    "impl-mismatch",
    "pending-rewrite",
    "pending-rewrite"
  ])
  expect(decodeURIComponent(results[0].locations[0].physicalLocation.artifactLocation.uri)).toBe(odd)
  expect(results[0].message.text).toContain("{{0}}")

  const offset = (line, column) => plain.split("\n").slice(0, line - 1).join("\n").length + column
  const fixed = results[2].fixes[0].artifactChanges[0].replacements.reduceRight(
    (text, { deletedRegion: { endColumn, endLine, startColumn, startLine }, insertedContent }) =>
      text.slice(0, offset(startLine, startColumn)) + insertedContent.text + text.slice(offset(endLine, endColumn)),
    plain
  )
  expect(fixed).toBe(migrated)
})

const rendered = (markdown) => new MarkdownIt({ html: true }).render(markdown)

test("markdown: the user's code and paths stay text", () => {
  const html = rendered(project({ [odd]: hostile }).run(["--dry-run", "--format", "markdown"]).stdout)
  expect(html).toContain("<code>src/a, b%0A:`[x](y)` &lt;b&gt;@all.ts:9:3</code>")
  expect(html.match(/<\/details>/g)).toHaveLength(1)
  expect(html.replace(/<code[^]*?<\/code>/g, "")).not.toMatch(/@all|<a |<b>/)
  expect(html).toMatch(/<\/pre>\s*<\/details>\s*$/)
})

test("markdown: a large report is cut cleanly to fit a comment", () => {
  const text = importDual +
    Array.from({ length: 500 }, (_, index) => `${site(`f${index}`)}\n\n\n\n${wrongSite(`g${index}`)}`).join("")
  const { stdout } = project({ "src/a.ts": text }).run(["--dry-run", "--format", "markdown"])
  expect(stdout.length).toBeLessThanOrEqual(65_536)
  expect(stdout.length).toBeGreaterThan(60_000)
  expect(rendered(stdout)).toMatch(
    /more findings did not fit[^]*<\/pre>\s*<p><em>\d+ more hunks did not fit.*\s*<\/details>\s*$/
  )
})

test("sarif: a run that could check no site has failed", () => {
  const { stdout } = project({ "tsconfig.json": "{ nope", "src/a.ts": plain }).run(["--check", "--format", "sarif"])
  expect(JSON.parse(stdout).runs[0].invocations).toMatchObject([{ executionSuccessful: false }])
})
