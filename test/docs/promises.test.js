import { join } from "node:path"
import { beforeAll, describe, expect, test } from "vitest"
import { codeBlocks, page } from "../support/docs.js"
import { findingsOf } from "../support/expectations.js"
import { migrate } from "../support/migrate.js"
import {
  bin,
  importDual,
  installed,
  migrated,
  migratedSite,
  plain,
  project,
  repository,
  site,
  wrongSite
} from "../support/project.js"

// What the manual says with "never", "only" or "always", where no other test holds it to that.

/** Both styles, for one parameter after the data. */
const overloads = (self, that, result, generics = "") =>
  `{ ${generics}(${that}): (${self}) => ${result}; ${generics}(${self}, ${that}): ${result} }`
const declare = (name, type, body, arity = 2) => `export const ${name}: ${type} = dual(${arity}, ${body})\n`
const byName = (list) => Object.fromEntries(list.map((each) => [each.name, each]))

const repeat = "(self: string, n: number) => self.repeat(n)"
const appended = (name, ...others) => {
  const data = "<T extends readonly unknown[]>(self: T"
  const last = (end) => `(end: ${end}): ${data}) => readonly [${end}, ...T]`
  const first = (end) => `${data}, end: ${end}): readonly [${end}, ...T]`
  const ends = ["string", ...others]
  return declare(
    name,
    `{ ${[...ends.map(last), ...ends.map(first)].join("; ")} }`,
    "<T extends readonly unknown[], H>(self: T, end: H) => [...self, end] as const"
  )
}

