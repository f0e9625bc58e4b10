import * as fc from "fast-check"
import { rmSync } from "node:fs"
import { beforeAll, describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import {
  compilerOptions,
  fixture,
  importDual,
  javascript,
  native,
  project,
  site,
  wrongSite
} from "../support/project.js"
import { seeded } from "../support/properties.js"

const sources = Object.entries(fixture("affected")).map(([file, text]) => [file.slice("src/".length), text])
const tsconfig = {
  compilerOptions: { ...compilerOptions, noUnusedLocals: false, resolveJsonModule: true },
  include: ["src"]
}
const files = {
  ...Object.fromEntries(sources),
  "tsconfig.json": null,
  "core/tsconfig.json": tsconfig,
  "app/tsconfig.json": tsconfig
}

const commit = (app) => {
  app.git("init", "--initial-branch=main")
  app.git("add", ".")
  app.git("commit", "-m", "Start")
  return app
}

const committed = (all, toolchain) => commit(project(all, toolchain))

const reset = (app) => {
  app.git("reset", "--hard")
  app.git("clean", "-fd")
}

const replacing = (file, from, to) => (app) => app.write(file, app.read(file).replace(from, to))

const model = "core/src/model.ts"
const lamps = "core/src/internal/lamps.ts"

const inLamps = "find halve pad rename scaled title"
const inApp = "attempts count doubled level untyped where"
const everywhere = `after ${inLamps} ${inApp}`

/** The names, of which some are marked as gaining a finding. */
const gaining = (names, ...some) =>
  names.split(" ").map((name) => some.includes(name) ? `${name}!` : name).sort().join(" ")

/** Each edit, and the sites and copies that it makes a run examine. */
const edits = {
  "a body behind an annotation": [replacing(lamps, "({ ...self, room })", "room"), gaining(inLamps, "rename")],
  "a body behind type arguments": [
    replacing(lamps, "brightness(self) : by", "brightness(self) : \"\""),
    gaining(inLamps, "scaled")
  ],
  "a helper's code behind its annotation": [replacing(model, "=> lamp.watts", "=> lamp.watts * 2"), ""],
  "a comment": [replacing(model, "export type Label", "/** A name. */\nexport type Label"), ""],
  "an inferred result": [replacing(model, "=> lamp.room", "=> lamp.watts"), gaining(everywhere, "title")],
  "an alias, which a copy spells out": [
    replacing(model, "Label = string", "Label = number"),
    gaining(everywhere, "rename")
  ],
  "an inferred const, through a barrel and another project": [
    replacing(model, "retries: 3", "retries: \"3\""),
    gaining(everywhere, "attempts")
  ],
  "a method": [replacing(model, "size(): number", "size(): number | string"), gaining(everywhere, "count")],
  "an imported arity": [replacing(model, "arity = 2", "arity = 3"), gaining(everywhere, "title")],
  "the code of a predicate": [
    replacing("core/src/guards.ts", "=== \"string\"", "=== \"number\""),
    gaining(everywhere, "pad")
  ],
  "the code of a named body": [replacing(lamps, "self / 2 ** times", "self * times"), inLamps],
  "a copy": [
    replacing("core/src/Lamps.ts", /(by: number\): (?:\(self: Lamp\) => )?)number/g, "$1string"),
    gaining(`${inApp} scaled`, "doubled", "scaled")
  ],
  "a copy behind a barrel": [
    replacing("core/src/Lamps.ts", /room: string/g, "room: number"),
    gaining(`${inApp} rename`, "rename")
  ],
  "a body that another site inherits a fault from": [
    replacing(lamps, "self.at(index)!", "self.at(index) ?? \"\""),
    gaining(`after ${inLamps}`, "after", "find")
  ],
  "the site that inherits": [replacing("core/src/internal/first.ts", "index + 1", "index + 2"), "after"],
  "a JSON module": [replacing("app/src/limits.json", "10", "\"ten\""), gaining(inApp, "level")],
  "where an export leads": [
    replacing("core/src/index.ts", "fallback as standard", "missing as standard"),
    gaining(inApp, "level")
  ],
  "a deleted file": [(app) => rmSync(app.path("core/src/settings/index.ts"), { force: true }), gaining(inApp, "level")],
  "a user of a site without a type": [
    replacing("app/src/user.ts", "untyped(1, 2)", "untyped(\"1\")"),
    gaining(inApp, "untyped")
  ],
  "a new file": [(app) => app.write("app/src/new.ts", importDual + wrongSite()), "wrong!"],
  "a renamed file": [(app) => app.git("mv", "core/src/guards.ts", "core/src/checks.ts"), gaining(everywhere)]
}

