import { applyPatch } from "diff"
import fc from "fast-check"
import { describe, expect, test } from "vitest"
import { hunks } from "../../src/report/hunks.ts"
import { applyEdits, composeEdits, positionsAfter, touchesAny } from "../../src/text/edit.ts"
import { decode, encode } from "../../src/text/encoding.ts"
import { commentsIn, emitted } from "../support/emit.js"
import { migrate } from "../support/migrate.js"
import { families, project } from "../support/project.js"
import { inBatch, seeded } from "../support/properties.js"

const one = fc.constantFrom

const shapes = [
  { generics: "", self: "number", that: "number", result: "number", value: "self + that" },
  {
    generics: "<A>",
    self: "ReadonlyArray<A>",
    that: "(item: A, index: number) => boolean",
    result: "Array<A>",
    value: "self.filter(that)"
  },
  {
    generics: "",
    self: "string",
    that: "{\n  readonly times: number // how often\n  readonly glue?: 'é' | ' // '\n}",
    result: "string",
    value: "`${self}\n  x`.repeat(that.times)"
  },
  {
    generics: "<AVeryLongTypeParameter>",
    self: "ReadonlyMap<string, AVeryLongTypeParameter>",
    that: "string",
    result: "AVeryLongTypeParameter | undefined",
    value: "self\n  .get(that)"
  }
]

const site = fc.record({
  shape: one(...shapes),
  position: one("const", "unannotated", "static", "factory", "cast"),
  body: one("arrow", "hanging", "block", "function"),
  annotations: one("all", "parameters", "none"),
  gap: one("", "\n  ", " /* why */ ", " // why\n  "),
  isWrong: fc.integer({ min: 0, max: 5 }).map((roll) => roll === 0)
})

const siteText = (
  { annotations, body, gap, isWrong, position, shape: { generics, result, self, that, value } },
  name
) => {
  const type =
    `{\n  ${generics}(that: ${that}): (self: ${self}) => ${result}\n  ${generics}(self: ${self}, that: ${that}): ${result}\n}`
  const isBare = annotations === "none" && position !== "unannotated"
  const head = isBare
    ? "(self, that)"
    : `${generics}(self: ${self},${gap || " "}that: ${that})${annotations === "all" ? `: ${result}` : ""}`
  const code = isWrong ? "(self: symbol, that: symbol) => [self, that]" : {
    arrow: `${head} => ${value}`,
    hanging: `${head} =>\n  ${value}`,
    block: `${head} => {\n  // within\n  return ${value}\n}`,
    function: `function${head} {\n  return ${value}\n}`
  }[body]
  const call = `dual(${gap}2,${gap || " "}${code}${gap.trimEnd() === "" ? gap : ""})`
  return {
    const: `export const ${name}: ${type} = ${call}`,
    unannotated: `export const ${name} = ${call}`,
    static: `export class ${name} {\n  static readonly f: ${type} = ${call}\n}`,
    factory: `export const ${name} = (): ${type} => ${call}`,
    cast: `export const ${name} = ${call} as ${type}`
  }[position]
}

const file = fc.record({
  sites: fc.array(site, { minLength: 1, maxLength: 4 }),
  lineEnd: one("\n", "\r\n"),
  indent: one("  ", "    ", "\t"),
  semicolon: one("", ";"),
  encoding: one(...["utf-16le", "utf-16be", "utf-8"].map((charset) => ({ charset, bom: true })), {
    charset: "utf-8",
    bom: false
  })
}).map(({ encoding, indent, lineEnd, semicolon, sites }) => {
  const bystander = (index) => `export   const  bystander${index} =  "😀"${semicolon}`
  const text = [
    `import { dual } from "effect/Function"${semicolon}`,
    ...sites.flatMap((each, index) => [bystander(index), siteText(each, `s${index}`) + semicolon]),
    ""
  ]
    .join("\n").replace(/^ {2}/gm, indent).replaceAll("\n", lineEnd)
  return { sites, lineEnd, text, encoding }
})

