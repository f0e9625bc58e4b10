import { readFileSync } from "node:fs"
import { ts } from "ts-morph"
import { expect, test } from "vitest"
import { readOutline } from "../../src/modules/read-outline.ts"
import { summaryFromRecord } from "../../src/modules/record-summary.ts"
import { filesIn, installed, plain, project, repository } from "../support/project.js"

/** The summary from the tree. Where the module record gives one too, they have to agree. */
const summaryOf = (file, text) => {
  const { declaresGlobals, imports, mayTake } = readOutline(file, text)
  const quick = summaryFromRecord(file, text) ?? { declaresGlobals, imports, mayTake }
  expect([file, quick.declaresGlobals, quick.imports.toSorted()]).toEqual([file, declaresGlobals, imports.toSorted()])
  expect([file, mayTake.filter((name) => !quick.mayTake.includes(name))]).toEqual([file, []])
  return { declaresGlobals, imports, mayTake }
}

const importsIn = (text) => summaryOf("file.ts", text).imports

test.each([
  `import { a } from "./a b.js"`,
  `import{a}from"./a b.js"`,
  `import {\n  a\n} from\n  './a b.js'`,
  `/* a */ import "./a b.js"`,
  `export\n  * as A from "./a b.js"`,
  `import a = require("./a b.js")`,
  "const a = { ...await import(/* lazy */ `./a b.js`) }",
  `type A = typeof import("./a b.js")`,
  `declare module "./a b.js" {}`,
  `export const a = 1; export /* b */ {} from /* c */ "./a b.js"`,
  `import { // it's "b"\n a } from "./a b.js"`,
  `export const a = /["'\`]/; export * from "./a b.js"`,
  `import source a from "./a b.js"\nexport { a }`,
  `/// <reference path="a b.js" />`
])("the import in %j is found", (text) => {
  expect(importsIn(text)).toEqual(["./a b.js"])
})

test.each([
  [`import "./it's.js"`, "./it's.js"],
  [`import './it\\'s.js'`, "./it's.js"],
  ["import './\"a`.js'", "./\"a`.js"],
  [`import "./\\u00e9\\x41\\u{1F600}.js"`, "./éA😀.js"]
])("the path in %j is read as the compiler reads it", (text, wanted) => {
  expect(importsIn(text)).toEqual([wanted])
})

test("in JavaScript, a comment can import a type", () => {
  const text = `/** @import { A } from "a" */\n/** @type {import("b").B} */`
  expect(readOutline("file.js", text).imports).toEqual(["a", "b"])
})

test("a string that ends in a keyword does not hide the import after it", () => {
  expect(importsIn(`type A = { "node:module": typeof import("a") }`)).toContain("a")
})

test.each([
  `Uint8Array.from("abc")`,
  `const isWord = word === "from" || word === "import"`,
  "const a = 1 /** Taken from `b`. */",
  `/**\n * import { a } from "a"\n */`,
  `// import "a"`,
  `const path = "a"`,
  "export const a = `\nimport \"a\"`"
])("%j has no import", (text) => {
  expect(importsIn(text)).toEqual([])
})

test.each([
  [`export {}; declare global { interface A {} }`, true],
  [`export const a = 1; declare /* b */\tmodule "a" {}`, true],
  [`// export\nconst a = "import"`, true],
  [`namespace A {\nexport const a = 1 }`, true],
  [`/// <reference lib="dom" />\nexport const a = 1`, true],
  [`/* a */ export const a = 1`, false],
  ["export const a = `\ndeclare global {}`", false]
])("that %j declares globals is %s", (text, wanted) => {
  expect(summaryOf("file.ts", text).declaresGlobals).toBe(wanted)
})

test.each([
  `import * as a from "a"\nexport const b: T = a.f /* public */`,
  `import * as a from "a"\nconst b:\n  & T\n  & U = // it's\n (a /* b */\n  .f! satisfies T), c = 1`,
  `import { f } from "a"\nexport const b: T=f;`,
  `import { f /* b */ as g } from "a"`,
  `export { f as g } from "a"`,
  `import { f } from "a"\nexport { f as g }`,
  `import { f } from "a"\nexport default f`,
  `import * as a from "a"\nexport default a.f`,
  `const f = 1\nexport { f as default }`
])("%j copies or renames f", (text) => {
  expect(summaryOf("file.ts", text).mayTake).toContain("f")
})

test("a file that nests too deeply for either parser keeps its imports, and ends no run", () => {
  const deep = `import { add } from "./a.js"\nexport const deep = ${"[".repeat(100_000)}add${"]".repeat(100_000)}\n`
  expect(readOutline("file.ts", deep).imports).toEqual(["./a.js"])
  const large = `export const text = "${"a".repeat(2 ** 20)}"\n`
  const app = project({ "src/a.ts": plain, "src/deep.ts": deep, "src/large.ts": large })
  expect(app.run(["src"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Rewrote 1 of 1") })
})

test("the index has each import that the compiler's scanner finds, in Effect's source and in the fixtures", () => {
  const files = [installed("effect-3/src"), `${repository}/fixtures`].flatMap(filesIn).filter((file) =>
    /\.[mc]?tsx?$/.test(file)
  )
  const missed = files.flatMap((file) => {
    const text = readFileSync(file, "utf8")
    const found = summaryOf(file, text).imports
    return ts.preProcessFile(text).importedFiles.filter(({ fileName }) => !found.includes(fileName)).map((
      each
    ) => [file, each.fileName])
  })
  expect([files.length > 300, missed]).toEqual([true, []])
})
