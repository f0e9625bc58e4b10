import { spawn } from "node:child_process"
import { once } from "node:events"
import { beforeAll, describe, expect, test } from "vitest"
import { ruleIds } from "../../src/report/index.ts"
import { codeBlocks, page } from "../support/docs.js"
import { npm, tarball } from "../support/packed.js"
import { childrenOf, isRunning } from "../support/processes.js"
import { fixture, importDual, migrated, plain, project, wrongSite } from "../support/project.js"

// The packed plugin, with the real linters from the npm registry, and the configurations in docs/editors.md.

const manual = page("docs/editors.md")
const { "src/layout.ts": layout } = fixture("fixes")
const { "src/positions.ts": positions, "src/proofs.ts": proofs, "src/shared.ts": shared } = fixture("sites")
const warned =
  `${importDual}export const f = dual<(n: 1) => (self: 1) => unknown, (self: 1, n: 1) => 1>(2, null!)\nf(1)<never>\n`
const unsafe =
  `${importDual}export const f = dual<(n: 1) => (self: 1) => 1, (self: 1, n: 1) => 1>(1 as 2, (self) => self)\n`

const withLinter = (config, ...packages) => {
  const app = project(config, {})
  expect(npm(app, "install", tarball, ...packages).status).toBe(0)
  return app
}

/** A site that loses `undefined`, or passes on what another has lost. */
const losing = (name, result) => `export const ${name}: {
  (n: number): (self: Array<string>) => string
  (self: Array<string>, n: number): string
} = dual(2, (self: Array<string>, n: number): string | undefined => ${result})\n`
const [loses, passesOn] = [
  losing("loses", "self.find((word) => word.length > n)"),
  losing("passesOn", "loses(self, n)")
]

/** Has a linter fix some files, and then the command. */
const expectSameBytes = (app, lintAndFix) => {
  const files = {
    "src/layout.ts": layout,
    "src/positions.ts": positions,
    "src/proofs.ts": proofs,
    "src/shared.ts": shared,
    "src/chain.ts": importDual + loses + passesOn,
    "src/bom.ts": `\ufeff// é😀\r\n${plain.replaceAll("\n", "\r\n")}`
  }
  const [byLinter, byCommand] = [lintAndFix, () => app.exec("npx", ["dual-codemod", "--fix", "src"])].map((fix) => {
    for (const [file, text] of Object.entries(files)) app.write(file, text)
    fix()
    return Object.keys(files).map(app.read)
  })
  expect(byLinter).toEqual(byCommand)
  expect(byLinter[0]).toContain("dual<")
}