const findingsIn = ({ findings, sites }) =>
  [...findings, ...sites.flatMap((site) => site.findings)].map((each) =>
    `${each.file} ${each.rule} ${each.severity} ${each.message}`
  )

/** Runs both ways, and gives the names of the examined sites. */
const expectSound = async (app, before) => {
  const whole = await migrate({ cwd: app.cwd, dryRun: true })
  const narrow = await migrate({ cwd: app.cwd, dryRun: true, affectedSince: "main" })
  const gained = findingsIn(whole).filter((each) => !before.includes(each))
  expect(findingsIn(narrow)).toEqual(expect.arrayContaining(gained))
  for (const site of narrow.sites.filter(({ reason }) => reason !== "unchanged")) {
    expect(whole.sites).toContainEqual(site)
  }
  expect(findingsIn(whole)).toEqual(expect.arrayContaining(findingsIn(narrow)))
  const gains = (site) => findingsIn({ findings: [], sites: [site] }).some((each) => gained.includes(each))
  return narrow.sites.map((site) => site.name + (gains(site) ? "!" : "")).sort().join(" ")
}

describe("--affected-since", () => {
  let app, before
  beforeAll(async () => {
    app = committed(files, native)
    before = findingsIn(await migrate({ cwd: app.cwd, dryRun: true }))
  })

  test.each(Object.entries(edits))("%s", async (_, [edit, wanted]) => {
    reset(app)
    edit(app)
    expect(await expectSound(app, before)).toBe(wanted)
  })

  test(
    "after any edits, it reports each finding that a whole run gains, and examined sites are as in that run",
    async () => {
      const keywords = ["string", "number", "boolean"]
      /** Another keyword in the place of one, or a line less. */
      const anywhere = fc.tuple(
        fc.constantFrom(...sources.map(([file]) => file)),
        fc.nat(),
        fc.constantFrom(...keywords, "")
      )
        .map(([file, pick, word]) => (target) => {
          const text = target.read(file)
          const places = [...text.matchAll(word ? /\b(?:string|number|boolean)\b/g : /^(?:export|import) .*[^{(,]\n/gm)]
          const place = places[pick % places.length]
          if (place) target.write(file, text.slice(0, place.index) + word + text.slice(place.index + place[0].length))
        })
      await fc.assert(
        fc.asyncProperty(fc.array(anywhere, { minLength: 1, maxLength: 3 }), async (changes) => {
          reset(app)
          for (const change of changes) change(app)
          await expectSound(app, before)
        }),
        seeded(15)
      )
    },
    600_000
  )

  test.each([
    ["core/tsconfig.json", "core/tsconfig.json has changed"],
    ["package-lock.json", "package-lock.json has changed"],
    ["dual-codemod.json", "dual-codemod.json has changed"],
    ["app/src/globals.d.ts", "the change reaches a global or a module augmentation in app/src/globals.d.ts"],
    ["core/src/model.ts", "the change reaches a global or a module augmentation in core/src/model.ts"],
    ["app/src/user.ts", "app/src/user.ts changes which packages its project imports"]
  ])("a change to %s means all sites", (file, reason) => {
    reset(app)
    const addition = {
      "app/src/globals.d.ts": "declare const more: 1\n",
      "core/src/model.ts": "declare module \"effect/Function\" { interface More {} }\n",
      "app/src/user.ts": "import type {} from \"typescript\"\n"
    }[file] ?? "\n"
    app.write(file, (files[file] ? app.read(file) : "{}") + addition)
    expect(app.run(["--check", "--affected-since", "main"]).stdout).toContain(
      `Examined all dual calls, 13 in all, as ${reason}.`
    )
  })

  test.each([["README.md", () => app.write("README.md", "# Lamps")], ["a helper", () => edits["a comment"][0](app)]])(
    "a change to %s starts no compiler",
    (_, edit) => {
      reset(app)
      edit()
      const { status, stderr, stdout } = app.run(["--check", "--affected-since", "main", "--log-level", "debug"])
      expect([status, stdout.split("\n")[0]]).toEqual([
        0,
        "Examined 0 dual calls that the changes since main can affect."
      ])
      expect(stderr).toContain("tracing the change")
      expect(stderr).not.toContain("opening with")
    }
  )

  test("a stray ignore comment is reported where it has come, and a needed one is not", async () => {
    reset(app)
    app.write(model, `// dual-codemod-ignore untyped\n${app.read(model)}`)
    replacing(lamps, "export const pad", "// dual-codemod-ignore untyped\nexport const pad")(app)
    expect(await expectSound(app, before)).toBe(gaining(inLamps, "pad"))
    expect((await migrate({ cwd: app.cwd, dryRun: true, affectedSince: "main" })).findings).toHaveLength(1)
  })

  test.each([
    ["a syntax error beside some sites", lamps, "const = 1\n", {
      status: 2,
      stderr: expect.stringContaining("syntax error")
    }],
    ["code that nests too deeply to trace", model, `export const deep = ${"[".repeat(20_000)}${"]".repeat(20_000)}\n`, {
      stdout: expect.stringContaining("nests too deeply to trace")
    }]
  ])("%s does not pass unseen", (_, file, addition, wanted) => {
    reset(app)
    app.write(file, app.read(file) + addition)
    expect(app.run(["--check", "--affected-since", "main"])).toMatchObject(wanted)
  })

  test("it fixes and rewrites only what it examines", async () => {
    reset(app)
    replacing("core/src/internal/first.ts", "index + 1", "index + 2")(app)
    expect((await migrate({ cwd: app.cwd, affectedSince: "main" })).summary).toMatchObject({
      sites: 1,
      changedFiles: 1
    })
    reset(app)
    replacing("app/src/main.ts", /$/, `${site("late").replace("=> number", "=> string")}`)(app)
    const { files, summary } = await migrate({ cwd: app.cwd, affectedSince: "main", fix: true })
    expect([summary.fixed, files.map(({ file }) => file)]).toEqual([1, ["app/src/main.ts"]])
  })

  test("it names an unknown ref, and a flag that chooses sites too", () => {
    expect(app.run(["--affected-since", "nope"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--affected-since: unknown ref")
    })
    expect(app.run(["--affected-since", "main", "--changed-since", "main"]).stderr).toContain("without --changed-since")
  })
})

describe("a change that the types do not show at once", () => {
  const using = (dispatch, code) => `${importDual}import { used } from "./used.js"
export const f: { (n: number): (self: string) => string; (self: string, n: number): string } =
  dual(${dispatch}, (self: string, n: number) => ${code})\n`
  const [dispatching, returning] = [using("used", "self + n"), using("2", "n > 0 ? self : used")]
  const isText = "(args) => typeof args[0] === \"string\""
  const guard = "const is = (u: unknown): u is string => typeof u === \"string\"\n"
  const narrowing = (statement) => `declare const value: unknown\n${statement}\nexport const used = value\n`
  const retyping = [/string/g, "number"]

  test.each([
    [
      "a predicate behind an alias",
      dispatching,
      `type Test = (args: IArguments) => boolean\nexport const used: Test = ${isText}\n`,
      retyping
    ],
    [
      "a predicate whose result is an alias",
      dispatching,
      "type Yes = boolean\nexport const used = (args: IArguments): Yes => typeof args[0] === \"string\"\n",
      retyping
    ],
    [
      "the guard that a predicate calls",
      dispatching,
      `export ${guard}export const used = (args: IArguments): boolean => is(args[0])\n`,
      retyping
    ],
    [
      "an assertion at the top level",
      returning,
      `function check(_: unknown): asserts _ is string {}\n${narrowing("check(value)")}`,
      retyping
    ],
    ["a guard at the top level", returning, guard + narrowing("if (!is(value)) throw new Error()"), retyping],
    [
      "a line break after `return`",
      returning,
      "const make = () => { return \"a\" }\nexport const used = make()\n",
      ["return ", "return\n"]
    ]
  ])("%s", async (_, site, used, [from, to]) => {
    const app = committed({ "src/site.ts": site, "src/used.ts": used }, native)
    expect(findingsIn(await migrate({ cwd: app.cwd, dryRun: true }))).toEqual([])
    replacing("src/used.ts", from, to)(app)
    expect(await expectSound(app, [])).toBe("f!")
  })

  test.each([
    ["deleted", (app) => rmSync(app.path("src/copy.ts"))],
    ["corrected", replacing("src/copy.ts", /\[V, K\]/g, "[K, V]")]
  ])("the comment at a site is left over once its wrong copy is %s", async (_, edit) => {
    const typed = (pair) => `export const f: { <K>(k: K): <V>(self: V) => ${pair}; <V, K>(self: V, k: K): ${pair} }`
    const app = committed({
      "src/site.ts": `${importDual}// dual-codemod-ignore redeclaration-mismatch
${typed("[K, V]")} = dual(2, <V, K>(self: V, k: K): [K, V] => [k, self])\n`,
      "src/copy.ts": `import { f as own } from "./site.js"\n${typed("[V, K]")} = own\n`
    }, native)
    edit(app)
    expect(await expectSound(app, [])).toBe("f!")
  })

  const configured = (options) => ({ ...tsconfig, compilerOptions: { ...tsconfig.compilerOptions, ...options } })
  const text = "export declare const used: string\n"
  const jsx = "export declare namespace JSX { type Element = string; interface IntrinsicElements { a: {} } }\n"
  const outside = "export const one = 1\ndeclare global { interface String { trim(): string | undefined } }\n"
  const caller = `import { f } from "./site.js"\nexport const used = f("a", 1)\n`

  test.each([
    [
      "a path with a quote",
      { "src/used.ts": `export * from "./it's.js"\n`, "src/it's.ts": text },
      "src/it's.ts",
      retyping
    ],
    [
      "a link to a folder",
      { "src/used.ts": `export * from "./link/text.js"\n`, "lib/text.ts": text },
      "lib/text.ts",
      retyping
    ],
    [
      "a type that a comment in JavaScript imports",
      {
        "tsconfig.json": configured({ allowJs: true, noEmit: true }),
        "src/used.js": `/** @type {import("./text.js").Text} */\nexport const used = JSON.parse("1")\n`,
        "src/text.ts": "export type Text = string\n"
      },
      "src/text.ts",
      retyping
    ],
    [
      "the runtime of JSX",
      {
        "tsconfig.json": configured({
          jsx: "react-jsx",
          jsxImportSource: "own",
          paths: { "own/*": ["./src/runtime.ts"] }
        }),
        "src/used.tsx": "export const used = <a />\n",
        "src/runtime.ts": jsx
      },
      "src/runtime.ts",
      retyping
    ],
    [
      "an import that brings a global in",
      {
        "src/site.ts": using("2", "n > 0 ? self.trim() : used"),
        "src/used.ts": text,
        "src/other.ts": "export {}\n",
        "lib/index.ts": `export * from "./outside.js"\n`,
        "lib/outside.ts": outside
      },
      "src/other.ts",
      ["{}", `{ one } from "../lib/index.js"`]
    ],
    [
      "a use of the result of a site without a type",
      {
        "src/site.ts": `${importDual}export const f = dual(2, (self: string, n: number) => self.repeat(n))\n`,
        "src/used.ts": caller,
        "src/other.ts": `import { used } from "./used.js"\nexport const size = (): number => used.length\n`
      },
      "src/other.ts",
      ["length", "size"]
    ]
  ])("%s", async (_, own, file, [from, to]) => {
    const app = project({ "src/site.ts": returning, "lib/empty.ts": "export {}\n", ...own }, native)
    app.link("src/link", "../lib")
    app.write("tsconfig.json", { ...own["tsconfig.json"] ?? tsconfig, exclude: ["src/link"] })
    commit(app)
    expect(findingsIn(await migrate({ cwd: app.cwd, dryRun: true }))).toEqual([])
    replacing(file, from, to)(app)
    expect(await expectSound(app, [])).toBe("f!")
  })

  test("a deleted file is not taken for another of its name", async () => {
    const app = committed({
      "src/site.ts": returning,
      "src/used.ts": "export const used = \"\"\n",
      "src/old/used.ts": "export {}\n"
    }, native)
    rmSync(app.path("src/old/used.ts"))
    expect(await expectSound(app, [])).toBe("")
  })
})

test("an edited site still inherits the fault of one that has not changed", async () => {
  const app = committed(
    { ...files, [lamps]: files[lamps].replace("self.at(index)!", "self.at(index) ?? \"\"") },
    native
  )
  edits["the site that inherits"][0](app)
  const { sites } = await migrate({ cwd: app.cwd, dryRun: true, affectedSince: "main" })
  expect(sites).toMatchObject([{ name: "after", findings: [{ rule: "impl-mismatch", severity: "error" }] }])
})

test("a package that is imported through its built output passes a change on", async () => {
  const site = `${importDual}import { limit } from "lib"
export const atMost = dual<(isOn: boolean) => (self: number) => number, (self: number, isOn: boolean) => number>(2, (self, isOn) => isOn ? limit : self)\n`
  const app = committed({
    "tsconfig.json": null,
    ".gitignore": "node_modules\ndist\n",
    "lib/package.json": { name: "lib", type: "module", exports: "./dist/bundle.js" },
    "lib/tsconfig.json": tsconfig,
    "lib/src/index.ts": "export const limit = 1\n",
    "app/tsconfig.json": tsconfig,
    "app/src/a.ts": site
  }, javascript)
  app.link("node_modules/lib", app.path("lib"))
  app.write("lib/src/index.ts", "export const limit = \"1\"\n")
  app.write("lib/dist/bundle.d.ts", "export declare const limit: string\n")
  expect(await expectSound(app, [])).toBe("atMost!")
})

describe("a change after which a whole check fails", () => {
  const orElse = (
    fallback
  ) => `export const at: { (n: number): (self: string) => string; (self: string, n: number): string } =
  dual<typeof at, (self: string, n: number) => string>(2, (self, n) => self.at(n) ?? ${fallback})\n`
  const generic = `${importDual}export const max: { <A>(that: A): (self: A) => A; <A>(self: A, that: A): A } =
  dual<typeof max, <A>(self: A, that: A) => A>(2, (self, that) => self > that ? self : that)\n`
  const library = (manifest) => ({
    ".gitignore": "node_modules\ndist\n",
    "lib/package.json": { name: "@acme/lib", types: "./dist/bundle.d.ts", ...manifest },
    "lib/tsconfig.json": tsconfig,
    "lib/src/index.ts": "export const spare: string = \"\"\n",
    "lib/dist/bundle.d.ts": "export declare const spare: string\n"
  })
  const loosened = {
    "lib/src/index.ts": "export const spare: string | undefined = \"\"\n",
    "lib/dist/bundle.d.ts": "export declare const spare: string | undefined\n"
  }

  test.each([
    [
      "the caller that held a rewrite back is deleted",
      {
        "src/a.ts": `${importDual}export const add = dual(2, (self: number, by: number) => self + by)\n`,
        "src/relay.ts": `import { add } from "./a.js"\nexport const relay = { add }\n`,
        "src/user.ts": `import { relay } from "./relay.js"\nexport const text = (): unknown => relay.add("1", 2)\n`
      },
      { "src/user.ts": null }
    ],
    [
      "the user that held a move back is edited",
      {
        "dual-codemod.json": { style: "signatures" },
        "src/a.ts": generic,
        "src/user.ts":
          `import { max } from "./a.js"\nexport const fake: typeof max = (a: number, b?: number): any => a + b!\n`
      },
      { "src/user.ts": "export {}\n" }
    ],
    [
      "an initializer narrows a const",
      {
        "src/a.ts": `${importDual}import { read } from "./read.js"\nconst spare: string | undefined = read()\n${
          orElse("spare")
        }`,
        "src/read.ts": `export const read = (): string => ""\n`
      },
      { "src/read.ts": `export const read = (): string | undefined => ""\n` }
    ],
    [
      "a CommonJS package is imported as a default",
      { ...library({ type: "commonjs" }), "src/a.ts": `${importDual}import lib from "other"\n${orElse("lib.spare")}` },
      loosened
    ],
    [
      "a package is installed under an alias",
      { ...library({ type: "module" }), "src/a.ts": `${importDual}import { spare } from "other"\n${orElse("spare")}` },
      loosened
    ]
  ])("%s", async (_, before, change) => {
    const app = project(before)
    app.link("node_modules/other", "../lib")
    commit(app)
    const failsWith = async (affectedSince) => {
      const { summary } = await migrate({ cwd: app.cwd, dryRun: true, affectedSince })
      return summary.findings.error + summary.rewritten > 0
    }
    expect(await failsWith(undefined)).toBe(false)
    for (const [file, text] of Object.entries(change)) {
      if (text === null) rmSync(app.path(file))
      else app.write(file, text)
    }
    expect([await failsWith(undefined), await failsWith("main")]).toEqual([true, true])
  })
})
