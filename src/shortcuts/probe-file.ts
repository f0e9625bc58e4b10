import * as path from "node:path"
import { type Draft, draftOf, probeEdit, withCanary } from "../probe/draft.ts"
import type { Probe, Question } from "../probe/inquiry.ts"
import type { Module } from "../sites/module.ts"
import { probeOnlyPrefix } from "../types/names.ts"
import { outlineOf } from "./outline.ts"

// A probe file exists in memory, beside a module, and imports all of the module's top-level names. A probe from the top
// level is compiled there, so the module itself need not be parsed or checked again in each round.

export const probeFilePath = (file: string): string => file.replace(/\.\w+$/, ".dual-codemod$&")

const self = `${probeOnlyPrefix}self`

/** Fails only if the probe file is checked, and has found its module. */
const canary: Probe["parts"] = ["((_: symbol) => {})(", { test: `null! as ${self}` }, ")"]

const hidden = `${probeOnlyPrefix}module`

/**
 * What has to follow a module, for its probe file to import the names that it does not export. In a namespace, the
 * checker does not find them when it looks for a way to print a type.
 */
export const hiddenExports = (module: Module): string =>
  `\n;export declare namespace ${hidden} { export { ${outlineOf(module).topLevel!.unexported.join(", ")} } }`

export const draftProbeFile = (
  module: Module,
  questions: ReadonlyArray<Question>
): Draft & { readonly needsHidden: boolean } => {
  const [file, topLevel] = [module.source.path, outlineOf(module).topLevel!]
  const probes = withCanary(questions.filter((each) => each.kind === "probe"), canary)
  const code = probes.flatMap(({ parts }) => parts.map((part) => typeof part === "string" ? part : part.test))
  const words = new Set(code.join(" ").match(/[\p{ID_Continue}$]+/gu))
  // To print a type, the checker may need any of the names.
  const isNeeded = probes.some(({ wantsType }) => wantsType) ? () => true : (name: string) => words.has(name)
  const unexported = topLevel.unexported.filter(isNeeded)
  const names = [...topLevel.exported.filter(isNeeded), ...unexported.length > 0 ? [hidden] : []].join(", ")
  const aliases = unexported.map((name) => ` import ${name} = ${hidden}.${name};`).join("")
  const from = JSON.stringify(`./${path.basename(file).replace(/tsx?$/, "js")}`)
  // On one line, so that one comment spares the compiler from reporting each unused import.
  const header =
    `// @ts-ignore\n${topLevel.imports} import { ${names} } from ${from}; type ${self} = typeof import(${from});${aliases}\n`
  return {
    ...draftOf(probeFilePath(file), header, probes.map((probe) => probeEdit(probe, header.length, ";")), probes[0]),
    needsHidden: unexported.length > 0
  }
}

/** For a compiler that takes guests, the same needs no imports, and leaves the module as it is. */
export const draftGuest = ({ source }: Module, questions: ReadonlyArray<Question>): Draft => {
  const [header, probes] = ["export {};\n", withCanary(questions.filter((each) => each.kind === "probe"))]
  const edits = probes.map((probe) => probeEdit(probe, header.length, ";"))
  return { ...draftOf(probeFilePath(source.path), header, edits, probes[0]), host: source.path }
}