describe("ESLint, with TypeScript 5", () => {
  let app
  beforeAll(() => {
    app = withLinter(
      { "eslint.config.js": codeBlocks(manual, "js")[0] },
      "effect@3",
      "typescript@5",
      "eslint@9",
      "typescript-eslint@8",
      "@eslint/markdown@7"
    )
  })

  /** Runs a script in which `lint(text, file)` gives the messages, and `report` prints what the test is to see. */
  const script = (code) => [
    "--input-type=module",
    "--eval",
    `
    import { ESLint } from "eslint"
    import * as fs from "node:fs"
    const eslint = new ESLint()
    const lint = async (text, filePath = "src/new.ts") =>
      (await eslint.lintText(text, { filePath }))[0].messages.filter(({ ruleId }) => ruleId?.startsWith("dual-codemod/"))
    const names = (messages) => messages.map(({ ruleId, severity }) => ruleId.split("/")[1] + ":" + severity)
    const report = (value) => console.log(JSON.stringify(value))
    const [plain, wrong] = ${JSON.stringify([plain, importDual + wrongSite()])}
    ${code}`
  ]
  const outputOf = (code) => {
    const { stderr, stdout } = app.exec(process.execPath, script(code))
    expect(stderr).toBe("")
    return stdout.trim().split("\n").map((line) => JSON.parse(line))
  }

  test("a code block in Markdown is left alone", () => {
    const [withRule, ofPlugin] = outputOf(
      `const { default: markdown } = await import("@eslint/markdown")
      const overrideConfig = [...markdown.configs.processor, { rules: { "no-restricted-syntax": ["error", "Program"] } }]
      const block = "\\x60\\x60\\x60ts\\n" + plain + "\\x60\\x60\\x60\\n"
      const [{ messages }] = await new ESLint({ overrideConfig }).lintText(block, { filePath: "README.md" })
      report(messages.filter(({ ruleId }) => ruleId === "no-restricted-syntax").length)
      report(messages.filter(({ ruleId }) => ruleId !== "no-restricted-syntax"))`
    )
    expect([withRule, ofPlugin]).toEqual([1, []])
  })

  test("there is a documented rule for each id, and two configs", () => {
    const [{ audit, docs, recommended }] = outputOf(
      `const { default: { configs, rules } } = await import("dual-codemod/eslint")
      report({ audit: configs.audit.rules, recommended: configs.recommended.rules,
        docs: Object.values(rules).map(({ meta: { docs } }) => !!docs.description && fs.existsSync(new URL(docs.url))) })`
    )
    expect(Object.keys(audit)).toEqual(expect.arrayContaining(ruleIds.map((id) => `dual-codemod/${id}`)))
    expect(recommended).toEqual({ ...audit, "dual-codemod/pending-rewrite": "error" })
    expect(new Set(docs)).toEqual(new Set([true]))
  })

  test("make-dual, once it is turned on, suggests the conversion of each function alone", () => {
    const add = "export const add = (self: number, by: number) => self + by\n"
    const text = add + add.replace("add", "plus")
    const [off, on] = outputOf(`
      const text = ${JSON.stringify(text)}
      report(await lint(text))
      const eager = new ESLint({ overrideConfig: { rules: { "dual-codemod/make-dual": "warn" } } })
      report((await eager.lintText(text, { filePath: "src/unsaved.ts" }))[0].messages)`)
    expect([off, on.map(({ fix, line }) => [fix, line])]).toEqual([[], [[undefined, 1], [undefined, 2]]])
    const { range, text: replacement } = on[0].suggestions[0].fix
    expect(text.slice(0, range[0]) + replacement + text.slice(range[1])).toBe(migrated + add.replace("add", "plus"))
  })

  test("unsaved texts get errors, warnings that do not fail, suggestions, and one message if they cannot be checked", () => {
    const [pending, error, warning, [suggested], [broken, ...others]] = outputOf(`
      for (const text of [plain, wrong, ${JSON.stringify(warned)}]) report(names(await lint(text)))
      report(await lint(${JSON.stringify(unsafe)}))
      report(await lint(plain.replace("effect/Function", "effect/Nowhere")))`)
    expect([pending, error, warning]).toEqual([
      ["pending-rewrite:2"],
      ["impl-mismatch:2"],
      ["overload-mismatch-warning:1"]
    ])
    expect([suggested.fix, suggested.suggestions]).toMatchObject([undefined, [{
      desc: "Use arity 2.",
      fix: { text: "2" }
    }]])
    expect([broken, others]).toMatchObject([{
      ruleId: "dual-codemod/cannot-process",
      message: expect.stringContaining("does not resolve")
    }, []])
  })

  test("a fix that spans files is left to the command", () => {
    const { "src/internal.ts": internal, "src/public.ts": copies } = fixture("fixes")
    app.write("src/internal.ts", internal)
    app.write("src/public.ts", copies)
    const [[first]] = outputOf(`report(await lint(fs.readFileSync("src/internal.ts", "utf8"), "src/internal.ts"))`)
    app.exec("rm", ["src/internal.ts", "src/public.ts"])
    expect([first.fix, first.message]).toEqual([
      undefined,
      expect.stringContaining("run `dual-codemod --fix --unsafe-fixes --no-rewrite src/internal.ts`")
    ])
  })

  test.each([
    ["dual", importDual + passesOn],
    ["a renamed dual", importDual.replace("dual", "dual as both") + passesOn.replace("dual(", "both(")]
  ])("so is a fix whose site is used by a call of %s that another file has yet to rewrite", (_, user) => {
    app.write("src/a b.ts", importDual + loses)
    app.write("src/user.ts", `import { loses } from "./a b.js"\n${user}`)
    const [[first]] = outputOf(`report(await lint(fs.readFileSync("src/a b.ts", "utf8"), "src/a b.ts"))`)
    app.exec("rm", ["src/a b.ts", "src/user.ts"])
    expect([first.fix, first.message]).toEqual([
      undefined,
      expect.stringContaining("run `dual-codemod --fix --unsafe-fixes \"src/a b.ts\" src/user.ts`")
    ])
  })

  test("later changes to an import and to the configuration are seen", () => {
    expect(outputOf(`const text = 'import { step } from "./step.js"\\n' + plain.replace("self + by", "step(self, by)")
      for (const result of ["number", "string"]) {
        fs.writeFileSync("src/step.ts", "export declare const step: (a: number, b: number) => " + result)
        report(names(await lint(text)))
      }
      fs.writeFileSync("dual-codemod.json", '{ "rules": { "impl-mismatch": "warning" } }')
      report(names(await lint(text)))
      fs.rmSync("dual-codemod.json")`)).toEqual([
      ["pending-rewrite:2"],
      ["impl-mismatch:2"],
      ["impl-mismatch-warning:1"]
    ])
  })

  test("--fix gives the bytes of the command", () =>
    expectSameBytes(app, () => app.exec("npx", ["eslint", "--fix", "src"])))

  test.runIf(process.platform === "linux")(
    "no compiler starts without dual, and a busy one does not outlive a killed linter",
    async () => {
      const slow = `${plain}export const big = [${"[[1]],".repeat(200_000)}]\n`
      app.write("slow.txt", slow)
      const child = spawn(
        process.execPath,
        script(`report(await lint("export const a = 1"))
      await new Promise((resolve) => process.stdin.once("data", resolve))
      report(await lint(plain))
      for (;;) await lint(fs.readFileSync("slow.txt", "utf8") + "//" + Math.random())`),
        { cwd: app.cwd }
      )
      await once(child.stdout, "data")
      expect(childrenOf(child.pid)).toEqual([])
      child.stdin.write("go")
      await once(child.stdout, "data")
      const compilers = childrenOf(child.pid)
      expect(compilers).toHaveLength(1)
      child.kill("SIGKILL")
      await expect.poll(() => compilers.some(isRunning), { timeout: 60_000 }).toBe(false)
    }
  )
})

