import { expect, test } from "vitest"
import { compared, findingsOf } from "../support/expectations.js"
import { migrate } from "../support/migrate.js"
import { compilerOptions, fixture, project, sampledFamilies } from "../support/project.js"

const files = fixture("findings")

test.each(sampledFamilies)("each site gets the findings that the fixture states: %s", async (_, toolchain) => {
  const app = project(files, toolchain)
  expect(app.tsc()).toEqual([])
  const [actual, wanted] = compared(files, await migrate({ cwd: app.cwd, dryRun: true }), findingsOf)
  expect(actual).toEqual(wanted)
})

test("a drifted copy is reported where it stands, also when only the site's file is asked for", async () => {
  const { sites } = await migrate({ cwd: project(files).cwd, paths: ["src/internal.ts"], dryRun: true })
  expect(sites[0]).toMatchObject({
    file: "src/internal.ts",
    name: "setLeft",
    findings: [{ file: "src/public.ts", line: 3, column: 14 }]
  })
})

test.each(sampledFamilies)("a project that is not strict gets no false error: %s", async (_, toolchain) => {
  const text = `import { dual } from "effect/Function"
    export const pad: { (to?: Date): (self: string) => string; (self: string, to?: Date): string } =
      dual((args) => typeof args[0] === "string", (self) => self)
    export const day: { (n?: number): (self: Date) => Date; (self: Date, n?: number): Date } =
      dual((args) => args[0] instanceof Date, (self) => self)
    export const keep: {
      <A, B extends A>(test: (a: A) => a is B): (self: Array<A>) => Array<B>
      <A>(test: (a: A) => boolean): (self: Array<A>) => Array<A>
      <A>(self: Array<A>, test: (a: A) => boolean): Array<A>
    } = dual(2, (self, test) => self.filter(test))`
  const app = project(
    { "src/a.ts": text, "tsconfig.json": { compilerOptions: { ...compilerOptions, strict: false } } },
    toolchain
  )
  expect((await migrate({ cwd: app.cwd })).sites.map(findingsOf)).toEqual([[], [], []])
})
