import * as path from "node:path"
import { type Draft, draftOf, probeEdit, withCanary } from "../probe/draft.ts"
import { codeOf, type Probe, type Question } from "../probe/inquiry.ts"
import type { Module } from "../sites/module.ts"
import { wordPattern, wordsIn } from "../text/words.ts"
import { probeOnlyPrefix } from "../types/names.ts"
import { syntaxFactsOf } from "./syntax-facts.ts"

// A probe file exists in memory, beside a module, and imports all of the module's top-level names. A probe from the top
// level is compiled there, so the module itself need not be parsed or checked again in each round.

/** TypeScript 7 sends the whole tree of a file in which a query is asked. So the probes that have one get their own. */
export const probeFilePath = (file: string, isForQueries = false): string =>
  file.replace(/\.\w+$/, isForQueries ? ".dual-codemod-queries$&" : ".dual-codemod$&")

export const hasQuery = (question: Question): boolean => question.kind === "probe" && !!question.query

const draftFor = (file: string, header: string, questions: ReadonlyArray<Question>, canaryParts?: Probe["parts"]) => {
  const probes = withCanary(questions.filter((each) => each.kind === "probe"), canaryParts)
  return draftOf(file, header, probes.map((probe) => probeEdit(probe, header.length, ";")), probes[0])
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

/** Either all of the `questions` have a query, or none has. */
export const draftProbeFile = (module: Module, questions: ReadonlyArray<Question>) => {
  const file = module.source.path
  const topLevel = syntaxFactsOf(module).topLevel!
  const probes = questions.filter((each) => each.kind === "probe")
  const words = new Set(probes.map(codeOf).flatMap(wordsIn))
  const isForQueries = probes.some(hasQuery)
  /** To print a type, the checker may need any of the names. */
  const needed = (names: ReadonlyArray<string>) => isForQueries ? names : names.filter((name) => words.has(name))
  const unexported = needed(topLevel.unexported)
  const names = [...needed(topLevel.exported), ...unexported.length > 0 ? [hidden] : []].join(", ")
  const aliases = unexported.map((name) => ` import ${name} = ${hidden}.${hidden}.${name};`).join("")
  const from = JSON.stringify(`./${path.basename(file).replace(/tsx?$/, "js")}`)
  // On one line, so that one comment spares the compiler from reporting each unused import.
  const imports = `${topLevel.imports} import { ${names} } from ${from}; type ${self} = typeof import(${from});`
  return {
    draft: draftFor(probeFilePath(file, isForQueries), `// @ts-ignore\n${imports}${aliases}\n`, questions, canary),
    needsHidden: unexported.length > 0
  }
}

/** For a compiler that takes guests, the same needs no imports, and leaves the module as it is. */
export const draftGuest = ({ source: { path: host } }: Module, questions: ReadonlyArray<Question>): Draft => (
  { ...draftFor(probeFilePath(host), "export {};\n", questions), host }
)