describe("oxlint, with TypeScript 7", () => {
  let app
  beforeAll(() => {
    app = withLinter({ ".oxlintrc.json": codeBlocks(manual, "jsonc")[0] }, "effect@4", "typescript@7", "oxlint@1")
  })
  const oxlint = (...args) => app.exec("npx", ["oxlint", "--allow", "correctness", ...args])

  test("reports, fails on errors alone, and fixes", () => {
    app.write("one/warned.ts", warned)
    app.write("one/wrong.ts", importDual + wrongSite())
    app.write("one/plain.ts", plain)
    const codes = JSON.parse(oxlint("--format", "json", "one").stdout).diagnostics.map(({ code }) => code)
    expect(codes.sort()).toEqual(
      ["impl-mismatch", "overload-mismatch-warning", "pending-rewrite"].map((rule) => `dual-codemod(${rule})`)
    )
    expect([oxlint("one/warned.ts").status, oxlint("one/wrong.ts").status]).toEqual([0, 1])
    oxlint("--fix", "one/plain.ts")
    expect(app.read("one/plain.ts")).toBe(migrated)
  })

  test("--fix, run until it is done, gives the bytes of the command", () =>
    expectSameBytes(app, () => [1, 2, 3].forEach(() => oxlint("--fix", "src"))))
})
