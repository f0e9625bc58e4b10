import { spawnSync } from "node:child_process"
import * as fs from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join, relative } from "node:path"
import { fileURLToPath } from "node:url"

export const repository = fileURLToPath(new URL("../..", import.meta.url))
export const installed = (name) => join(repository, "node_modules", name)
export const bin = join(repository, "dist/bin.js")

/** Real compilers and real Effect packages, by the names that they are installed under here. */
const toolchains = {
  "TypeScript 5.3, Effect 3": { typescript: "typescript-5.3", effect: "effect-3" },
  "TypeScript 5.9, Effect 3": { typescript: "typescript-5", effect: "effect-3" },
  "TypeScript 6.0, Effect 4": { typescript: "typescript-6", effect: "effect" },
  "TypeScript 7.0, Effect 4": { typescript: "typescript-7.0", effect: "effect" },
  "TypeScript 7.1, Effect 4": { typescript: "typescript", effect: "effect" },
  "ts-morph's compiler, Effect 3": { effect: "effect-3" }
}
export const javascript = toolchains["TypeScript 5.9, Effect 3"]
export const native = toolchains["TypeScript 7.1, Effect 4"]

/** Marks the tests that `npm test` leaves to `npm run test:compilers`. */
const later = (name) => `${name} (other compiler)`

export const families = [[later("javascript"), javascript], ["native", native]]

/** For the sample that `npm test` runs on TypeScript 5.9 too. */
export const sampledFamilies = Object.entries({ javascript, native })

export const everyToolchain = Object.entries(toolchains).map((
  [name, toolchain]
) => [toolchain === native ? name : later(name), toolchain])

export const compilerOptions = {
  target: "ES2022",
  module: "NodeNext",
  lib: ["ESNext"],
  types: [],
  jsx: "preserve",
  strict: true,
  noUnusedLocals: true,
  skipLibCheck: true
}

/** What has to be done when the test file ends. */
export const leftOver = []

export const filesIn = (folder) =>
  fs.readdirSync(folder, { withFileTypes: true }).filter(({ name }) => name !== "node_modules" && name !== ".git")
    .flatMap((entry) =>
      entry.isDirectory() ? filesIn(join(folder, entry.name)) : entry.isFile() ? join(folder, entry.name) : []
    )

/** The files of a fixture, as a project's `src`. */
export const fixture = (name) => {
  const folder = join(repository, "fixtures", name)
  return Object.fromEntries(
    filesIn(folder).map((file) => [`src/${relative(folder, file)}`, fs.readFileSync(file, "utf8")])
  )
}

/** A project in a temporary folder. A file given as `null` is left out, and one given as an object is JSON. */
export const project = (files, toolchain = native) => {
  const cwd = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "dual-codemod-test-")))
  leftOver.push(() => fs.rmSync(cwd, { recursive: true, force: true }))
  const path = (file) => join(cwd, file)
  const place = (file) => fs.mkdirSync(dirname(path(file)), { recursive: true })
  const exec = (program, args, options) =>
    spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 28, ...options })
  const self = {
    cwd,
    path,
    exec,
    write: (file, content) => {
      place(file)
      fs.writeFileSync(
        path(file),
        typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content)
      )
    },
    link: (file, target) => {
      place(file)
      fs.symlinkSync(target, path(file))
    },
    read: (file) => fs.readFileSync(path(file), "utf8"),
    bytes: (file) => fs.readFileSync(path(file)),
    /** The bytes of every file, to compare before and after. */
    snapshot: () =>
      Object.fromEntries(filesIn(cwd).map((file) => [relative(cwd, file), fs.readFileSync(file, "latin1")])),
    run: (args, options) => exec(process.execPath, [bin, ...args], options),
    git: (...args) => exec("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args]),
    /** The errors of the project's own `tsc`, each as its file and code. */
    tsc: (...args) => {
      const compiler = installed(`${toolchain.typescript ?? "typescript-6"}/bin/tsc`)
      const { stdout } = exec(process.execPath, [
        compiler,
        ...args.length > 0 ? args : ["--noEmit"],
        "--pretty",
        "false"
      ])
      return Array.from(
        stdout.matchAll(/^(?:(.*)\(\d+,\d+\): )?error (TS\d+)/gm),
        ([, file, code]) => `${file} ${code}`
      )
    }
  }
  const defaults = {
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions, include: ["src"] },
    ".gitignore": "node_modules\n"
  }
  for (const [file, content] of Object.entries({ ...defaults, ...files })) {
    if (content !== null) self.write(file, content)
  }
  for (const [name, alias] of Object.entries(toolchain)) self.link(`node_modules/${name}`, installed(alias))
  return self
}

const declaration = (name) =>
  `export const ${name}: {\n  (by: number): (self: number) => number\n  (self: number, by: number): number\n}`

export const importDual = `import { dual } from "effect/Function"\n\n`

/** The plainest site, before and after its rewrite. */
export const site = (name = "add") => `${declaration(name)} = dual(2, (self: number, by: number) => self + by)\n`
export const migratedSite = (name = "add") =>
  `${declaration(name)} = dual<typeof ${name}, (self: number, by: number) => number>(2, (self, by) => self + by)\n`
export const wrongSite = (name = "wrong") => `${declaration(name)} = dual(2, (self: string, by: string) => self + by)\n`

export const plain = importDual + site()
export const migrated = importDual + migratedSite()
