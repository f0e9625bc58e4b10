import { cpSync, rmSync } from "node:fs"
import { basename, delimiter } from "node:path"
import { beforeAll, describe, expect, test } from "vitest"
import { codeBlocks, page, section } from "../support/docs.js"
import { installHook, manualHook, twoCommits } from "../support/hooks.js"
import { npm, tarball } from "../support/packed.js"
import { migrated, plain, project } from "../support/project.js"

// The README's own lines and the manual's hook, with each real package manager. Their makers publish them on npm.

const rows = Array.from(
  section(page("README.md"), "Install").matchAll(/^\| (\w+) \| `(.+)` \| `(.+)` \|$/gm),
  ([, name, install, run]) => ({ name, install, run })
)
const [audit, , migration] = codeBlocks(page("README.md"), "sh")[0].split("\n")

const orFail = ({ status, stderr, stdout }) => {
  if (status !== 0) throw new Error(stdout + stderr)
}

let env

beforeAll(() => {
  const tools = project({}, {})
  // Bun 1.3 lacks some of node:v8.
  orFail(npm(tools, "install", "pnpm@12", "@yarnpkg/cli-dist@4", "bun@1.3"))
  env = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_registry)|NODE_OPTIONS)/.test(name))
    ),
    PATH: [tools.path("node_modules/.bin"), process.env.PATH].join(delimiter),
    YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
    YARN_NPM_MINIMAL_AGE_GATE: "0"
  }
})

test("the README has a line for each", () => {
  expect(rows.map(({ name }) => name)).toEqual(["npm", "pnpm", "Yarn", "Bun"])
})

describe.each(rows)("$name", ({ install, name, run }) => {
  let app
  const shell = (command) => app.exec("sh", ["-c", command], { env })

  beforeAll(() => {
    app = project(
      {
        "src/a.ts": plain,
        ".gitignore": "node_modules\n.yarn\n",
        ...name === "pnpm" && { "package.json": null },
        ...name === "Yarn" && { "yarn.lock": "", ".yarnrc.yml": "nodeLinker: node-modules\n" }
      },
      {}
    )
    cpSync(tarball, app.path(`vendor/${basename(tarball)}`))
    if (name === "pnpm") orFail(shell("pnpm init"))
    orFail(shell(`${install} effect@3 typescript@5`))
  })

  test("audits and migrates, and the hook then stops a bug", () => {
    expect(shell(audit.replace("dual-codemod", run))).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Audited 1 dual call[^]*the project's own/)
    })
    expect(shell(migration.replace("dual-codemod", run)).status).toBe(0)
    expect(app.read("src/a.ts")).toBe(migrated)

    installHook(app, manualHook)
    expect(twoCommits(app)).toEqual([{ status: 0 }, { status: 1, rule: "impl-mismatch" }])
  })

  test.runIf(name === "Bun")("migrates under its own runtime", () => {
    app.write("src/b.ts", plain)
    expect(shell("bun --bun run dual-codemod src/b.ts").status).toBe(0)
    expect(app.read("src/b.ts")).toBe(migrated)
  })

  test.runIf(name === "pnpm")("checks with the compiler that its `tsc` runs, where two have that command", () => {
    expect(shell("pnpm add --save-dev seven@npm:typescript@7").status).toBe(0)
    const version = shell("pnpm --silent tsc --version").stdout.trim().split(" ").at(-1)
    expect(shell(`${run} --check src`).stdout).toContain(`Checked with TypeScript ${version} (the project's own)`)
  })

  test("the hook fails where the install is missing, and installs nothing", () => {
    rmSync(app.path("node_modules"), { recursive: true })
    expect(shell(manualHook)).toMatchObject({ status: 127, stdout: "" })
  })
})