describe("an audit", () => {
  const app = project({
    "src/rows.ts": `// @ts-ignore
import type { Missing } from "./missing.js"
export interface Row { size: number; owner: { address: { city: Missing } } }\n`,
    "src/unresolved.ts": `${importDual}import type { Row } from "./rows.js"\n` +
      declare("readsOwner", overloads("self: Row", "n: number", "number"), "(self, n) => self.owner.address.city + n") +
      declare("readsSize", overloads("self: Row", "n: number", "number"), "(self, n) => self.size + n"),
    "src/bodies.ts": `export const imported = (self: string, by: number) => Number(self) + by\n`,
    "src/scope.ts": `${importDual}import { imported } from "./bodies.js"
const local = (self: string, by: number) => Number(self) + by\n` +
      declare("withLocal", overloads("self: string | null", "by: number", "number"), "local") +
      declare("withImported", overloads("self: string | null", "by: number", "number"), "imported"),
    "src/last.ts": importDual +
      declare("rightLast", "(n: number) => (self: string) => string", "(self, n) => self.repeat(n)") +
      declare("wrongLast", "(n: number) => (self: string) => number", "(self, n) => self.repeat(n)"),
    "src/examples.ts": importDual + appended("oneOverload") + appended("twoOverloads", "number"),
    "src/computed.ts": importDual + declare(
      "computedParameter",
      overloads("self: A", "by: A extends string ? string : number", "string", "<A extends string | number>"),
      "<A extends string | number>(self: A, by: A) => [self, by].map((each: A) => `${each}`).join()"
    ) + declare(
      "inCondition",
      overloads("self: A[]", "item: B & (A extends B ? unknown : never)", "A[]", "<A, B>"),
      "<A, B>(self: A[], item: B) => self.filter((each) => !Object.is(each, item))"
    ),
    "src/conditions.ts": importDual +
      ["A extends string ? string : number", "[A] extends [string] ? never : number"].map((type, index) =>
        declare(
          `conditional${index}`,
          overloads("self: A[]", `by: ${type}`, "A[]", "<A>"),
          "(self, by) => self.slice(Number(by))"
        )
      ).join(""),
    "src/arity.ts": importDual +
      declare("tooLow", overloads("self: string", "n: number", "string"), repeat, 1) +
      declare("tooHigh", overloads("self: string", "n: number", "string"), repeat, 3) +
      `// dual-codemod-ignore arity-mismatch\n${
        declare("silenced", overloads("self: string", "n: number", "string"), repeat, 3)
      }` +
      declare(
        "optional",
        overloads("self: string", "n?: number", "string"),
        "(self: string, n = 1) => self.repeat(n)"
      ),
    "src/parameters.ts": importDual +
      declare(
        "agreed",
        "{ (n: number): (self: string) => string; (self: string, n: number | null): string }",
        repeat
      ) +
      declare("bodyAlone", overloads("self: string", "n: number | null", "string"), repeat),
    "src/copies.ts": importDual +
      `const words = dual<(n: number) => (self: string) => string[], (self: string, n: number) => string[]>(
  2,
  (self, n) => self.split(" ", n)
)
export const someWords: {
  (n: number): (self: string) => [string, ...string[]]
  (self: string, n: number): [string, ...string[]]
} = words\n`,
    "src/yields.ts": `${importDual}import type * as Effect from "effect/Effect"
export interface Task<A, E> extends Effect.Effect<A> { readonly last?: E }
export interface Job<A, E> extends Effect.Effect<A, E> { readonly last?: E }
export class Late { readonly _tag = "Late" }
declare const task: <E>(self: Task<number, E>) => Task<number, E | Late>
declare const job: <E>(self: Job<number, E>) => Job<number, E | Late>\n` +
      ["Task", "Job"].map((type) =>
        declare(
          `late${type}`,
          `{ (n: number): <E>(self: ${type}<number, E>) => ${type}<number, E>; <E>(self: ${type}<number, E>, n: number): ${type}<number, E> }`,
          `<E>(self: ${type}<number, E>, _n: number) => ${type.toLowerCase()}(self)`
        )
      ).join(""),
    "src/broken.ts": "export const = (\n"
  })
  let report, sites
  beforeAll(async () => {
    report = await migrate({ cwd: app.cwd, dryRun: true })
    sites = byName(report.sites)
  })
  const findings = (...names) => names.map((name) => findingsOf(sites[name]))

  test("a name that does not resolve goes unnoticed in a body that never reads the property that leads to it", () => {
    expect([sites.readsOwner.reason, sites.readsSize.proof]).toEqual(["unresolved", "declared"])
  })

  test("where only data-last overloads are declared, the body is held to what they amount to", () => {
    expect(findings("rightLast")).toEqual([["missing-overload:warning"]])
    expect([sites.rightLast.status, sites.wrongLast.reason]).toEqual(["rewritten", "impl-mismatch"])
  })

  test("of a body from another scope, only the signature is known", () => {
    expect(findings("withLocal", "withImported")).toEqual([["impl-unproven:warning"], ["impl-mismatch:error"]])
  })

  test("an example call is made only for a style that has a single overload", () => {
    expect(findings("oneOverload", "twoOverloads")).toEqual([["impl-mismatch:error"], []])
  })

  test("a site gets a warning if only its parameters have computed types", () => {
    expect(findings("computedParameter")).toEqual([["impl-unproven:warning"]])
  })

  test("a type parameter that the first call has only in a condition is a choice", () => {
    expect(findings("inCondition", "conditional0", "conditional1")).toEqual([[], [], []])
  })

  test("a body that was not checked for its arity is not said to lack annotations", () => {
    expect(sites.silenced.findings.find(({ rule }) => rule === "impl-unproven").message).toBe(
      "The body of `silenced` cannot be checked, as it takes another number of arguments than the arity, 3. Make the two agree."
    )
  })

  test("a wrong arity is always an error, and its fix is always unsafe", () => {
    for (const name of ["tooLow", "tooHigh", "optional"]) {
      const found = sites[name].findings.filter(({ rule }) => rule === "arity-mismatch")
      expect(found).toMatchObject([{ severity: "error", fix: { safety: "unsafe" } }])
    }
  })

  test("a parameter is corrected only where the data-last overload and the body agree on it", () => {
    const fixes = (name) => sites[name].findings.filter(({ rule }) => rule === "impl-mismatch").map(({ fix }) => !!fix)
    expect([fixes("agreed"), fixes("bodyAlone")]).toEqual([[true], [false]])
  })

  test("a copy whose result only refines the site's is no error", () => {
    expect(findings("words")).toEqual([["redeclaration-mismatch:warning"]])
  })

  test("a lost error is only a warning in a type that gives the same to yield* without it", () => {
    expect(findings("lateTask", "lateJob")).toEqual([["impl-unproven:warning"], ["impl-mismatch:error"]])
  })

  test("a syntax error goes unreported in a file that never mentions dual", () => {
    expect(report.errors).toEqual([])
  })
})

