import fc from "fast-check"
import { describe, expect, test } from "vitest"
import { commentsIn, emitted } from "../support/emit.js"
import { migrate } from "../support/migrate.js"
import { families, importDual, project } from "../support/project.js"
import { inBatch } from "../support/properties.js"

const one = fc.constantFrom

/** Each gives the data-last and the data-first overload of `<A, B>(self: Array<A>, or: B, n: number) => A | B`. */
const faults = {
  none: {},
  misplaced: { outer: ["A", "B"], inner: [] },
  "last loses": { last: "A" },
  "first loses": { first: "A" },
  "both lose": { last: "A", first: "A" },
  swapped: { parameters: ["n: number", "or: B"] },
  "no last": { only: "first" },
  "no first": { only: "last" }
}

const site = fc.record({
  fault: one(...Object.keys(faults)),
  gap: one("", "\n    ", " /* why */ ", " // why\n    "),
  docs: one("", "/** Does it. */\n  "),
  isSilenced: fc.integer({ min: 0, max: 7 }).map((roll) => roll === 0),
  hasCopy: fc.boolean(),
  hasCaller: fc.boolean()
})

const typeOf = ({ docs, fault, gap }) => {
  const { first = "A | B", inner = ["A"], last = "A | B", only, outer = ["B"], parameters = ["or: B", "n: number"] } =
    faults[fault]
  const list = (items) => items.length > 0 ? `<${items.join(`,${gap || " "}`)}>` : ""
  const overloads = {
    last: `${docs}${list(outer)}(${parameters.join(`,${gap || " "}`)}): ${list(inner)}(self: Array<A>) => ${last}`,
    first: `${docs}<A, B>(self: Array<A>, or: B, n: number): ${first}`
  }
  return `{\n  ${(only ? [overloads[only]] : Object.values(overloads)).join("\n  ")}\n}`
}

const source = fc.record({ sites: fc.array(site, { minLength: 1, maxLength: 3 }), lineEnd: one("\n", "\r\n") })

const filesOf = (modules) => Object.fromEntries(modules.flatMap(({ lineEnd, sites }, module) => {
  const each = (code) => sites.map((one, index) => code(one, `s${module}x${index}`)).join("").replaceAll("\n", lineEnd)
  const comment = "// dual-codemod-ignore misplaced-type-parameter overload-mismatch impl-mismatch missing-overload\n"
  return [
    [
      `src/site${module}.ts`,
      importDual.replaceAll("\n", lineEnd) +
      each((one, name) =>
        `${one.isSilenced ? comment : ""}export const ${name}: ${
          typeOf(one)
        } = dual(3, <A, B>(self: Array<A>, or: B, n: number): A | B => self.at(n) ?? or)\n`
      )
    ],
    [
      `src/user${module}.ts`,
      `import * as internal from "./site${module}.js"${lineEnd}export { internal }${lineEnd}` +
      each((one, name) =>
        (one.hasCopy ? `export const ${name}: ${typeOf(one)} = internal.${name}\n` : "") +
        (one.hasCaller && one.fault === "first loses"
          ? `export const use${name}: string = internal.${name}(["a"], 0, 0)\n`
          : "")
      )
    ]
  ]
}))

describe.each(families)("generated faults: %s", (_, toolchain) => {
  const expectOfAll = inBatch(source, 30, async (modules) => {
    const files = filesOf(modules)
    const sites = new Map(
      modules.flatMap((each, module) => each.sites.map((one, index) => [`s${module}x${index}`, one]))
    )
    const app = project({ ...files, "dual-codemod.json": { rules: { "unused-ignore": "off" } } }, toolchain)
    return { app, files, sites, report: await migrate({ cwd: app.cwd, fix: true }) }
  })

  test("each fault is fixed, unless it is silenced, both overloads have it, or a caller relies on it", () =>
    expectOfAll(({ report, sites }) => {
      for (const { findings, fixed, name } of report.sites) {
        const { fault, hasCaller, isSilenced } = sites.get(name)
        const isUnsafe = (fault === "both lose" || hasCaller && fault === "first loses") && !isSilenced
        expect([name, fault, fixed.length > 0, findings.flatMap(({ fix }) => fix?.safety ?? [])])
          .toEqual([name, fault, fault !== "none" && !isSilenced && !isUnsafe, isUnsafe ? ["unsafe"] : []])
        expect([name, findings.length > 0]).toEqual([name, isUnsafe])
      }
      expect(report.sites).toHaveLength(sites.size)
    }))

  test("all still compiles, to the same JavaScript, with the same comments and line ends", () =>
    expectOfAll(({ app, files }) => {
      expect(app.tsc()).toEqual([])
      for (const [file, text] of Object.entries(files)) {
        const after = app.read(file)
        expect(emitted(file, after)).toBe(emitted(file, text))
        expect(commentsIn(after).sort()).toEqual(commentsIn(text).sort())
        expect(new Set(after.match(/\r?\n/g))).toEqual(new Set(text.match(/\r?\n/g)))
      }
    }))

  test("a second run changes nothing", () => expectOfAll(async ({ app }) => {
    expect((await migrate({ cwd: app.cwd, fix: true })).files).toEqual([])
  }))
})
