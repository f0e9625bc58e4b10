import { beforeAll, describe, expect, test } from "vitest"
import { compared, findingsOf } from "../support/expectations.js"
import { migrate } from "../support/migrate.js"
import { everyToolchain, families, fixture, importDual, project } from "../support/project.js"

const files = fixture("differences")

const findingsIn = async (text, toolchain) => {
  const { errors, sites } = await migrate({ cwd: project({ "src/a.ts": text }, toolchain).cwd, dryRun: true })
  expect(errors).toEqual([])
  return sites.flatMap(({ findings }) => findings)
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

describe.each(everyToolchain.slice(1, -1))("%s", (_, toolchain) => {
  let app, report
  beforeAll(async () => {
    app = project(files, toolchain)
    report = await migrate({ cwd: app.cwd })
  })

  test("each site gets the findings that the fixture states", () => {
    const [actual, wanted] = compared(files, report, findingsOf)
    expect(actual).toEqual(wanted)
  })

  test("a migration keeps an annotation that is the only evidence, and every finding", async () => {
    expect(app.read("src/annotations.ts")).toContain("target: string) => `[")
    expect((await migrate({ cwd: app.cwd })).sites.map(findingsOf)).toEqual(report.sites.map(findingsOf))
  })
})

describe.each(families)("%s", (_, toolchain) => {
  const tree = (name, leaf) =>
    [
      `export type ${name} = ${name}Leaf | ${times(12, (index) => `${name}${index}`).join(" | ")}`,
      `export interface ${name}Leaf { readonly kind: "leaf"; readonly value: ${leaf} }`,
      ...times(
        12,
        (index) =>
          `export interface ${name}${index} { readonly kind: "n${index}"; readonly left: ${name}; readonly right: ${name} }`
      )
    ].join("\n")

  test("two recursive trees that differ in one leaf are told apart", async () => {
    const site = `export const convert: {
      (depth: number): (self: Parsed) => Checked
      (self: Parsed, depth: number): Checked
    } = dual(2, (self: Parsed, _depth: number) => self)`
    const text = [importDual, tree("Parsed", "string"), tree("Checked", "number"), site].join("\n")
    expect(await findingsIn(text, toolchain)).toMatchObject([{ rule: "impl-mismatch", severity: "error" }])
  })

  test("a predicate with 24 `if`s is followed to its end", async () => {
    const site = (last) => `${importDual}export const repeat: {
        (count: number): (self: string) => string
        (self: string, count: number): string
      } = dual((args) => {
        ${times(24, (index) => `if (args.length > ${index + 2}) { if (args[${index + 2}]) return true }`).join("\n")}
        return typeof args[0] === "${last}"
      }, (self: string, count: number) => self.repeat(count))`
    expect(await findingsIn(site("string"), toolchain)).toEqual([])
    expect(await findingsIn(site("number"), toolchain)).toMatchObject([{
      rule: "predicate-mismatch",
      severity: "error"
    }])
  })

  test("a predicate with too many combinations of argument types says that it was not checked", async () => {
    const parameters = times(9, (index) => `a${index}: string | number | boolean`).join(", ")
    const tests = times(10, (index) => `typeof args[${index}] !== "symbol"`).join(" && ")
    const text = `${importDual}export const wide: {
      (${parameters}): (self: Date) => number
      (self: Date, ${parameters}): number
    } = dual((args) => args.length === 10 && ${tests}, (self: Date, ${parameters}) => +self)`
    expect(await findingsIn(text, toolchain)).toMatchObject([
      { severity: "warning", message: expect.stringContaining("was not checked") }
    ])
  })

  test("types that are too large to compare give a warning that says so", async () => {
    const wide = (name, type) =>
      `export type ${name} = { ${name === "Loose" ? "readonly extra: true;" : ""} ${
        times(5_200, (index) => `readonly p${index}: ${type(index)}`).join("; ")
      } }`
    const site = `export const narrow: {
      (depth: number): (self: Loose) => Exact
      (self: Loose, depth: number): Exact
    } = dual(2, (self: Loose, _depth: number) => self)`
    const text = [importDual, wide("Loose", () => "number"), wide("Exact", (index) => index), site].join("\n")
    expect(await findingsIn(text, toolchain)).toMatchObject([
      { rule: "impl-unproven", severity: "warning", message: expect.stringContaining("too large") }
    ])
  })
})

test("a type that would be printed with millions of parts is shortened in a message, and never written", async () => {
  const consts = times(24, (index) => `const c${index + 1} = { a: c${index}, b: c${index} }`).join("\n")
  const giving = (
    name,
    result
  ) => `export const ${name}: { (n: number): (self: number) => ${result}; (self: number, n: number): ${result} } =
      dual(2, (self: number, n: number) => ({ big: c24, n: self + n }))\n`
  const app = project({
    "src/a.ts": `${importDual}const c0 = { n: 1 }\n${consts}\n${giving("right", "{ n: number }")}${
      giving("wrong", "string")
    }`
  })
  const { sites: [right, wrong] } = await migrate({ cwd: app.cwd })
  expect([right.status, right.findings, findingsOf(wrong)]).toEqual(["rewritten", [], ["impl-mismatch:error"]])
  expect(wrong.findings[0].message.length).toBeLessThan(300)
  expect(app.read("src/a.ts").length).toBeLessThan(2_000)
})

test("a library's own `dual` is held only to the limits that its code has", async () => {
  const own =
    `export const dual: <Last extends Function, First extends Function>(arity: number, body: First) => Last & First =
    (arity: number, body: any): any => function(this: unknown, ...args: Array<unknown>) {
      return args.length >= arity ? body.apply(this, args) : (self: unknown) => body.call(this, self, ...args)
    }\n`
  const site = `export const pad: {
    (width: number): (self: string) => string
    (self: string, width: number, filler?: string): string
  } = dual(2, (self: string, width: number, filler?: string) => self.padEnd(width, filler))\n`
  const { cwd } = project({
    "src/dual.ts": own,
    "src/effects.ts": importDual + site,
    "src/own.ts": `import { dual } from "./dual.js"\n${site}`
  })
  const { sites } = await migrate({ cwd, dryRun: true })
  expect(sites.map((each) => findingsOf(each).includes("arity-mismatch:error"))).toEqual([true, false])
})
