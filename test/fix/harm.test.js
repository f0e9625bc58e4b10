import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { compilerOptions, families, importDual, project } from "../support/project.js"

// What a fix has to mend beside its fault, and the harm that no compiler would show.

describe.each(families)("%s", (_, toolchain) => {
  const fixOf = async (code) => {
    const { cwd } = project({ "src/a.ts": importDual + code }, toolchain)
    return (await migrate({ cwd, dryRun: true })).sites[0].findings[0].fix
  }

  test.each([
    [`import type * as Scope from "effect/Scope"\n`, "Scope.Scope", ""],
    [`import type { Scope } from "effect/Scope"\n`, "Scope", ""],
    [
      `import { make, type Scope } from "effect/Scope"\nexport { make }\n`,
      "Scope",
      `import { make } from "effect/Scope"\nexport { make }\n`
    ],
    [`import { type Scope } from "effect/Scope"\n`, "Scope", `import "effect/Scope"\n`, { verbatimModuleSyntax: true }]
  ])("a fix removes the import whose last use it takes: %s", async (before, scope, after, options) => {
    const module = (
      imports,
      needs
    ) => `import * as Effect from "effect/Effect"\n${imports}${importDual}export const logged: {
  (name: string): <A, E, R>(self: Effect.Effect<A, E, R>) => Effect.Effect<A, E, ${needs}>
  <A, E, R>(self: Effect.Effect<A, E, R>, name: string): Effect.Effect<A, E, ${needs}>
} = dual(2, <A, E, R>(self: Effect.Effect<A, E, R>, name: string) => Effect.tap(self, () => Effect.logDebug(name)))\n`
    const app = project({
      "tsconfig.json": { compilerOptions: { ...compilerOptions, ...options }, include: ["src"] },
      "src/a.ts": module(before, `Exclude<R, ${scope}>`)
    }, toolchain)
    const { findings } = await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true, rewrite: false })
    expect([app.read("src/a.ts"), findings]).toEqual([module(after, "R"), []])
  })

  test("a fix that only swaps two names is unsafe", async () => {
    expect(
      await fixOf(`export const swap = dual<
  (to: string, from: string) => (self: string) => string,
  (self: string, from: string, to: string) => string
>(3, (self, from, to) => self.replace(from, to))\n`)
    ).toMatchObject({ safety: "unsafe", reason: expect.stringContaining("the old names") })
  })

  test("a fix that would widen a literal before the data is there is unsafe", async () => {
    expect(
      await fixOf(`export interface Machine<S> { readonly step: (state: S) => S }
export const replay: {
  (start: unknown, n: number): <S>(self: Machine<S>) => S
  <S>(self: Machine<S>, start: S, n: number): S
} = dual(3, <S>(self: Machine<S>, start: S, n: number): S => n > 0 ? self.step(start) : start)\n`)
    ).toMatchObject({ safety: "unsafe", reason: expect.stringContaining("right today") })
  })

  test("the labels of a tuple move with their types", async () => {
    const right = "[passed: Array<B>, failed: Array<E>]"
    const module = (last) => `${importDual}export const split: {
  <E>(errors: Array<E>): <B>(self: Array<B>) => ${last}
  <B, E>(self: Array<B>, errors: Array<E>): ${right}
} = dual(2, <B, E>(self: Array<B>, errors: Array<E>): ${right} => [self, errors])\n`
    const app = project({ "src/a.ts": module("[failed: Array<E>, passed: Array<B>]") }, toolchain)
    await migrate({ cwd: app.cwd, fix: true, unsafeFixes: true, rewrite: false })
    expect(app.read("src/a.ts")).toBe(module(right))
  })
})
