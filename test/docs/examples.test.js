import { validateWorkflow } from "@action-validator/core"
import { existsSync, readdirSync } from "node:fs"
import { dirname, join } from "node:path"
import { describe, expect, test } from "vitest"
import { parse } from "yaml"
import { formats, ruleIds } from "../../src/report/index.ts"
import { codeBlocks, page, section } from "../support/docs.js"
import { migrate } from "../support/migrate.js"
import {
  bin,
  families,
  fixture,
  importDual,
  javascript,
  migratedSite,
  native,
  plain,
  project,
  repository,
  site,
  wrongSite
} from "../support/project.js"
import { openWorkspace } from "../support/workspace.js"

describe("rules.md", () => {
  test.each(families)(
    "each wrong example gets its rule's finding, each right one none, and a fix leads from one to the other: %s",
    async (_, toolchain) => {
      const examples = ruleIds.flatMap((id) => {
        const [wrong, right] = codeBlocks(section(page("docs/rules.md"), id), "ts")
        return [
          { file: `src/${id}.wrong.ts`, code: wrong, found: [id] },
          { file: `src/${id}.right.ts`, code: right, found: [] }
        ]
      })
      const app = project(Object.fromEntries(examples.map(({ code, file }) => [file, importDual + code])), toolchain)
      expect(app.tsc()).toEqual([])
      const { sites } = await migrate({ cwd: app.cwd, dryRun: true })
      expect(Object.fromEntries(sites.map(({ file, findings }) => [file, findings.map(({ rule }) => rule)])))
        .toEqual(Object.fromEntries(examples.map(({ file, found }) => [file, found])))

      await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true, rewrite: false })
      const fixable = ruleIds.filter((id) => section(page("docs/rules.md"), id).includes("The fix"))
      expect(fixable).not.toEqual([])
      for (const id of fixable) expect(app.read(`src/${id}.wrong.ts`)).toBe(app.read(`src/${id}.right.ts`))
    }
  )
})

test.each(families)("each site in verdicts.md gets what the comment above it says: %s", async (_, toolchain) => {
  const examples = codeBlocks(page("docs/verdicts.md"), "ts")
  const withImports = (code) =>
    `${code.includes("Effect.") ? "import { Effect } from \"effect\"\n" : ""}${importDual}${code}`
  const name = (index) => `src/${String(index).padStart(2, "0")}.ts`
  const app = project(Object.fromEntries(examples.map((code, index) => [name(index), withImports(code)])), toolchain)
  expect(app.tsc()).toEqual([])
  const { sites } = await migrate({ cwd: app.cwd, dryRun: true })
  const stated = Array.from(
    examples.join("").matchAll(/^\/\/ (.*)\.\nexport const (\w+)/gm),
    ([, verdict, site]) => `${site} ${verdict.toLowerCase()}`
  )
  const found = sites.map((site) =>
    `${site.name} ${site.findings.map(({ rule, severity }) => `${severity}: ${rule}`).join() || "no finding"}`
  )
  expect(found).toEqual(stated)
})

