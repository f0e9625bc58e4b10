import Ajv from "ajv"
import addFormats from "ajv-formats"
import MarkdownIt from "markdown-it"
import { readFileSync } from "node:fs"
import { describe, expect, test } from "vitest"
import { importDual, installed, migrated, plain, project, site, wrongSite } from "../support/project.js"

// A path and a type that mean something in each of the formats.
const odd = "src/a, b%0A:`[x](y)` <b>@all.ts"
const hostile = `${importDual}// \`\`\`\`\` </details>
${site()}export const f: { (tag: "\`</details> @all {0}"): (self: string) => void; (self: string, tag: "\`</details> @all {0}"): void } =
  dual(2, (self: string, tag: number) => { Reflect.set(globalThis, self, tag) })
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
  expect(invocations).toMatchObject([{ executionSuccessful: false }])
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

test("markdown: a backtick in the name of a site or of a module stays in its code span", () => {
  const app = project({
    "src/a.ts": `${importDual}export const o = { "a\`b": dual(2, (a, b) => a) }\n`,
    "src/b.ts":
      `${importDual}import type { T } from "c\`d"\nexport const f: { (n: T): (self: T) => T; (self: T, n: T): T } = dual(2, (a) => a)\n`
  })
  const html = rendered(app.run(["--check", "--format", "markdown"]).stdout)
  expect(html).toContain("<code>&quot;a`b&quot;</code>")
  expect(html).toContain("<code>c`d</code>")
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

test.each([
  ["could check no site", { "tsconfig.json": "{ nope" }],
  ["has missed a file", { "src/b.ts": `${importDual}dual(` }],
  ["has met a name that does not resolve", {
    "src/b.ts": `import type { Row } from "./generated.js"\n${plain.replaceAll("self: number", "self: Row")}`
  }],
  ["was asked about one line", {}, "--line", "3", "src/a.ts"]
])("sarif: a run that %s has not been successful", (_, files, ...flags) => {
  const { stdout } = project({ "src/a.ts": plain, ...files }).run(["--check", "--format", "sarif", ...flags])
  expect(JSON.parse(stdout).runs[0].invocations).toMatchObject([{ executionSuccessful: false }])
})

test("sarif: a whole run has been successful, whatever it has found", () => {
  const { stdout } = project({ "src/a.ts": plain + wrongSite() }).run(["--check", "--format", "sarif"])
  expect(JSON.parse(stdout).runs[0].invocations).toMatchObject([{ executionSuccessful: true }])
})

test("sarif: no brackets in a message make a link, nested or not", () => {
  const text = importDual + site().replace("self + by)", "\"[a[b]](1) [c](2) [d]\" as const)")
  const { stdout } = project({ "src/a.ts": text }).run(["--check", "--format", "sarif"])
  expect(JSON.parse(stdout).runs[0].results[0].message.text).toContain(String.raw`\[a\[b\]\](1) \[c\](2) [d]`)
})

describe("--output", () => {
  const files = { "src/a.ts": plain + wrongSite() }

  test("writes what each format would print, from one run", () => {
    const app = project(files)
    const names = ["json", "sarif", "github"]
    const outputs = names.flatMap((name) => ["--output", `${name}=out/a=${name}`])
    const { status, stderr, stdout } = app.run(["--check", "--log-level", "debug", ...outputs])
    expect([status, stderr.match(/opening with/g).length]).toEqual([1, 1])
    expect(stdout).toContain("Found 1 error")
    for (const name of names.slice(0, 2)) {
      expect(app.read(`out/a=${name}`)).toBe(app.run(["--check", "--format", name]).stdout)
    }
    expect(app.read("out/a=github")).toMatch(/^::error file=src\/a.ts/)
  })

  test.each([
    ["xml=a.xml", "is not <format>=<file>"],
    ["json", "is not <format>=<file>"],
    ["json=src/a.ts", "must not take the place of src/a.ts"],
    ["json=src", "is a folder"]
  ])("%s is refused before anything is written", (output, cause) => {
    const app = project(files)
    const before = app.snapshot()
    expect(app.run(["--output", output])).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) })
    expect(app.snapshot()).toEqual(before)
  })

  test("warns against the upload of a part, and links the code that fails", () => {
    const app = project({ "src/a.ts": importDual })
    for (const args of [["init"], ["add", "."], ["commit", "-m", "Start"]]) app.git(...args)
    app.write("src/a.ts", plain.replace("self: number, by: number) => self + by", "self, by) => self.trim() + by"))
    expect(app.run(["--check", "--affected-since", "HEAD", "--output", "sarif=a.sarif"]).stderr).toContain(
      "Do not upload"
    )
    const [{ message, relatedLocations }] = JSON.parse(app.read("a.sarif")).runs[0].results
    expect([message.text.endsWith("[The body fails here.](1)"), relatedLocations[0].id]).toEqual([true, 1])
  })
})

describe("the user's text stays text", () => {
  const withResult = (type) =>
    `${importDual}export const f: { (n: 1): (self: 1) => ${type}; (self: 1, n: 1): 1 } = dual(2, (self: 1) => self)\n`

  test.each([["`a${number}`"], ["\"`<img src=x> @octocat `\""], ["\"``` [a](b) ` #1\""]])(
    "in Markdown, the type %s is one code span",
    (type) => {
      const { stdout } = project({ "src/a.ts": withResult(type) }).run(["--check", "--quiet", "--format", "markdown"])
      const tokens = new MarkdownIt({ html: true }).parse(stdout, {}).flatMap(({ children }) => children ?? [])
      const contentOf = (kind) => tokens.filter((each) => each.type === kind).map(({ content }) => content)
      expect(contentOf("code_inline")).toContain(type)
      expect(contentOf("text").join()).not.toMatch(/[@<`]|#1/)
      expect(tokens.filter((each) => /html|link/.test(each.type))).toEqual([])
    }
  )

  test.each(["text", "github", "markdown", "json", "sarif"])(
    "in %s, a file's name steers neither a terminal nor a log",
    (format) => {
      const app = project({ "::error::\x1b[2J\x9b\x7f##[error].ts": importDual + wrongSite(), "tsconfig.json": null })
      const { stderr, stdout } = app.run(["--check", "--format", format])
      const lines = (stdout + stderr).split("\n").filter((line) => !/^::(?:error|notice) (?:file|title)=/.test(line))
      expect(stdout).toContain("impl-mismatch")
      expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u)
      expect(lines.filter((line) => /^\s*::|##\[/.test(line))).toEqual([])
    }
  )
})