describe("a run on some files", () => {
  const copy = (from, name) =>
    `import * as internal from "./${from}.js"\n` +
    `export const ${name}: ${overloads("self: number", "by: number", "string")} = internal.${name}\n`
  const app = project({
    "src/names.ts": `export { dual as twoWay } from "effect/Function"\n`,
    "src/counted.ts": `import { twoWay } from "./names.js"\n${site("counted").replace("dual", "twoWay")}`,
    "src/tested.ts": `import { twoWay } from "./names.js"\n${
      site("tested").replace("dual(2", "twoWay((args) => args.length > 1")
    }`,
    "src/untyped.ts": `import { twoWay } from "./names.js"
export const untyped = twoWay(2, (self: number, by: number) => self + by)\n`,
    "src/sites.ts": importDual + migratedSite("direct") + migratedSite("behindBarrel"),
    "src/barrel.ts": `export * from "./sites.js"\n`,
    "src/direct.ts": copy("sites", "direct"),
    "src/indirect.ts": copy("barrel", "behindBarrel")
  })
  let some, all
  beforeAll(async () => {
    const paths = ["counted", "tested", "untyped", "sites"].map((name) => `src/${name}.ts`)
    some = byName((await migrate({ cwd: app.cwd, dryRun: true, paths })).sites)
    all = byName((await migrate({ cwd: app.cwd, dryRun: true })).sites)
  })

  test("finds a call under a name from outside the run only in its usual shape", () => {
    const found = (sites) => ["counted", "tested", "untyped"].filter((name) => name in sites)
    expect([found(some), found(all)]).toEqual([["counted", "tested"], ["counted", "tested", "untyped"]])
  })

  test("finds a copy outside the run, also behind a barrel", () => {
    const faulty = (sites) => ["direct", "behindBarrel"].filter((name) => sites[name].findings.length > 0)
    expect([faulty(some), faulty(all)]).toEqual([["direct", "behindBarrel"], ["direct", "behindBarrel"]])
  })
})

