import { expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { importDual, project } from "../support/project.js"

// A fix lists the callers that it would break, however they are spelled, also where it is only offered.

const drop = `export const drop: {
  <A>(n: number): (self: ReadonlyArray<A>) => Array<A>
  <A>(self: ReadonlyArray<A>, n: number): Array<A>
} = dual(2, <A>(self: ReadonlyArray<A>, n: number) => self.slice(n))\n`

const offeredWith = async (use, barrel = `export * from "./a.js"`) => {
  const { cwd } = project({
    "src/a.ts": importDual + drop,
    "src/barrel.ts": barrel,
    "src/user.ts": `import * as List from "./barrel.js"\n${use}\n`
  })
  const { callers, safety } = (await migrate({ cwd, dryRun: true })).sites[0].findings[0].fix
  return [safety, ...callers.map(({ file }) => file)]
}

test("a plain call leaves the fix safe", async () => {
  expect(await offeredWith(`export const rest = List.drop(1)(["a"])`)).toEqual(["safe"])
})

test.each([
  "export const rest = List.drop<string>(1)",
  "export const rest = List.drop /* words */<string>(1)",
  "export const rest = (List.drop)<string>(1)",
  "const skip = List.drop\nexport const rest = skip<string>(1)",
  "const skip = (List.drop)\nexport const rest = skip<string>(1)",
  "const skip = /* the same */ List.drop\nexport const rest = skip<string>(1)",
  "const skip = // The same.\n  List.drop\nexport const rest = skip<string>(1)",
  "const skip = List.drop\n\nexport const rest = skip<string>(1)\nexport const other = List.drop(1)",
  "const { drop: skip } = List\nexport const rest = skip<string>(1)",
  "const all = { skip: List.drop }\nexport const rest = all.skip<string>(1)"
])("the caller in %j is listed", async (use) => {
  expect(await offeredWith(use)).toEqual(["unsafe", "src/user.ts"])
})

test("so is one behind a barrel with a comment", async () => {
  expect(await offeredWith("export const rest = List.drop<string>(1)", `export /* all */ * from "./a.js"`))
    .toEqual(["unsafe", "src/user.ts"])
})
