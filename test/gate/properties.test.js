import * as fc from "fast-check"
import { ts } from "ts-morph"
import { expect, test } from "vitest"
import { builtExports, emitting, twoPackages } from "../support/packages.js"
import { families, importDual, site } from "../support/project.js"
import { seeded } from "../support/properties.js"

// Generates workspaces, runs the command, and judges the result by what `tsc` reports and emits.

/** Declarations for the library, each with a use for the app. `secret` stands for what must not be published. */
const pieces = [
  [
    `export const cycle: {
  (n: number): (self: Array<string>) => string
  (self: Array<string>, n: number): string
} = dual(2, (self: Array<string>, n: number) => self[n % self.length])`,
    `export const day: string = lib.cycle(["Mon"], 1)`
  ],
  [
    `interface Sum { readonly n: number }
export const sum = dual(2, (self: number, by: number): Sum => ({ n: self + by }))`,
    `export const three = lib.sum(1, 2)`
  ],
  [
    `export const max: {
  <A>(that: A): (self: A) => A
  <A>(self: A, that: A): A
} = dual(2, <A>(self: A, that: A) => self > that ? self : that)`,
    `export const fake: typeof lib.max = (a: number, b?: number): any => a + b!`
  ],
  [
    `export const plus: {
  /** Adds, in a pipe. */
  (n: number): (self: number) => number
  /** @internal */
  (secret: bigint): (self: number) => number
  (self: number, n: number | bigint): number // directly
} = dual(2, (self: number, n: number | bigint) => self + Number(n))`,
    `export const two = lib.plus(1)(1)`
  ],
  [
    `export const at: {
  (n: number): (self: Array<string>) => string
  (self: Array<string>, n: number): string | undefined
} = dual(2, (self: Array<string>, n: number) => self.at(n))`,
    `export const word: string = lib.at(0)(["a"])`
  ],
  [
    `export const shout: {
  (n: number): (self: string) => string
  // eslint-disable-next-line no-explicit-any
  (self: string, n: any): string
} = dual(2, (self: string, n: any) =>
  // @ts-expect-error
  self.missing ?? self.repeat(n))`,
    `export const loud = lib.shout("a", 2)`
  ],
  [
    `/** Joins. */
export function join(self: Array<string>, options: {
  /** Goes between the words. */
  readonly separator: string
  /** @internal */
  readonly secret?: boolean
}): string { return self.join(options.separator) }`,
    `export const joined: Parameters<typeof lib.join>[1] = { separator: "" }`
  ],
  [
    `/** @internal */
export function pad(self: string, width: number, secret: 0): string
/** Pads. */
export function pad(self: string, width: number, fill: string): string
export function pad(self: string, width: number, fill: string | 0) { return self.padStart(width, String(fill)) }`,
    `export const padded = lib.pad("a", 2, " ")`
  ]
]

const waysToImport = {
  source: { app: { rootDir: ".." } },
  paths: { exports: builtExports, app: { rootDir: "..", paths: { lib: ["../lib/src/index.ts"] } } },
  output: { exports: builtExports },
  reference: { exports: builtExports, references: [{ path: "../lib" }] }
}

const workspaces = fc.record({
  chosen: fc.subarray(pieces, { minLength: 3 }),
  way: fc.constantFrom(...Object.keys(waysToImport)),
  options: fc.record({ noUncheckedIndexedAccess: fc.boolean(), declaration: fc.boolean() }),
  isBuildApart: fc.boolean(),
  style: fc.constantFrom("default", "signatures"),
  flags: fc.subarray(["--fix", "--make-dual", "--keep-annotations"])
})

const commentsOf = (text) => text.match(/\/\/ .*|\/\*\*[^]*?\*\//g) ?? []

/** Each exported value of a declaration file, with the overloads that the checker finds in it. */
const exportsOf = (file) => {
  const program = ts.createProgram([file], { noLib: true, noResolve: true, types: [] })
  const checker = program.getTypeChecker()
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
  const overloadsOf = (symbol) =>
    checker.getTypeOfSymbol(symbol).getCallSignatures().map(({ parameters }) =>
      parameters.map(({ name }) => name).join()
    )
  return Object.fromEntries(symbols.map((symbol) => [symbol.name, overloadsOf(symbol)]))
}

test.each(families)("no build gains an error, and nothing published and no comment is lost: %s", (_, toolchain) => {
  const property = ({ chosen, flags, isBuildApart, options, style, way }) => {
    const { app: own, exports, references } = waysToImport[way]
    const build = isBuildApart ? "lib/tsconfig.build.json" : "lib/tsconfig.json"
    const app = twoPackages(
      { exports, lib: { noEmit: true } },
      {
        [build]: emitting({ composite: true, stripInternal: true }),
        "app/tsconfig.json": {
          ...emitting({ ...options, ...own }),
          references: references && [{ path: `../${build}` }]
        },
        "lib/src/index.ts": `${importDual}${site()}${chosen.map(([declaration]) => `${declaration}\n`).join("\n")}`,
        "app/src/index.ts": `import * as lib from "lib"\n${chosen.map(([, use]) => `${use}\n`).join("")}`
      },
      toolchain
    )
    const observe = () => ({
      errors: [build, "app"].flatMap((each) => app.tsc("-p", each)),
      source: app.read("lib/src/index.ts"),
      published: app.read("lib/dist/index.d.ts"),
      exports: exportsOf(app.path("lib/dist/index.d.ts"))
    })

    const before = observe()
    expect(app.run(["--style", style, ...flags]).status).toBe(0)
    const after = observe()

    expect([before.errors, after.errors]).toEqual([[], []])
    expect(after.source).toMatch(style === "default" ? "dual<typeof add" : "add = dual<")
    for (const part of ["source", "published"]) {
      expect(commentsOf(after[part])).toEqual(expect.arrayContaining(commentsOf(before[part])))
    }
    expect(after.published).not.toContain("secret")
    expect(Object.keys(after.exports).sort()).toEqual(Object.keys(before.exports).sort())
    const mayGain = (name) => name === "sum" || flags.includes("--make-dual") && ["join", "pad"].includes(name)
    const kept = ({ exports }) => Object.fromEntries(Object.entries(exports).filter(([name]) => !mayGain(name)))
    expect(kept(after)).toEqual(kept(before))
    expect(/no-explicit-any\n.*n: any/.test(after.source)).toBe(after.source.includes("shout"))
  }
  fc.assert(fc.property(workspaces, property), seeded(3))
})
