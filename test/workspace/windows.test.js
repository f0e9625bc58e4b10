import { win32 } from "node:path"
import picomatch from "picomatch"
import { expect, test } from "vitest"
import { pathsOn } from "../../src/workspace/platform-paths.ts"
import { bin, migrated, plain, project } from "../support/project.js"

// What can be tried of Windows on any system.

const { absolute, isInside, relative, withSlashes } = pathsOn(win32)

test.each([
  ["C:/repo", "C:/repo/src/a.ts", true],
  ["C:/repo", "c:\\REPO\\a.ts", true],
  ["C:/repo", "C:/repo/..hidden/a.ts", true],
  ["C:/repo", "C:/", false],
  ["C:/repo", "C:/repository/a.ts", false],
  ["C:/repo", "D:/repo/a.ts", false],
  ["C:/repo", "//server/share/a.ts", false]
])("whether %s holds %s: %s", (folder, file, expected) => {
  expect(isInside(folder, file)).toBe(expected)
})

test("paths and globs get forward slashes", () => {
  expect(absolute("C:\\repo", "src\\a.ts")).toBe("C:/repo/src/a.ts")
  expect(relative("c:/repo", "C:\\repo\\src\\a.ts")).toBe("src/a.ts")
  expect(picomatch.scan(withSlashes("src\\deep\\**\\*.ts"))).toMatchObject({ base: "src/deep", glob: "**/*.ts" })
})

test.each([[3, 0, migrated], [Infinity, 2, plain]])(
  "a rename that is refused %s times ends in %s",
  (times, status, text) => {
    const app = project({
      "src/a.ts": plain,
      "scanner.cjs": `const fs = require("node:fs"), { renameSync } = fs
      let left = ${times}
      fs.renameSync = (...args) => {
        if (left-- > 0) throw Object.assign(new Error("EPERM: operation not permitted"), { code: "EPERM", syscall: "rename" })
        renameSync(...args)
      }`
    })
    expect(app.exec(process.execPath, ["--require", "./scanner.cjs", bin]).status).toBe(status)
    expect(Object.entries(app.snapshot()).filter(([file]) => file.startsWith("src/"))).toEqual([["src/a.ts", text]])
  }
)
