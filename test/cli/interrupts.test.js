import { describe, expect, test } from "vitest"
import { bin, importDual, migrated, plain, project } from "../support/project.js"

/** Has the command signal itself just before a rename, when the temporary file is there. */
const signalling = (signal, rename) => `
const fs = require("fs"), { renameSync } = fs
let count = 0
fs.renameSync = (...args) => {
  if (++count === ${rename}) process.kill(process.pid, "${signal}")
  renameSync(...args)
}
require("module").syncBuiltinESMExports()`

const type = "{ <A>(n: number): (self: Array<A>) => Array<A>; <A>(self: Array<A>, n: number): Array<A> }"

describe.runIf(process.platform !== "win32").each(["SIGINT", "SIGTERM", "SIGHUP"])("%s during the writes", (signal) => {
  const interrupted = (files, ...flags) => {
    const app = project({ ...files, "signal.cjs": signalling(signal, 1) })
    const before = app.snapshot()
    const { status, stderr } = app.exec(process.execPath, ["--require", "./signal.cjs", bin, ...flags])
    const changed = Object.entries(app.snapshot()).filter(([file, text]) => before[file] !== text)
    expect(status).toBe(130)
    expect(stderr.match(/(?<=^  )src.*/gm)).toEqual(changed.map(([file]) => file))
    return { changed: Object.fromEntries(changed), stderr }
  }

  test("stops them, and lists the files that were written", () => {
    const { changed, stderr } = interrupted(
      Object.fromEntries([..."abcdefgh"].map((name) => [`src/${name}.ts`, plain]))
    )
    expect(new Set(Object.values(changed))).toEqual(new Set([migrated]))
    expect(stderr).toMatch(/^Interrupted after writing [1-7] of 8 files:\n[^]*The others are as they were/)
  })

  test("leaves a fix that spans files whole", () => {
    const { changed } = interrupted({
      "src/a.ts":
        `${importDual}export const skip: ${type} = dual(2, <A>(self: Array<A>, n: number) => self.slice(n))\n`,
      "src/b.ts": `import * as internal from "./a.js"\nexport const skip: ${type} = internal.skip\n`
    }, "--fix")
    expect(Object.keys(changed)).toEqual(["src/a.ts", "src/b.ts"])
  })
})