test("tsc never checks a body against its overloads, nor notices after a rewrite when only they change", () => {
  const app = project({
    "src/before.ts": importDual + wrongSite(),
    "src/body.ts": migrated.replace("self + by", "`${self + by}`"),
    "src/overloads.ts": migrated.replace("=> number\n", "=> string\n").replace("): number\n", "): string\n")
  })
  expect(new Set(app.tsc().map((error) => error.split(" ")[0]))).toEqual(new Set(["src/body.ts"]))
  expect(app.run(["--check", "src/overloads.ts"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("error impl-mismatch")
  })
})

test("a fix tries calls with explicit type arguments only where the repository has them", async () => {
  const drop = (name) =>
    declare(name, overloads("self: A[]", "n: number", "A[]", "<A>"), "<A>(self: A[], n: number) => self.slice(n)")
  const app = project({
    "src/a.ts": importDual + drop("unused") + drop("used"),
    "src/b.ts": `import { used } from "./a.js"\nexport const rest = used<string>(1)(["a"])\n`
  })
  expect((await migrate({ cwd: app.cwd, dryRun: true })).sites).toMatchObject([
    { findings: [{ fix: { safety: "safe" } }] },
    { findings: [{ fix: { safety: "unsafe", callers: [{ file: "src/b.ts" }] } }] }
  ])
})

test("a run gives up on sites whose fixes bring out new findings in each other without end, and says so", async () => {
  const type = overloads("self: number", "n: number", "Effect.Effect<number, 0>")
  // `ping` fails with each number that `pong` does, and with the next one.
  const app = project({
    "src/a.ts": `${importDual}import type * as Effect from "effect/Effect"
type Next<N, Seen extends 1[] = []> = N extends Seen["length"] ? [...Seen, 1]["length"] : Next<N, [...Seen, 1]>
declare const next: <E>(self: Effect.Effect<number, E>) => Effect.Effect<number, E | Next<E>>\n` +
      declare("ping", type, "(self: number, n: number) => next(pong(self, n))") +
      declare("pong", type, "(self: number, n: number) => ping(self, n)")
  })
  const { sites } = await migrate({ cwd: app.cwd, dryRun: true, fix: true, unsafeFixes: true })
  expect(sites.flatMap(({ findings }) => findings.map(({ left }) => left))).toContain(
    "The fixes keep bringing out new findings."
  )
})

describe("--make-dual", () => {
  const greet = (name) => `export const ${name} = (self: number, unit = "m") => self + unit\n`
  const app = project({
    "package/tsconfig.json": { extends: "../tsconfig.json", include: ["."] },
    "package/a.ts": ["watchedInside", "watchedOutside", "anyUnnoticed", "anyNoticed"].map(greet).join(""),
    "package/inside.ts": `import { anyNoticed, anyUnnoticed, watchedInside } from "./a.js"
declare const data: any
export const count = watchedInside.length
export const unnoticed = anyUnnoticed(data)
export const noticed: string = anyNoticed(data)\n`,
    "src/outside.ts": `import { watchedOutside } from "../package/a.js"\nexport const count = watchedOutside.length\n`
  })
  let conversions
  beforeAll(async () => {
    app.git("init", "package")
    conversions = byName((await migrate({ cwd: app.path("package"), dryRun: true, makeDual: true })).conversions)
  })

  test("searches only the repository for code that could notice", () => {
    expect([conversions.watchedInside.status, conversions.watchedOutside.status]).toEqual(["skipped", "converted"])
  })

  test("finds a call whose data is any only where that causes an error", () => {
    expect([conversions.anyNoticed.status, conversions.anyUnnoticed.status]).toEqual(["skipped", "converted"])
  })
})

test.runIf(process.platform === "linux")("progress and colour appear only on a terminal", () => {
  const app = project({ "src/a.ts": importDual + wrongSite() })
  const env = { ...process.env, TERM: "xterm", NO_COLOR: undefined }
  const shown = (output) => ({ progress: output.includes("\x1b[K"), colour: output.includes("\x1b[31m") })
  const onTerminal = (variables) =>
    app.exec("script", ["-qec", `"${process.execPath}" "${bin}" --check`, "/dev/null"], {
      env: { ...env, ...variables }
    }).stdout
  expect(shown(onTerminal())).toEqual({ progress: true, colour: true })
  expect(shown(onTerminal({ NO_COLOR: "1" }))).toEqual({ progress: true, colour: false })
  const { stderr, stdout } = app.run(["--check"], { env })
  expect(stdout).toContain("error impl-mismatch")
  expect(stdout + stderr).not.toContain("\x1b")
})

test("while a safe fix is open in a file, the linter's rewrites are only suggestions", () => {
  const app = project({
    "src/alone.ts": plain,
    "src/open.ts": plain + declare("times", "(self: string, n: number) => string", repeat),
    ".oxlintrc.json": {
      jsPlugins: [join(repository, "dist/eslint.js")],
      rules: { "dual-codemod/pending-rewrite": "error", "dual-codemod/missing-overload": "warn" }
    }
  })
  app.exec(process.execPath, [installed("oxlint/bin/oxlint"), "--fix", "src"])
  expect(app.read("src/alone.ts")).toBe(migrated)
  expect(app.read("src/open.ts")).toContain(plain)
  expect(app.read("src/open.ts")).toContain("(self: string) => string")
})

test("of the VS Code tasks, only the check has a matcher", () => {
  const { tasks } = JSON.parse(codeBlocks(page("docs/editors.md"), "json")[0])
  expect(tasks.map(({ problemMatcher }) => problemMatcher?.length > 0)).toEqual(
    tasks.map(({ args }) => args.includes("--check"))
  )
})
