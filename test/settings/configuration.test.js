import Ajv from "ajv"
import { expect, test } from "vitest"
import { page } from "../support/docs.js"
import { importDual, installed, plain, project, wrongSite } from "../support/project.js"

const reportOf = (app, args, variables, cwd = app.cwd) =>
  JSON.parse(app.run(["--dry-run", "--format", "json", ...args], { cwd, env: { ...process.env, ...variables } }).stdout)

test("excluded paths start from the file's folder, wherever the run starts", () => {
  const app = project({
    "dual-codemod.json": { exclude: ["src/gen/", "**/*.spec.ts"] },
    "src/a.ts": plain,
    "src/gen/b.ts": plain,
    "src/c.spec.ts": plain
  })
  expect(reportOf(app, [app.path("src")], {}, "/").summary).toMatchObject({ files: 1, rewritten: 1 })
  expect(reportOf(app, [], { DUAL_CODEMOD_EXCLUDE: "src/a.ts,src/gen" }).files).toMatchObject([{
    file: "src/c.spec.ts"
  }])
})

test("a severity changes the finding and the exit code, but not the outcome", () => {
  const app = project({
    "dual-codemod.json": { rules: { "impl-mismatch": "warning" } },
    "src/a.ts": importDual + wrongSite()
  })
  expect(app.run(["--check"])).toMatchObject({ status: 0, stdout: expect.stringContaining("warning impl-mismatch") })
  expect(reportOf(app, [], { DUAL_CODEMOD_RULES_IMPL_MISMATCH: "off" }).sites).toMatchObject([{
    status: "skipped",
    findings: []
  }])
})

test("a flag beats a variable, which beats the file", () => {
  const app = project({ "dual-codemod.json": { typescript: installed("typescript-5") }, "src/a.ts": plain })
  const variables = { DUAL_CODEMOD_TYPESCRIPT: installed("typescript-7.0") }
  const reports = [
    reportOf(app, []),
    reportOf(app, [], variables),
    reportOf(app, ["--typescript", installed("typescript")], variables)
  ]
  expect(reports.map(({ projects }) => projects[0].typescript.slice(0, 3))).toEqual(["5.9", "7.0", "7.1"])
})

test.each([
  [{ exlude: [] }, {}, "exlude"],
  [{ rules: { "arity-mismach": "off" } }, {}, "arity-mismach"],
  [{ rules: { untyped: "warn" } }, {}, "untyped"],
  [{ exclude: "src" }, {}, "exclude"],
  ["{", {}, "not valid JSON"],
  [{}, { DUAL_CODEMOD_RULES_UNTYPED: "loud" }, "DUAL_CODEMOD_RULES_UNTYPED"]
])("a mistake is named: %j %j", (config, variables, name) => {
  const app = project({ "dual-codemod.json": config, "src/a.ts": plain })
  const { status, stderr } = app.run([], { env: { ...process.env, ...variables } })
  expect(stderr.split("The keys are")[0]).toContain(name)
  expect(status).toBe(2)
  expect(app.read("src/a.ts")).toBe(plain)
})

test.each([
  [{ rewrite: false, minProof: "covers", rules: { "unused-ignore": "off" }, exclude: ["a"] }, true],
  [{ minProof: "all" }, false],
  [{ rules: { nonsense: "off" } }, false],
  [{ rewrites: false }, false]
])("schema.json and the command agree on %j", (config, isValid) => {
  const validate = new Ajv({ strict: false }).compile(JSON.parse(page("schema.json")))
  expect([validate(config), project({ "dual-codemod.json": config }).run([]).status === 0]).toEqual([isValid, isValid])
})

test.each([
  ["comments and trailing commas", `// Ours.\n{ /* all */ "exclude": ["src",], }`, 0],
  ["a byte-order mark", `\ufeff{ "exclude": ["src"] }`, 0],
  ["nothing", "", 1],
  ["only a comment", "// Later.\n", 1]
])("a file with %s is read", (_, text, status) => {
  expect(project({ "dual-codemod.json": text, "src/a.ts": plain }).run(["--check"])).toMatchObject({
    status,
    stderr: ""
  })
})

test.each([
  [`{\n  "exclude": ["a"]\n  "rewrite": false\n}`, /dual-codemod.json:3:3/],
  [`{ "exlude": [] }`, /exlude.*"exclude"/],
  [`{ "rules": { "impl-unprooven": "off" } }`, /impl-unprooven.*"impl-unproven"/]
])("the mistake in %j is pointed out", (text, message) => {
  expect(project({ "dual-codemod.json": text }).run([])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message)
  })
})
