import { expect, test } from "vitest"
import { importsIn } from "../src/workspace/traits.ts"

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
