import { readFileSync } from "node:fs"
import { ts } from "ts-morph"
import { expect, test } from "vitest"
import { importsIn as importsOfFile } from "../src/workspace/traits.ts"
import { filesIn, installed, repository } from "./support/project.js"

const importsIn = (text) => importsOfFile("file.ts", text)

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
  expect(importsOfFile("file.js", text)).toEqual(["a", "b"])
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
  `const path = "a"`
])("%j has no import", (text) => {
  expect(importsIn(text)).toEqual([])
})

test("the search finds each import that the compiler's scanner does, in Effect's source and in the fixtures", () => {
  const files = [installed("effect-3/src"), `${repository}/fixtures`].flatMap(filesIn).filter((file) =>
    /\.[mc]?tsx?$/.test(file)
  )
  const missed = files.flatMap((file) => {
    const text = readFileSync(file, "utf8")
    const found = importsIn(text)
    return ts.preProcessFile(text).importedFiles.filter(({ fileName }) => !found.includes(fileName)).map((
      each
    ) => [file, each.fileName])
  })
  expect([files.length > 300, missed]).toEqual([true, []])
})
