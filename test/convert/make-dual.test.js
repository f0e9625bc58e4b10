import { describe, expect, test } from "vitest"
import { commentsIn } from "../support/emit.js"
import { migrate } from "../support/migrate.js"
import { compilerOptions, families, fixture, importDual, migrated, project } from "../support/project.js"

const files = fixture("make-dual")
const outcomes = ({ conversions }) => Object.fromEntries(conversions.map(({ name, reason }) => [name, reason]))
const add = "export const add = (self: number, by: number) => self + by\n"

describe.each(families)("%s", (_, toolchain) => {
  test("each function is converted, or skipped for the reason that its comment gives", async () => {
    const app = project(files, toolchain)
    const report = await migrate({ cwd: app.cwd, makeDual: true })
    const skips = Object.values(files).flatMap((
      text
    ) => [...text.matchAll(/skip: (.*)\nexport \D*?(\w+)(?:[<(:]| =)/g)])
    expect(Object.fromEntries(Object.entries(outcomes(report)).filter(([, reason]) => reason)))
      .toEqual(Object.fromEntries(skips.map(([, reason, name]) => [name, expect.stringContaining(reason)])))
    await expect(app.read("src/converted.ts")).toMatchFileSnapshot("../../fixtures/make-dual-made/converted.ts")
    expect(new Set(commentsIn(app.read("src/converted.ts")))).toEqual(new Set(commentsIn(files["src/converted.ts"])))
    expect(app.read("src/skipped.ts")).toBe(files["src/skipped.ts"])

    const again = await migrate({ cwd: app.cwd, makeDual: true })
    expect([again.files, again.summary.findings]).toEqual([[], { error: 0, warning: 0 }])

    app.write("src/calls.ts", files["src/calls.txt"])
    expect(app.tsc("--noEmit", "false", "--outDir", "out", "--rootDir", "src")).toEqual([])
    expect(app.exec(process.execPath, ["out/calls.js"])).toMatchObject({ status: 0, stderr: "" })
  })
})

test("without the flag, nothing is converted or reported", async () => {
  const report = await migrate({ cwd: project({ "src/a.ts": add }).cwd })
  expect([report.files, report.conversions]).toEqual([[], undefined])
})

test("the dry run's diff, stdin and the edits of the conversion all give the same text", async () => {
  const app = project({ "src/a.ts": add })
  expect(app.run(["--make-dual", "--stdin-filepath", "src/a.ts"], { input: add }).stdout).toBe(migrated)
  const { conversions: [{ edits }] } = await migrate({ cwd: app.cwd, makeDual: true, dryRun: true })
  expect(edits.reduceRight((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), add)).toBe(
    migrated
  )
  const { stderr, stdout } = app.run(["--make-dual", "--dry-run"])
  expect(stderr).toContain("Would make 1 of 1 function dual.")
  app.exec("git", ["apply"], { input: stdout })
  expect(app.read("src/a.ts")).toBe(migrated)
})

test("--line converts one function, exported or not, and says so if there is none", async () => {
  const app = project({ "src/a.ts": `${add}\nconst times = (self: number, by: number) => self * by\ntimes(1, 2)\n` })
  expect(app.run(["--make-dual", "--line", "2", "src/a.ts"]).stdout).toContain("Found no function")
  expect(outcomes(await migrate({ cwd: app.cwd, paths: ["src/a.ts"], makeDual: true, line: 3 }))).toEqual({
    times: null
  })
  expect(app.read("src/a.ts")).toContain(add)
})

const ownDual = `export const dual: typeof import("effect/Function").dual = null!\n`
const using = (head, callee = "dual") => migrated.replace(importDual, `${head}\n`).replace("dual<", `${callee}<`)

test.each([
  [
    "into an import that is there",
    { "src/a.ts": `import { pipe } from 'effect/Function'\npipe(1)\n` },
    "{ dual, pipe }"
  ],
  [
    "with the file's quotes and line ends",
    { "src/a.ts": `import 'effect';\r\n` },
    "{ dual } from 'effect/Function';\r\n"
  ],
  ["below a directive", { "src/a.ts": `"use client"\n` }, `"use client"\nimport { dual }`],
  ["as a neighbour does", { "src/b.ts": using(`import { Function as F } from "effect"`, "F.dual") }, "= F.dual<"],
  [
    "from a library's own copy",
    { "src/lib/dual.ts": ownDual, "src/lib/b.ts": using(`import { dual } from "./dual.js"`) },
    `import { dual } from "./lib/dual.js"`
  ]
])("`dual` is imported %s", async (_, sources, expected) => {
  const app = project({ ...sources, "src/a.ts": (sources["src/a.ts"] ?? "") + add })
  expect(outcomes(await migrate({ cwd: app.cwd, paths: ["src/a.ts"], makeDual: true }))).toEqual({ add: null })
  expect([app.read("src/a.ts"), app.tsc()]).toEqual([expect.stringContaining(expected), []])
})

test.each([
  ["an import cycle calls it early", "import cycle", {
    "src/a.ts": `import "./b.js"\nexport function add(self: number, by: number) { return self + by }\n`,
    "src/b.ts": `import * as A from "./a.js"\nconst sum = () => A.add(1, 2)\nexport const three = sum()\n`
  }],
  ["the module of `dual` imports it", "would make an import cycle", {
    "src/dual.ts": `import "./a.js"\n${ownDual}`,
    "src/b.ts": using(`import { dual } from "./dual.js"`)
  }],
  ["another file passes it on with its type parameters", "passed as an argument", {
    "src/a.ts": "export const add = <A>(self: Array<A>, a: A) => [...self, a]\n",
    "src/index.ts": `export * as A from "./a.js"\n`,
    "src/b.ts":
      `import { flow } from "effect"\nimport { A } from "./index.js"\nexport const size = flow(A.add, (all) => all)\n`
  }],
  ["a user in another project would break", "other/b.ts:2 would no longer compile", {
    "other/tsconfig.json": { compilerOptions, include: ["."] },
    "other/b.ts": `import { add } from "../src/a.js"\nexport const fake: typeof add = (a: number, b: number) => a - b\n`
  }]
])("a function is left if %s", async (_, reason, sources) => {
  const app = project({ "src/a.ts": add, ...sources })
  const report = await migrate({ cwd: app.cwd, paths: ["src/a.ts"], makeDual: true })
  expect([outcomes(report), report.files]).toEqual([{ add: expect.stringContaining(reason) }, []])
})

test("a generic declaration in a .tsx file stays a function", async () => {
  const app = project({
    "tsconfig.json": { compilerOptions: { ...compilerOptions, jsx: "preserve" }, include: ["src"] },
    "src/a.tsx": "export function at<A>(self: Array<A>, n: number) {\n  return self.at(n)\n}\n"
  })
  expect([outcomes(await migrate({ cwd: app.cwd, makeDual: true })), app.tsc()]).toEqual([{ at: null }, []])
})

const importLine = `import { dual } from "effect/Function"`

test.each([
  ["a reference", `/// <reference lib="dom" />\n`, ""],
  ["a shebang and a pragma", "#!/usr/bin/env node\n/** @jsxImportSource preact */\n", "/** Adds. */\n"],
  [
    "a licence",
    "// Copyright 2026 Example\n// All rights reserved.\n",
    "/** Adds. */\n// It is public.\n"
  ],
  ["a linter's setting", "/* eslint-disable no-console */\n", "// Adds.\n"],
  ["a comment that stands apart", "// Numbers.\n\n", "/** Adds. */\n"],
  ["nothing", "", "// prettier-ignore\n\n"]
])("the import goes below %s, and above the comments of the function", async (_, header, own) => {
  const app = project({ "src/a.ts": header + own + add })
  await migrate({ cwd: app.cwd, makeDual: true })
  expect(app.read("src/a.ts")).toContain(`${header}${importLine}\n\n${own}export const add: {`)
})

test.each([
  ["a comment about an import", `// @ts-expect-error\nimport { a } from "./missing.js"`, "\nvoid a\n"],
  ["a polyfill", `import "./polyfill.js" // first`, "\n"],
  [
    "a comment among the names",
    `import {\n  // eslint-disable-next-line\n  pipe\n} from "effect/Function"`,
    "\npipe(1)\n"
  ]
])("the import keeps out of the way of %s", async (_, before, after) => {
  const app = project({ "src/a.ts": before + after + add, "src/polyfill.ts": "export {}\n" })
  await migrate({ cwd: app.cwd, makeDual: true })
  expect([app.read("src/a.ts"), app.tsc()]).toEqual([expect.stringContaining(`${before}\n${importLine}${after}`), []])
})

test.each(["/*#__PURE__*/", "/* @__PURE__ */"])("%s is written where the other sites have it", async (mark) => {
  const app = project({ "src/a.ts": add, "src/b.ts": migrated.replace("dual<", `${mark} dual<`) })
  await migrate({ cwd: app.cwd, makeDual: true })
  expect(app.read("src/a.ts")).toContain(`} = ${mark} dual<`)
})

test("--data chooses by the first parameter, and --line converts a function that is pipeable already", async () => {
  const app = project({
    "src/a.ts": `${add}export const range = (from: number, to: number) => (self: string) => self.slice(from, to)\n` +
      "export const gap = (a: number, b: number) => a - b\n"
  })
  const chosen = async (options) =>
    outcomes(await migrate({ cwd: app.cwd, paths: ["src/a.ts"], makeDual: true, dryRun: true, ...options }))
  expect(await chosen({ data: "self" })).toEqual({ add: null })
  expect(await chosen({ line: 2 })).toEqual({ range: null })
  expect(await chosen({ data: "self", line: 3 })).toEqual({ gap: expect.stringContaining("is not `self`") })
  expect(app.run(["--data", "self"])).toMatchObject({ status: 2, stderr: expect.stringContaining("Give both") })
})