test("each link in the manual leads to a file, and to a heading in it", () => {
  const pages = ["README.md", ...readdirSync(join(repository, "docs")).map((each) => `docs/${each}`)]
  const anchorsIn = (file) =>
    Array.from(
      page(file).matchAll(/^#+ (.*)/gm),
      ([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
    )
  const broken = pages.flatMap((file) =>
    Array.from(page(file).matchAll(/\]\((?!https:)([\w./-]*)(?:#([\w-]+))?\)/g)).filter(([, target, anchor]) => {
      const linked = target ? join(dirname(file), target) : file
      return !existsSync(join(repository, linked)) || anchor && !anchorsIn(linked).includes(anchor)
    }).map(([link]) => `${file} ${link}`)
  )
  expect(broken).toEqual([])
})

test("each function that the contributors' page names is in the file that it says", () => {
  const named = Array.from(page("docs/contributing.md").matchAll(/`(\w+)`\s+in\s+`([\w/-]+\.ts)`/g))
  expect(named.length).toBeGreaterThan(20)
  const isThere = ([, name, file]) => new RegExp(`(?:const|function\\*) ${name}\\b`).test(page(`src/${file}`))
  expect(named.filter((each) => !isThere(each)).map(([text]) => text)).toEqual([])
})

test.each([["Effect 4.2.1", native], ["Effect 3.22.6", javascript]])(
  "the bugs in effect.md are real: %s",
  (heading, toolchain) => {
    const files = fixture(`effect-bugs/${heading.split(" ")[1]}`)
    const listed = section(page("docs/effect.md"), `The bugs in ${heading}`).matchAll(/^\| `([\w.]+)` /gm)
    expect(Array.from(listed, ([, name]) => `src/${name}.ts`).sort()).toEqual(Object.keys(files).sort())
    const app = project(files, toolchain)
    expect(`Effect ${JSON.parse(app.read("node_modules/effect/package.json")).version}`).toBe(heading)
    expect(app.tsc("--outDir", "out", "--rootDir", "src")).toEqual([])
    const throwing = Object.keys(files).filter((file) => files[file].includes("// throws"))
      .map((file) => file.replace(/^src(.*)ts$/, "out$1js"))
    expect(throwing.map((file) => app.exec(process.execPath, [file]).stderr))
      .toEqual(
        throwing.map(() =>
          expect.stringMatching(
            /TypeError: (.* is not (a function|iterable)|Cannot read properties of undefined)|Service not found: effect\/Scope/
          )
        )
      )
  }
)

test("skips.md explains each skip reason", () => {
  const reasons = /type SkipReason =([^]*?)\n\n/.exec(page("src/report/report.ts"))[1].match(/[a-z-]+/g)
  expect(Array.from(page("docs/skips.md").matchAll(/^\| `(.+?)` \|/gm), ([, reason]) => reason)).toEqual(reasons)
})

test("command.md has each flag of --help", () => {
  const flagsIn = (text) => [...new Set(text.match(/--[a-z][a-z-]+/g))].sort()
  expect(flagsIn(page("docs/command.md"))).toEqual(flagsIn(project({}).run(["--help"]).stdout))
})

test("the README's finding is as a terminal gets it", async () => {
  const app = project({ "src/Words.ts": importDual + codeBlocks(page("README.md"), "ts")[0] })
  const printed = formats.text(await openWorkspace(app)({ rewrite: false }), { check: true, quiet: true, frames: true })
  expect(codeBlocks(page("README.md"), "text")).toEqual([printed.trimEnd() + "\n"])
})

test("the README's before becomes its after", async () => {
  const [, before, after, moved, plainFunction] = codeBlocks(page("README.md"), "ts")
  for (const [style, wanted] of Object.entries({ default: after, signatures: moved })) {
    const app = project({ "src/a.ts": importDual + before, "src/b.ts": plainFunction })
    await migrate({ cwd: app.cwd, makeDual: true, style })
    expect([app.read("src/a.ts"), app.read("src/b.ts")]).toEqual([importDual + wanted, importDual + wanted])
  }
  expect(codeBlocks(page("docs/styles.md"), "ts").slice(0, 2)).toEqual([after, moved])
})

test("the examples in fixes.md get the fixes that it says", async () => {
  const [edited, followed, ...examples] = codeBlocks(page("docs/fixes.md"), "ts")
  const app = project(
    Object.fromEntries([...examples, edited].map((code, index) => [`src/${index}.ts`, importDual + code]))
  )
  const { sites } = await migrate({ cwd: app.cwd, dryRun: true })
  expect(sites.map(({ findings }) => findings.map(({ fix }) => fix.safety))).toEqual([["safe"], ["unsafe"], ["unsafe"]])
  await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true })
  expect(app.read("src/2.ts")).toBe(importDual + followed)
})

test("no recipe that runs unattended, and no editor task, could install a package", () => {
  const recipes = ["docs/pull-requests.md", "docs/editors.md"].flatMap((file) =>
    ["sh", "yaml", "js", "json", "lua"].flatMap((language) => codeBlocks(page(file), language))
  )
  expect(recipes.filter((each) => each.includes("dual-codemod")).length).toBeGreaterThan(6)
  expect(recipes.filter((each) => /\b(npx|bunx|dlx)\b/.test(each))).toEqual([])
})

test("the examples in make-dual.md are converted or left as it says", async () => {
  const [before, after, used] = codeBlocks(page("docs/make-dual.md"), "ts")
  const app = project({ "src/a.ts": before, "src/b.ts": used, "src/c.ts": used.replace(/.*handlers.*/, "") })
  const { conversions } = await migrate({ cwd: app.cwd, makeDual: true })
  expect(app.read("src/a.ts")).toBe(importDual + after)
  expect(conversions.slice(2).map(({ status }) => status)).toEqual(["skipped", "converted"])
})

test("the README's demo shows a diff and two errors", () => {
  const { status, stderr, stdout } = project({}).exec("npm", ["run", "--silent", "demo"], { cwd: repository })
  expect(stdout).toContain("+} = dual<typeof take,")
  expect(stderr).toContain("Found 2 errors")
  expect(status).toBe(0)
})

test("the example in configuration.md is valid", () => {
  const app = project({
    "dual-codemod.json": codeBlocks(page("docs/configuration.md"), "json")[0],
    "src/generated/a.ts": plain
  })
  expect(app.run([])).toMatchObject({
    status: 0,
    stdout: "The configuration excludes all the TypeScript files here.\n"
  })
})

describe("the workflow", () => {
  const workflows = codeBlocks(page("docs/pull-requests.md"), "yaml")
  const { steps } = parse(workflows[0]).jobs.check

  test("is the only one, and fits the schema", () => {
    expect(workflows.map((each) => validateWorkflow(each).errors)).toEqual([[]])
    expect(validateWorkflow(workflows[0].replace("runs-on", "run-on")).errors).not.toEqual([])
  })

  /** Runs the step that checks, as on a pull request or a push, and gives the outputs that it sets. */
  const check = (files, event) => {
    const app = project({ "src/old.ts": importDual + wrongSite() })
    for (const args of [
      ["init"],
      ["add", "."],
      ["commit", "-m", "Start"],
      ["update-ref", "refs/remotes/origin/main", "HEAD"]
    ]) app.git(...args)
    for (const [file, text] of Object.entries(files)) app.write(file, text)
    app.link("node_modules/.bin/dual-codemod", bin)
    const [step, ...others] = steps.filter(({ run }) => run?.includes("dual-codemod --check"))
    expect(others).toEqual([])
    const env = {
      ...process.env,
      GITHUB_STEP_SUMMARY: "summary.md",
      GITHUB_OUTPUT: "outputs",
      GITHUB_BASE_REF: event === "push" ? "" : "main"
    }
    app.write("outputs", "")
    return {
      app,
      ...app.exec("bash", ["-e", "-c", step.run], { env }),
      outputs: app.read("outputs").split("\n").filter(Boolean)
    }
  }

  test("checks only what a pull request affects, in one run, and uploads nothing", () => {
    const { app, outputs, status, stdout } = check({ "src/new.ts": plain }, "pull_request")
    expect([status, outputs]).toEqual([1, ["comment=true"]])
    expect(stdout).toContain("::error file=src/new.ts,line=6,col=5,title=pending-rewrite::")
    expect(stdout).not.toContain("src/old.ts")
    expect(app.read("summary.md")).toMatch(/^## dual-codemod[^]*\+\+\+ b\/src\/new.ts/)
  })

  test("uploads the whole run of a push, also when the check has failed", () => {
    const { app, outputs, status } = check({}, "push")
    expect([status, outputs]).toEqual([1, ["upload=true"]])
    expect(steps.slice(-2).map((step) => step.if.includes("!cancelled()"))).toEqual([true, true])
    expect(JSON.parse(app.read("dual-codemod.sarif")).runs[0].results)
      .toMatchObject([{ partialFingerprints: { "dualCodemodSite/v1": expect.stringMatching(/^[0-9a-f]{16}:1$/) } }])
    expect(app.read("dual-codemod.sarif")).not.toContain("primaryLocationLineHash")
  })

  test("uploads no run that has met a name that does not resolve, although that passes", () => {
    const unresolved = `import type { Row } from "./generated.js"\n${plain.replaceAll("self: number", "self: Row")}`
    expect(check({ "src/old.ts": unresolved }, "push")).toMatchObject({ status: 0, outputs: [] })
  })

  test("uploads no run that has missed a file, and posts no comment for one that could not start", () => {
    expect(check({ "src/broken.ts": `${importDual}dual(` }, "push")).toMatchObject({ status: 2, outputs: [] })
    expect(check({ "dual-codemod.json": "{" }, "pull_request")).toMatchObject({ status: 2, outputs: [] })
  })
})

describe("the VS Code tasks", () => {
  const { tasks: [thisFile, thisDeclaration, makeDual, workspace] } = JSON.parse(
    codeBlocks(page("docs/editors.md"), "json")[0]
  )
  const runTask = ({ args, command }, files, lineNumber) => {
    const app = project(files)
    app.link("node_modules/dual-codemod", repository)
    const variables = { file: app.path("src/my file.ts"), lineNumber }
    return { app, ...app.exec(command, args.map((arg) => arg.replace(/\$\{(\w+)\}/, (_, name) => variables[name]))) }
  }
  const files = {
    "src/my file.ts": importDual + site("first") + site("second"),
    "src/other.ts": importDual + wrongSite()
  }

  test("this file", () => {
    expect(runTask(thisFile, files).app.read("src/my file.ts")).toBe(
      importDual + migratedSite("first") + migratedSite("second")
    )
  })

  test("this declaration", () => {
    expect(runTask(thisDeclaration, files, 8).app.read("src/my file.ts")).toBe(
      importDual + site("first") + migratedSite("second")
    )
  })

  test("make this function dual", () => {
    const { app } = runTask(makeDual, {
      "src/my file.ts": "export const add = (self: number, by: number) => self + by\n"
    }, 1)
    expect(app.read("src/my file.ts")).toBe(importDual + migratedSite())
  })

  test("a file that cannot be processed, through its matcher", () => {
    const { pattern } = workspace.problemMatcher[1]
    const match = new RegExp(pattern.regexp, "m").exec(runTask(workspace, { "src/a.ts": `${importDual}dual(` }).stderr)
    expect([match[pattern.file], match[pattern.message]]).toEqual(["src/a.ts", expect.stringContaining("syntax error")])
  })

  test("check the workspace, through its matcher", () => {
    const { pattern } = workspace.problemMatcher[0]
    const problems = runTask(workspace, files).stdout.split("\n").map((line) => new RegExp(pattern.regexp).exec(line))
      .filter(Boolean)
    expect(problems.map((match) => ["file", "line", "column", "severity", "code"].map((key) => match[pattern[key]])))
      .toEqual([
        ["src/my file.ts", "6", "5", "error", "pending-rewrite"],
        ["src/my file.ts", "10", "5", "error", "pending-rewrite"],
        ["src/other.ts", "6", "5", "error", "impl-mismatch"]
      ])
  })
})
