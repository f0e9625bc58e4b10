import * as path from "node:path"
import { insert } from "../rewrite/edit.ts"
import type { Module } from "../sites/module.ts"
import type { TopLevel } from "../sites/top-level.ts"
import { probeOnlyPrefix } from "../sites/type-text.ts"
import type { Probe } from "./inquiry.ts"
import { probeEdit, type Stage, stageOf } from "./stage.ts"

// An annex is a file in memory, beside a module, that imports all of the module's top-level names. A probe from the top
// level is compiled there, so the module itself need not be parsed or checked again in each round.

export const annexPath = (file: string): string => file.replace(/\.\w+$/, ".dual-codemod$&")

const self = `${probeOnlyPrefix}self`

/** Fails only if the annex is checked, and has found its module. */
export const annexCanary: Probe["parts"] = ["((_: symbol) => {})(", { test: `null! as ${self}` }, ")"]

export interface Annex extends Stage {
  /** What has to be put at the end of the module, for the annex to import. */
  readonly exports: string
}

/** `lookups` are types to be named in it, for queries to point at. */
export const stageAnnex = (
  { source }: Module,
  topLevel: TopLevel,
  probes: ReadonlyArray<Probe>,
  lookups: ReadonlyArray<string>
): Annex => {
  const code = probes.flatMap(({ parts }) => parts.map((part) => typeof part === "string" ? part : part.test))
  const words = new Set(code.join(" ").match(/[\p{ID_Continue}$]+/gu))
  // To print a type, the checker may need any of the names.
  const isNeeded = probes.some(({ wantsType }) => wantsType) ? () => true : (name: string) => words.has(name)
  const unexported = topLevel.unexported.filter(isNeeded)
  const names = [
    ...topLevel.exported.filter(isNeeded),
    ...unexported.map((name) => `${probeOnlyPrefix}${name} as ${name}`)
  ]
  const from = JSON.stringify(`./${path.basename(source.path).replace(/tsx?$/, "js")}`)
  // On one line, so that one comment spares the compiler from reporting each unused import.
  const header = `// @ts-ignore\n${topLevel.imports} import { ${
    names.join(", ")
  } } from ${from}; type ${self} = typeof import(${from});\n`
  const stage = stageOf(annexPath(source.path), header, [
    ...probes.map((probe) => probeEdit(probe, header.length, ";")),
    ...lookups.flatMap((
      type
    ) => [{ ...insert(header.length, `0 as ${type}`), lookup: type }, insert(header.length, ";\n")])
  ])
  const exported = unexported.map((name) => `${name} as ${probeOnlyPrefix}${name}`)
  return { ...stage, exports: exported.length > 0 ? `\n;export { ${exported.join(", ")} }` : "" }
}
