// Projects of any size, for measuring how the time grows.
import { cpSync, mkdirSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { emptyProject, writeJson } from "./corpora.js"

const importDual = `import { dual } from "corpus/Function"\n`

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

const sites = (count) =>
  importDual + times(count, (index) => `
export const take${index}: {
  (n: number): <A>(self: ReadonlyArray<A>) => Array<A>
  <A>(self: ReadonlyArray<A>, n: number): Array<A>
} = dual(2, <A>(self: ReadonlyArray<A>, n: number) => self.slice(${index}, n))
`).join("")

/** A package for each text, each with a tsconfig of its own. */
const withPackages = (name, label, texts) => {
  const cwd = emptyProject(name, label)
  for (const [index, text] of texts.entries()) {
    const folder = join(cwd, `packages/${index}`)
    mkdirSync(join(folder, "src"), { recursive: true })
    cpSync(join(cwd, "tsconfig.json"), join(folder, "tsconfig.json"))
    writeFileSync(join(folder, "src/index.ts"), text)
  }
  writeJson(join(cwd, "tsconfig.json"), {
    files: [],
    references: texts.map((_, index) => ({ path: `packages/${index}` }))
  })
  return cwd
}

export const soundPackages = (name, packages, count) =>
  withPackages(name, `generated-${packages}-${count}`, times(packages, () => sites(count)))

/** The imports of the two packages before this one, and a line that uses each. */
const usingEarlier = (index, use) => {
  const earlier = [index - 1, index - 2].filter((each) => each >= 0)
  return earlier.map((each) =>
    `import * as P${each} from "../../${each}/src/index.js"\nexport const use${each} = ${use(`P${each}`)}\n`
  ).join("")
}

/** In each package, a site whose data-last overload has lost an error. */
export const faultyChain = (name, count) =>
  withPackages(
    name,
    `chain-${count}`,
    times(count, (index) => `import * as Effect from "corpus/Effect"
${usingEarlier(index, (module) => `${module}.orElse(Effect.void, Effect.fail(${index}))`)}${sites(10)}
export const orElse: {
  <B, E2>(that: Effect.Effect<B, E2>): <A, E>(self: Effect.Effect<A, E>) => Effect.Effect<B, E>
  <A, E, B, E2>(self: Effect.Effect<A, E>, that: Effect.Effect<B, E2>): Effect.Effect<B, E | E2>
} = dual(2, <A, E, B, E2>(self: Effect.Effect<A, E>, that: Effect.Effect<B, E2>) => Effect.flatMap(self, () => that))
`)
  )

/** In each package, plain functions for `--make-dual`. */
export const plainChain = (name, count) =>
  withPackages(
    name,
    `plain-chain-${count}`,
    times(count, (index) =>
      importDual + usingEarlier(index, (module) => `${module}.add0(1, 2)`) +
      times(5, (each) => `export const add${each} = (self: number, by: number): number => self + by + ${each}\n`).join(
        ""
      ))
  )

/** One site, and copies of it that have lost its `undefined`, each in a file of its own. */
export const wrongCopies = (name, count) => {
  const cwd = emptyProject(name, `copies-${count}`)
  const overloads = (result) =>
    `{\n  (n: number): (self: Array<string>) => ${result}\n  (self: Array<string>, n: number): ${result}\n}`
  const site = `export const at: ${
    overloads("string | undefined")
  } = dual(2, (self: Array<string>, n: number) => self.at(n))\n`
  writeFileSync(join(cwd, "src/internal.ts"), importDual + site)
  const copy = `import * as internal from "./internal.js"\nexport const at: ${overloads("string")} = internal.at\n`
  for (let index = 0; index < count; index++) writeFileSync(join(cwd, `src/copy${index}.ts`), copy)
  return cwd
}

/** One site with so many pairs of overloads, whose data-last halves each have another wrong result. */
export const faultyOverloads = (name, count) => {
  const cwd = emptyProject(name, `overloads-${count}`)
  const overloads = [
    ...times(count, (index) => `  (key: "k${index}"): (self: Map<string, number>) => "r${index}"[]\n`),
    ...times(count, (index) => `  (self: Map<string, number>, key: "k${index}"): number\n`)
  ]
  const body = "(self: Map<string, number>, key: string): number => self.get(key) ?? 0"
  writeFileSync(
    join(cwd, "src/index.ts"),
    `${importDual}export const get: {\n${overloads.join("")}} = dual(2, ${body})\n`
  )
  return cwd
}
