import * as fs from "node:fs"
import { expect, test } from "vitest"
import { migrate } from "../../src/index.ts"
import { bin, families, javascript, migrated, plain, project } from "../support/project.js"

const forms = {
  "bom": (text) => Buffer.from(`\ufeff${text}`),
  "utf-16le": (text) => Buffer.from(`\ufeff// é\n${text}`, "utf16le"),
  "utf-16be": (text) => Buffer.from(`\ufeff// é\n${text}`, "utf16le").swap16(),
  "latin-1": (text) => Buffer.from(`// caf\xe9 \xc3\n${text}// \xff`, "latin1"),
  "crlf": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "mixed line ends": (text) => Buffer.from(text.replace("\n", "\r\n")),
  "no final newline": (text) => Buffer.from(text.trimEnd()),
  "shebang": (text) => Buffer.from(`#!/usr/bin/env node\n${text}`),
  "astral": (text) => Buffer.from(`export const greeting = "😀 日本語"\n${text}`)
}
const inEachForm = (text) =>
  Object.fromEntries(Object.entries(forms).map(([name, form]) => [`src/${name}.ts`, form(text)]))
const bytesIn = (app) => Object.fromEntries(Object.keys(inEachForm("")).map((file) => [file, app.bytes(file)]))

test.each(families)("each form of a file comes through: %s", async (_, toolchain) => {
  const app = project(inEachForm(plain), toolchain)
  await migrate({ cwd: app.cwd })
  expect(bytesIn(app)).toEqual(inEachForm(migrated))
})

test("the diff applies to each form", () => {
  const app = project(inEachForm(plain))
  const { stdout } = app.run(["--dry-run"], { encoding: "buffer" })
  expect(app.exec("git", ["apply", "--whitespace=nowarn"], { input: stdout }).stderr).toBe("")
  expect(bytesIn(app)).toEqual(inEachForm(migrated))
})

test("the report's edits apply to the text as Node.js reads it", async () => {
  const app = project({ "src/a.ts": `\ufeff// 😀\n${plain}` })
  const { files: [{ edits }] } = await migrate({ cwd: app.cwd, dryRun: true })
  expect(
    edits.reduceRight(
      (text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end),
      app.read("src/a.ts")
    )
  )
    .toBe(`\ufeff// 😀\n${migrated}`)
})

test("modes and links stay, and loops, ignored files and other kinds of file are passed over", async () => {
  const untouched = ["src/built/a.ts", "src/deep/local.ts", "src/node_modules/a.ts", "src/a.js", "src/a.d.ts"]
  const app = project({
    ...Object.fromEntries(untouched.map((file) => [file, plain])),
    ".gitignore": "built/\n*.gen.ts\n",
    "src/deep/.gitignore": "local.ts\n!kept.gen.ts\n",
    "src/deep/kept.gen.ts": plain,
    "src/script.cts": plain,
    "src/script.ts": plain,
    "shared/real.ts": plain
  })
  fs.chmodSync(app.path("src/script.ts"), 0o751)
  app.link("src/link.ts", "../shared/real.ts")
  app.link("src/again.ts", "script.ts")
  app.link("src/deep/loop", "..")
  app.link("src/dangling.ts", "nowhere.ts")
  const { errors, files } = await migrate({ cwd: app.cwd, paths: ["src"] })
  expect(errors).toEqual([])
  expect(files.map(({ file }) => file)).toEqual([
    "src/deep/kept.gen.ts",
    "src/link.ts",
    "src/script.cts",
    "src/script.ts"
  ])
  expect(fs.statSync(app.path("src/script.ts")).mode & 0o777).toBe(0o751)
  expect(fs.readlinkSync(app.path("src/link.ts"))).toBe("../shared/real.ts")
  expect(app.read("shared/real.ts")).toBe(migrated)
  expect(untouched.map(app.read)).toEqual(untouched.map(() => plain))
})

test.each(families)("a bad file is named with its cause, and the others are done: %s", async (_, toolchain) => {
  const app = project({
    "src/chain.ts": `${plain}declare const a: any\nexport const b = a${".b()".repeat(20_000)}\n`,
    "src/deep.ts": `${plain}export const a = ${"[".repeat(20_000)}${"]".repeat(20_000)}\n`,
    "src/good.ts": plain,
    "src/half.ts": Buffer.concat([Buffer.from(`\ufeff${plain}`, "utf16le"), Buffer.of(0x41)]),
    "src/huge.ts": `${plain}//${" ".repeat(10 * 2 ** 20)}`,
    "src/syntax.ts": `${plain}const = 1\n`
  }, toolchain)
  const before = app.snapshot()
  const { errors } = await migrate({ cwd: app.cwd })
  expect(errors).toEqual([
    { file: "src/chain.ts", message: expect.stringContaining("nests too deeply") },
    { file: "src/deep.ts", message: expect.stringContaining("nests too deeply") },
    { file: "src/half.ts", message: expect.stringContaining("odd byte count") },
    { file: "src/huge.ts", message: expect.stringContaining("over 10 MiB") },
    { file: "src/syntax.ts", message: expect.stringContaining("syntax error at 7:7") }
  ])
  expect(app.snapshot()).toEqual({ ...before, "src/good.ts": migrated })
})

test("a JavaScript compiler that runs out of memory is named, with the remedy", () => {
  const numbers = `export const numbers = [${"[[1]],".repeat(300_000)}]\n`
  const app = project({ "src/a.ts": `import "./numbers.js"\n${plain}`, "src/numbers.ts": numbers }, javascript)
  const before = app.snapshot()
  const { status, stderr } = app.exec(process.execPath, ["--max-old-space-size=100", bin])
  expect(stderr).toMatch(/^tsconfig.json: error: TypeScript 5.* failed: it ran out of memory.*max-old-space-size/)
  expect(status).toBe(2)
  expect(app.snapshot()).toEqual(before)
})

test.runIf(process.platform !== "win32")("a named pipe is refused, and not waited for", async () => {
  const app = project({ "src/a.ts": plain })
  app.exec("mkfifo", ["src/pipe.ts"])
  const { errors, files } = await migrate({ cwd: app.cwd, paths: ["src/a.ts", "src/pipe.ts"] })
  expect(errors).toEqual([{ file: "src/pipe.ts", message: "cannot be read: it is not a regular file" }])
  expect(files).toHaveLength(1)
})

test("a file of several megabytes is read to its end", async () => {
  const padding = `//${"x".repeat(3 * 2 ** 20)}\n`
  const app = project({ "src/a.ts": padding + plain })
  await migrate({ cwd: app.cwd })
  expect(app.read("src/a.ts") === padding + migrated).toBe(true)
})

test("a write that runs out of room leaves the file whole, and nothing beside it", () => {
  const app = project({ "src/a.ts": `${plain}//${"x".repeat(4096)}\n`, "src/b.ts": plain })
  const before = app.snapshot()
  const { status, stderr } = app.exec("bash", ["-c", `ulimit -f 2; exec "$0" "$1"`, process.execPath, bin])
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: "src/a.ts: error: cannot be written: file too large (EFBIG)\n"
  })
  expect(app.snapshot()).toEqual({ ...before, "src/b.ts": migrated })
})
