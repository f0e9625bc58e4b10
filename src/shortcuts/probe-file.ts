import * as path from "node:path"
import { type Draft, draftOf, probeEdit, withCanary } from "../probe/draft.ts"
import { codeOf, type Probe, type Question } from "../probe/inquiry.ts"
import type { Module } from "../sites/module.ts"
import { wordPattern } from "../text/words.ts"
import { probeOnlyPrefix } from "../types/names.ts"
import { syntaxFactsOf } from "./syntax-facts.ts"

// A probe file exists in memory, beside a module, and imports all of the module's top-level names. A probe from the top
// level is compiled there, so the module itself need not be parsed or checked again in each round.

/**
 * A module has two of them. One is checked for its errors. The other has the probes with a query, which need no check,
 * but a syntax tree, and TypeScript 7 sends a tree only whole.
 */
export const probeFilePaths = (file: string) => ({
  checked: file.replace(/\.\w+$/, ".dual-codemod$&"),
  queried: file.replace(/\.\w+$/, ".dual-codemod-queries$&")
})

/** The drafts of a module's two files. The canary of the first stands for both. */
const draftsOf = (
  file: string,
  questions: ReadonlyArray<Question>,
  headerFor: (probes: ReadonlyArray<Probe>) => string,
  canaryParts?: Probe["parts"]
): Array<Draft> => {
  const draft = (name: string, probes: ReadonlyArray<Probe>, canary?: Probe) => {
    const header = headerFor(probes)
    return draftOf(name, header, probes.map((probe) => probeEdit(probe, header.length, ";")), canary)
  }
  const probes = withCanary(questions.filter((each) => each.kind === "probe"), canaryParts)
  const [checked, queried] = [probes.filter(({ query }) => !query), probes.filter(({ query }) => query)]
  const paths = probeFilePaths(file)
  return [draft(paths.checked, checked, checked[0]), ...queried.length > 0 ? [draft(paths.queried, queried)] : []]
}

/** Whether a probe file could import all that the probe may need. */
export const canImportFor = (module: Module, probe: Probe): boolean => {
  const lets = syntaxFactsOf(module).topLevel?.privateLets
  return !!lets && (lets.length === 0 || !wordPattern(lets).test(codeOf(probe)))
}

const self = `${probeOnlyPrefix}self`

/** Fails only if the probe file is checked, and has found its module. */
const canary: Probe["parts"] = ["((_: symbol) => {})(", { test: `null! as ${self}` }, ")"]

const hidden = `${probeOnlyPrefix}module`

/**
 * Code to append to a module, so that its probe file can import the names that it does not export. They are two
 * namespaces deep so that the checker prints no type through them, and a type-only export so that `keyof` of the module
 * stays the same.
 */
export const hiddenExports = (module: Module): string => {
  const names = syntaxFactsOf(module).topLevel!.unexported.join(", ")
  return `\n;declare namespace ${hidden} { namespace ${hidden} { export { ${names} } } }\nexport type { ${hidden} }`
}

export const draftProbeFiles = (module: Module, questions: ReadonlyArray<Question>) => {
  const file = module.source.path
  const topLevel = syntaxFactsOf(module).topLevel!
  const probes = questions.filter((each) => each.kind === "probe")
  const words = new Set(
    probes.flatMap((each) => each.query ? [] : codeOf(each)).join(" ").match(/[\p{ID_Continue}$]+/gu)
  )
  /** To print a type, the checker may need any of the names. */
  const neededBy = (own: ReadonlyArray<Probe>, names: ReadonlyArray<string>) =>
    own.some(({ query }) => query) ? names : names.filter((name) => words.has(name))
  const headerFor = (own: ReadonlyArray<Probe>) => {
    const unexported = neededBy(own, topLevel.unexported)
    const names = [...neededBy(own, topLevel.exported), ...unexported.length > 0 ? [hidden] : []].join(", ")
    const aliases = unexported.map((name) => ` import ${name} = ${hidden}.${hidden}.${name};`).join("")
    const from = JSON.stringify(`./${path.basename(file).replace(/tsx?$/, "js")}`)
    // On one line, so that one comment spares the compiler from reporting each unused import.
    const imports = `${topLevel.imports} import { ${names} } from ${from}; type ${self} = typeof import(${from});`
    return `// @ts-ignore\n${imports}${aliases}\n`
  }
  return {
    drafts: draftsOf(file, questions, headerFor, canary),
    needsHidden: neededBy(probes, topLevel.unexported).length > 0
  }
}

/** For a compiler that takes guests, the same needs no imports, and leaves the module as it is. */
export const draftGuests = ({ source: { path: host } }: Module, questions: ReadonlyArray<Question>): Array<Draft> =>
  draftsOf(host, questions, () => "export {};\n").map((draft) => ({ ...draft, host }))
