import { beforeAll, describe, expect, test } from "vitest"
import { npm, tarball } from "../support/packed.js"
import { compilerOptions, fixture, importDual, migrated, plain, project, wrongSite } from "../support/project.js"

// The compilers that Effect's users run, from the npm registry, and patched by Effect's own tools.

const withPackages = (files, ...packages) => {
  const app = project(files, {})
  expect(npm(app, "install", tarball, ...packages).status).toBe(0)
  const report = (...flags) => JSON.parse(app.exec("npx", ["dual-codemod", "--format", "json", ...flags]).stdout)
  return { ...app, report }
}

const importEffect = `import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"\n${importDual}`

const sources = {
  ...fixture("findings"),
  "src/copy.ts": `${importEffect}const closing = dual<
  (n: number) => <A>(self: Effect.Effect<A>) => Effect.Effect<A, never, Scope.Scope>,
  <A>(self: Effect.Effect<A>, n: number) => Effect.Effect<A, never, Scope.Scope>
>(2, (self) => Effect.andThen(Effect.scope, self))

export const losesScope: {
  (n: number): <A>(self: Effect.Effect<A>) => Effect.Effect<A>
  <A>(self: Effect.Effect<A>, n: number): Effect.Effect<A>
} = closing\n`,
  "src/dates.ts": `${importDual}export const stamps: {
  (n: number): (self: Array<number>) => [number, ...Array<number>]
  (self: Array<number>, n: number): [number, ...Array<number>]
} = dual(2, (self: Array<number>, n: number) => [Date.now() + n].concat(self))\n`
}

/** Its cast is unsafe only once `self` has a type. */
const casting = `${importEffect}export const certain: {
  (n: number): (self: Effect.Effect<number, string, Scope.Scope>) => Effect.Effect<number>
  (self: Effect.Effect<number, string, Scope.Scope>, n: number): Effect.Effect<number>
} = dual(2, (self, _n) => self as Effect.Effect<number>)\n`

describe.each([
  ["effect-language-service", "@effect/language-service", "typescript@5.9", "effect@3"],
  ["effect-tsgo", "@effect/tsgo@0.67.5", "typescript@7.0.2", "effect@4"],
  ["effect-tsgo", "@effect/tsgo@0.67.5", "typescript@7.1.0-beta", "effect@4"]
])("%s (%s), patching %s", (patcher, ...packages) => {
  let app, unpatched
  beforeAll(() => {
    const diagnosticSeverity = { globalDate: "error", unsafeEffectTypeAssertion: "error", aRetiredRule: "error" }
    const plugins = [{ name: "@effect/language-service", diagnosticSeverity }]
    app = withPackages(
      { ...sources, "tsconfig.json": { compilerOptions: { ...compilerOptions, plugins } } },
      ...packages
    )
    unpatched = app.report("--dry-run")
    app.exec("npx", [patcher, "patch"])
  })

  test("gives the report of the plain compiler", () => {
    expect(app.exec("npx", ["tsc", "--noEmit"]).stdout).toContain("globalDate")
    const severitiesAt = (name) =>
      unpatched.sites.find((site) => site.name === name).findings.map((each) => each.severity)
    expect(["closing", "stamps"].map(severitiesAt)).toEqual([["error"], ["warning"]])
    expect(app.report("--dry-run")).toEqual(unpatched)
  })

  test("gets no new error from a rewrite", () => {
    app.write("src/cast.ts", casting)
    const [site] = app.report("src/cast.ts").sites
    expect(site).toMatchObject({
      reason: "does-not-compile",
      findings: [{ detail: expect.stringContaining("unsafeEffectTypeAssertion") }]
    })
    expect(app.read("src/cast.ts")).toBe(casting)
  })
})

test.each([
  ["7 beside 6", ["typescript@npm:@typescript/typescript6", "@typescript/native@npm:typescript@7.1"], "es2026"],
  ["only the preview", ["@typescript/native-preview"], "es2022"]
])("with %s, TypeScript 7 is used", (_, packages, target) => {
  const tsconfig = { compilerOptions: { ...compilerOptions, target } }
  const app = withPackages({ "src/a.ts": plain, "tsconfig.json": tsconfig }, "effect@4", ...packages)
  expect(app.report()).toMatchObject({ errors: [], projects: [{ typescript: expect.stringMatching(/^7\./) }] })
  expect(app.read("src/a.ts")).toBe(migrated)
})

test.each(["5.0", "5.2"])("with TypeScript %s, projects are only audited, and the run says why once", (version) => {
  const losing = `${importDual}export const find: {
    (n: number): (self: Array<string>) => string
    (self: Array<string>, n: number): string
  } = dual(2, (self: Array<string>, n: number) => self.find((word) => word.length > n))`
  const files = {
    "src/a.ts": plain + wrongSite(),
    "src/b.ts": losing,
    "loose/tsconfig.json": { compilerOptions: { ...compilerOptions, strict: undefined } },
    "loose/b.ts": losing
  }
  const app = withPackages(files, "effect@3", `typescript@${version}`)
  const run = (...args) => app.exec("npx", ["dual-codemod", ...args])
  const before = app.snapshot()
  const { status, stdout } = run("--fix", "--unsafe-fixes")
  expect(status).toBe(0)
  expect(stdout.match(/^\S+(?=:\d+:\d+: error impl-mismatch)/gm)).toEqual(["src/a.ts", "src/b.ts"])
  expect(stdout.match(/rejects the rewrite/g)).toHaveLength(1)
  expect(stdout).toContain("2 old-compiler")
  expect(app.snapshot()).toEqual(before)
  expect(["src", "loose"].map((folder) => run("--check", folder).status)).toEqual([1, 0])
})

test("@effect/tsgo, which demands a data-last overload, accepts each one that mirrors its function", () => {
  const plugins = [{ name: "@effect/language-service", diagnosticSeverity: { missingPipeableSignature: "error" } }]
  const { "src/converted.ts": converted, "src/errors.ts": errors } = fixture("make-dual")
  const app = withPackages(
    {
      "src/converted.ts": converted,
      "src/errors.ts": errors,
      "tsconfig.json": { compilerOptions: { ...compilerOptions, plugins } }
    },
    "@effect/tsgo@0.67.5",
    "typescript@7.0.2",
    "effect@4"
  )
  app.exec("npx", ["effect-tsgo", "patch"])
  expect(app.exec("npx", ["tsc", "--noEmit"]).stdout).toContain("missingPipeableSignature")
  expect(app.report("--make-dual").conversions.filter(({ reason }) => reason)).toEqual([])
  const left = app.exec("npx", ["tsc", "--noEmit"]).stdout.trim().split("\n")
  // Two are under an ignore comment. The other two get a data-last overload that takes more, as docs/make-dual.md says.
  expect(left.map((line) => /function `(\w+)` has no pipeable overload/.exec(line)?.[1]))
    .toEqual(["field", "keptPlain", "alsoPlain", "after"])
})
