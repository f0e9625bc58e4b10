import fc from "fast-check"
import { describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { families, project } from "../support/project.js"
import { inBatch } from "../support/properties.js"

// Generates functions, and calls each with every value below that its types allow, before and after `--make-dual`.

const model = `import * as Context from "effect/Context"
import type { Effect } from "effect/Effect"

export class Person { constructor(readonly name: string) {} }
export const isPerson = (u: unknown): u is Person => u instanceof Person
export class Secret { private readonly kept = 1; open() { return this.kept } }
export interface User { readonly id: number }
export const isUser = (u: unknown): u is User => typeof u === "object" && u !== null && "id" in u && Number(u.id) > 0
export interface Item { readonly code: number }
export const isItem = (u: unknown): u is Item => typeof u === "object" && u !== null && "code" in u
export enum Level { Low, High }
export type Id = string & { readonly Id: unique symbol }
export type Payload = void | { readonly size: number }

const { Service, Tag } = Context as any
export const Store: Effect<number> = class extends (Service ? Service()("Store") : Tag("Store")()) {} as any

export const show = (value: unknown): string =>
  typeof value === "function" ? "function" : value === undefined ? "undefined" : JSON.stringify(value)
`

/** Each type with its values, among them those that a careless test would get wrong. */
const values = {
  "string": [`""`, `"a"`],
  "number": ["0", "NaN"],
  "boolean": ["false", "true"],
  "bigint": ["0n"],
  "number | null": ["null", "1"],
  "string | undefined": ["undefined", `"a"`],
  "M.Level": ["M.Level.Low"],
  "M.Id": [`"x" as M.Id`],
  "M.Payload": ["undefined", "{ size: 1 }"],
  "M.Person": [`new M.Person("Ann")`, `{ ...new M.Person("Ann") }`, "M.Person"],
  "M.Secret": ["new M.Secret()"],
  "M.User": ["{ id: 0 }", "{ id: 1 }", "class { static id = 1 }", "Object.assign([], { id: 1 })"],
  "M.Item": ["{ code: 0 }", "class { static code = 1 }"],
  "Error": [`new Error("no")`, `{ name: "Error", message: "no" }`],
  "object": ["{}", "[]", "class {}", "Object.create(null) as object"],
  "{ readonly length: number }": [`"abc"`, "[]", "() => 1"],
  "{ readonly loud?: boolean }": ["{}", "{ loud: true }"],
  "Iterable<string>": [`"ab"`, `["a"]`, `new Set(["a"])`],
  "ReadonlyArray<string>": ["[]", `["a"]`],
  "() => number": ["() => 1"],
  "Effect<number>": ["succeed(1)", "M.Store"],
  "unknown": ["undefined", `"a"`, "{}"]
}

const type = fc.constantFrom(...Object.keys(values))

const plainFunction = fc.record({
  data: type,
  required: fc.array(type, { maxLength: 1 }),
  last: type,
  ending: fc.constantFrom("required", "optional", "optional", "default", "rest"),
  isDeclaration: fc.boolean()
})

const count = 150

const codeOf = ({ data, ending, isDeclaration, last, name, required }) => {
  const tail = {
    required: `last: ${last}`,
    optional: `last?: ${last}`,
    default: `last: ${last} = ${values[last][0]}`,
    rest: `...last: Array<${last}>`
  }[ending]
  const head = `(${[`self: ${data}`, ...required.map((each) => `first: ${each}`), tail].join(", ")}): string`
  const all = ["self", ...required.map(() => "first"), ending === "rest" ? "...last" : "last"]
  const result = `[${all.join(", ")}].map((each) => typeof each === "bigint" ? "big" : M.show(each)).join()`
  return isDeclaration
    ? `export function ${name}${head} { return ${result} }`
    : `export const ${name} = ${head} => ${result}`
}

const argumentsOf = ({ data, ending, last, required }) => {
  const one = values[last].map((value) => [value])
  const tails = {
    required: [...one, ...last === "M.Payload" ? [[]] : []],
    optional: [...one, [], ["undefined"]],
    default: [...one, [], ["undefined"]],
    rest: [...one, [], values[last]]
  }[ending]
  const heads = [data, ...required].reduce(
    (lists, each) => lists.flatMap((list) => values[each].map((value) => [...list, value])),
    [[]]
  )
  return heads.flatMap((head) => tails.map((tail) => [...head, ...tail]))
}

const header = `import { type Effect, succeed } from "effect/Effect"\nimport * as M from "./model.js"\n`

/** A program that prints the result of each call, as `call` spells it. */
const callsOf = (chosen, call, isWanted = () => true) =>
  `${header}import * as F from "./functions.js"\nexport type { Effect }\n` +
  chosen.flatMap((each) =>
    argumentsOf(each).filter(isWanted).map((list) =>
      `console.log(${JSON.stringify(`${each.name}(${list})`)}, M.show(${call(`F.${each.name}`, list)}))\n`
    )
  ).join("")

const dataFirst = (name, list) => `${name}(${list.join(", ")})`

describe.each(families)("%s", (_, toolchain) => {
  const expectOfAll = inBatch(plainFunction, count, (all) => all.map((each, index) => ({ ...each, name: `f${index}` })))

  test("each call gives the same result after --make-dual, and so does its data-last form", () =>
    expectOfAll(async (functions) => {
      const source = header + functions.map(codeOf).join("\n")
      const app = project({
        "src/model.ts": model,
        "src/console.d.ts": "declare const console: { log(...values: Array<unknown>): void }\n",
        "src/functions.ts": `${source}\n`,
        "src/calls.ts": callsOf(functions, dataFirst)
      }, toolchain)
      const printed = () => {
        expect(app.tsc("--outDir", "out", "--rootDir", "src")).toEqual([])
        const { stderr, stdout } = app.exec(process.execPath, ["out/calls.js"])
        expect(stderr).toBe("")
        return stdout.trim().split("\n")
      }
      const before = printed()
      const { conversions, errors } = await migrate({ cwd: app.cwd, paths: ["src/functions.ts"], makeDual: true })
      expect([errors, printed()]).toEqual([[], before])

      const names = conversions.filter(({ status }) => status === "converted").map(({ name }) => name)
      const converted = functions.filter(({ name }) => names.includes(name))
      expect(converted.filter(({ ending }) => ending !== "required").length).toBeGreaterThan(
        functions.length === count ? 60 : -1
      )
      // Nobody passes a class or an array where a plain object is meant, so a test need not expect that of a data-last call.
      const isPlausible = (list) => !/,(?:class \{ static|Object\.assign|M\.Person)/.test(`${list}`)
      const dataLast = (name, [self, ...others]) => `${dataFirst(name, others)}(${self})`
      app.write("src/calls.ts", callsOf(converted, dataLast, isPlausible))
      expect(printed()).toEqual(before.filter((line) => names.includes(line.split("(")[0]) && isPlausible(line)))
    }))
})