describe.each(families)("generated sites: %s", (_, toolchain) => {
  const expectOfAll = inBatch(file, 120, async (generated) => {
    const files = generated.map((each, index) => ({ ...each, name: `src/f${index}.ts` }))
    const fresh = () => project(Object.fromEntries(files.map((each) => [each.name, encode(each)])), toolchain)
    const app = fresh()
    return { app, files, fresh, after: ({ name }) => decode(app.bytes(name)), report: await migrate({ cwd: app.cwd }) }
  })

  test("1. the JavaScript is the same, and so is the text of each template", () => expectOfAll(({ after, files }) => {
    const templates = (text) => text.match(/`[^`]*`/g)
    for (const each of files) {
      expect(emitted(each.name, after(each).text)).toBe(emitted(each.name, each.text))
      expect(templates(after(each).text)).toEqual(templates(each.text))
    }
  }))

  test("2. there is no compile error", () => expectOfAll(({ app }) => {
    expect(app.tsc()).toEqual([])
  }))

  test("3. the encoding, the line ends, the comments and the other statements are the same", () =>
    expectOfAll(({ after, files }) => {
      const comments = (text) => commentsIn(text.replaceAll("' // '", ""))
      const bystanders = (text) => text.match(/^(import|export {3}).*/gm)
      for (const each of files) {
        const { encoding, text } = after(each)
        expect(encoding).toEqual(each.encoding)
        expect(new Set(text.match(/\r?\n/g))).toEqual(new Set([each.lineEnd]))
        expect(bystanders(text)).toEqual(bystanders(each.text))
        expect(comments(text)).toEqual(comments(each.text))
      }
    }))

  test("4. each sound site is rewritten, whatever its neighbours", () => expectOfAll(({ files, report }) => {
    expect(report.errors).toEqual([])
    for (const { name, sites } of files) {
      expect([name, report.sites.filter(({ file }) => file === name).map(({ proof, reason }) => proof ?? reason)])
        .toEqual([
          name,
          sites.map(({ isWrong, position }) => isWrong && position !== "unannotated" ? "impl-mismatch" : "declared")
        ])
    }
  }))

  test("the diff of a dry run gives the same bytes", () => expectOfAll(({ app, fresh }) => {
    const patched = fresh()
    patched.exec("git", ["apply"], { input: patched.run(["--dry-run"], { encoding: "buffer" }).stdout })
    expect(patched.snapshot()).toEqual(app.snapshot())
  }))

  test("5. a second run changes nothing", () => expectOfAll(async ({ app }) => {
    expect((await migrate({ cwd: app.cwd })).files).toEqual([])
  }))
})

test("any bytes survive being decoded and encoded", () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.string({ unit: "binary" }).map((text) => Buffer.from(text))
  )
  fc.assert(
    fc.property(one("", "efbbbf", "fffe", "feff"), fc.array(piece), (mark, pieces) => {
      const bytes = Buffer.concat([Buffer.from(mark, "hex"), ...pieces])
      const decoded = decode(bytes)
      fc.pre(decoded !== undefined)
      expect(encode(decoded)).toEqual(bytes)
    }),
    seeded(2000)
  )
})

describe("any edits", () => {
  const textOf = (maxLength) => fc.array(one("a", "b", "\n"), { maxLength }).map((parts) => parts.join(""))
  const edited = fc.tuple(fc.array(fc.tuple(textOf(30), textOf(4), textOf(4)), { size: "small" }), textOf(30))
    .map(([pieces, rest]) => {
      let text = ""
      const edits = pieces.map(([kept, old, fresh]) => ({
        start: (text += kept).length,
        end: (text += old).length,
        text: fresh
      }))
      return { text: text + rest, edits }
    })
  const holds = (check) => fc.assert(fc.property(edited, check), seeded(1000))

  test("give hunks that lead to the new text, and do not overlap", () =>
    holds(({ edits, text }) => {
      const found = hunks(text, edits)
      expect(applyPatch(text, `--- a\n+++ b\n${found.join("")}`)).toBe(applyEdits(text, edits))
      const ranges = found.map((hunk) => /-(\d+),(\d+)/.exec(hunk).slice(1).map(Number))
      expect(ranges.filter(([start], index) => index > 0 && start <= ranges[index - 1][0] + ranges[index - 1][1]))
        .toEqual([])
    }))

  test("move each character that they leave to where it is said to be", () =>
    holds(({ edits, text }) => {
      const marked = Array.from(text, (_, index) => String.fromCharCode(0x100 + index)).join("")
      const [after, positionOf] = [applyEdits(marked, edits), positionsAfter(edits)]
      const left = Array.from(marked).filter((each) => after.includes(each))
      expect(left.map((each) => after[positionOf(marked.indexOf(each))])).toEqual(left)
    }))

  test("and any that follow them can be made in one go", () =>
    fc.assert(
      fc.property(edited, fc.array(fc.tuple(fc.nat(6), fc.nat(3), textOf(3))), ({ edits, text }, steps) => {
        const middle = applyEdits(text, edits)
        let at = 0
        const later = steps.map(([skip, length, fresh]) => ({ start: at += skip, end: at += length, text: fresh }))
          .filter(({ end }) => end <= middle.length)
        expect(applyEdits(text, composeEdits(text, edits, later))).toBe(applyEdits(middle, later))
      }),
      seeded(1000)
    ))

  test("touch just the spans that meet one of them", () =>
    holds(({ edits, text }) => {
      const spans = Array.from(text, (_, start) => ({ start, end: start + start % 5 }))
      expect(spans.filter(touchesAny(edits.toReversed())))
        .toEqual(spans.filter(({ end, start }) => edits.some((edit) => edit.start <= end && start <= edit.end)))
    }))
})
