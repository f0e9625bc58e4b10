import * as fs from "node:fs"
import { setTimeout } from "node:timers/promises"
import { describe, expect, test } from "vitest"
import { childrenOf, isRunning } from "../support/processes.js"
import { compilerOptions, families, importDual, installed, project } from "../support/project.js"
import { openWorkspace } from "../support/workspace.js"

const site = `import { unit } from "./unit.js"
${importDual}export const f: { (n: number): (self: string) => string; (self: string, n: number): string } =
  dual(2, (self, n) => unit(self, n))
`
const unit = (result) => `export declare const unit: (text: string, n: number) => ${result}\n`

/** Until then, a file counts as edited whatever its time says. */
const untilOld = () => setTimeout(2_100)

describe.each(families)("an open workspace: %s", (_, toolchain) => {
  const open = (files) => {
    const app = project({ "src/a.ts": site, "src/unit.ts": unit("string"), ...files }, toolchain)
    const ask = openWorkspace(app)
    const verdict = async (options) => {
      const { errors, sites: [first] } = (await ask({ paths: ["src/a.ts"], ...options })).report
      return errors[0]?.message ?? first.proof ?? first.reason
    }
    return { app, verdict }
  }

  test("sees edits to a site's file and to what it imports, saved or not", async () => {
    const { app, verdict } = open()
    expect(await verdict()).toBe("declared")
    app.write("src/unit.ts", unit("number"))
    expect(await verdict()).toBe("impl-mismatch")
    expect(await verdict({ texts: { "src/unit.ts": unit("string") } })).toBe("declared")
    expect(await verdict()).toBe("impl-mismatch")
    app.write("src/a.ts", site.replace("unit(self, n)", "String(unit(self, n))"))
    expect(await verdict()).toBe("declared")
    expect(await verdict({ texts: { "src/a.ts": site } })).toBe("impl-mismatch")
  })

  test("sees an old file begin to declare a global", async () => {
    const { app, verdict } = open({
      "src/unit.ts": unit("Units[keyof Units]") + "declare global { interface Units { text: string } }\n",
      "src/more.ts": "export {}\n"
    })
    await untilOld()
    expect(await verdict()).toBe("declared")
    app.write("src/more.ts", "export {}\ndeclare global { interface Units { count: number } }\n")
    expect(await verdict()).toBe("impl-mismatch")
  })

  test("sees an import lead elsewhere, or somewhere at last", async () => {
    const manifest = (types) => ({ name: "@units/text", type: "module", types })
    const { app, verdict } = open({
      "src/unit.ts": "export { unit } from \"@units/text\"\n",
      "old/package.json": manifest("dist/a.d.ts"),
      "new/package.json": manifest("a.d.ts"),
      "new/a.d.ts": unit("string")
    })
    app.link("node_modules/@units/text", app.path("old"))
    expect(await verdict()).toBe("unresolved")
    app.write("old/dist/a.d.ts", unit("string"))
    app.write("old/dist/b.d.ts", unit("number"))
    expect(await verdict()).toBe("declared")
    app.write("old/package.json", manifest("dist/b.d.ts"))
    expect(await verdict()).toBe("impl-mismatch")
    fs.rmSync(app.path("node_modules/@units/text"))
    app.link("node_modules/@units/text", app.path("new"))
    expect(await verdict()).toBe("declared")
  })

  test("sees a folder take the place of another", async () => {
    const { app, verdict } = open({
      "src/unit.ts": "export { unit } from \"./units/text.js\"\n",
      "src/units/text.ts": unit("string"),
      "next/text.ts": unit("number")
    })
    await untilOld()
    expect(await verdict()).toBe("declared")
    fs.renameSync(app.path("src/units"), app.path("last"))
    fs.renameSync(app.path("next"), app.path("src/units"))
    expect(await verdict()).toBe("impl-mismatch")
  })

  test("sees files come and go", async () => {
    const { app, verdict } = open({ "src/unit.ts": null })
    expect(await verdict()).toBe("unresolved")
    app.write("src/unit.ts", unit("string"))
    expect(await verdict()).toBe("declared")
    fs.rmSync(app.path("src/unit.ts"))
    expect(await verdict()).toBe("unresolved")
  })

  test("sees a change to what the tsconfig extends, and to dual-codemod.json", async () => {
    const { app, verdict } = open({
      "tsconfig.json": { extends: "./base.json", include: ["src"] },
      "base.json": { compilerOptions: { ...compilerOptions, strict: false } },
      "src/unit.ts": unit("string | undefined")
    })
    expect(await verdict()).toBe("declared")
    app.write("base.json", { compilerOptions })
    expect(await verdict()).not.toBe("declared")
    app.write("dual-codemod.json", { typescript: "src" })
    await expect(verdict()).rejects.toThrow("not a TypeScript package")
  })

  describe.runIf(process.platform === "linux")("its compiler", () => {
    const started = async (ask) => {
      const before = childrenOf(process.pid)
      expect((await ask()).report).toMatchObject({ errors: [], summary: { rewritten: 1 } })
      return childrenOf(process.pid).filter((pid) => !before.includes(pid))
    }
    const app = () => project({ "src/a.ts": site, "src/unit.ts": unit("string") }, toolchain)

    test("stays warm, and is started again if it dies", async () => {
      const ask = openWorkspace(app())
      const [first] = await started(ask)
      expect(await started(ask)).toEqual([])
      process.kill(first, "SIGKILL")
      expect(await started(ask)).toHaveLength(1)
    })

    test("ends once the project has been idle", async () => {
      const pids = await started(openWorkspace(app(), { keepOpen: "1 second" }))
      expect(pids).toHaveLength(1)
      await expect.poll(() => isRunning(pids[0]), { timeout: 60_000 }).toBe(false)
    })
  })

  test("sees a package that is installed later", async () => {
    const app = project({ "src/a.ts": site, "src/unit.ts": unit("string") }, { typescript: toolchain.typescript })
    const ask = openWorkspace(app)
    expect((await ask()).report.errors).toHaveLength(1)
    app.link("node_modules/effect", installed(toolchain.effect))
    expect((await ask()).report).toMatchObject({ errors: [], summary: { rewritten: 1 } })
  })
})
