// A file's summary from the module record of oxc-parser, which takes a quarter of the time of a syntax tree.
import { type EcmaScriptModule, parseSync } from "oxc-parser"
import { rootOf, withoutOwners } from "./names.ts"
import type { ModuleSummary } from "./outline.ts"

// Both searches are of the code without its comments and its recorded imports, and only choose files to parse.

/** A record lacks `import("a")` as a type, `require`, `export {} from "a"`, and all that is declared for other files. */
const beyondRecord = /\b(?:import\s*[(.]|JSX\b|require\s*\(|declare\s+(?:global|module)\b|from\s*["'])/

/** A name that may be all of a value, as in `= internal.f` or `default internal.f`. */
const wholeValues =
  /(?:=|\bdefault\b)[\s(]*([\p{ID_Continue}$]+(?:\s*\.\s*[\p{ID_Continue}$]+)*)(?![\p{ID_Continue}$]|\s*[(<.])/gu

const namesTaken = ({ staticExports, staticImports }: EcmaScriptModule, code: string): Array<string> => {
  const imports = staticImports.flatMap(({ entries }) => entries)
  const locals = new Set(imports.map(({ localName }) => localName.value))
  const values = Array.from(code.matchAll(wholeValues), ([, name]) => name!.replace(/\s/g, ""))
  const nameOf = ({ kind, name }: { readonly kind: string; readonly name: string | null }) =>
    kind === "Default" ? "default" : name ?? ""
  const renames = [
    ...imports.map(({ importName, localName }) => [nameOf(importName), localName.value]),
    ...staticExports.flatMap(({ entries }) => entries).flatMap(({ exportName, importName, localName }) =>
      [nameOf(importName), localName.name ?? ""].map((source) => [source, nameOf(exportName)])
    )
  ]
  return [
    ...values.filter((name) => locals.has(rootOf(name))).map(withoutOwners),
    ...renames.flatMap(([source, target]) => source && source !== target ? source : [])
  ]
}

/** Nothing for a file that has a word which its record does not account for. That one needs its tree. */
export const summaryFromRecord = (file: string, text: string): ModuleSummary | undefined => {
  const { comments, errors, module } = parseSync(file, text)
  const { staticExports, staticImports } = module
  const isModule = staticImports.length + staticExports.length > 0
  const hasReference = comments.some(({ type, value }) => type === "Line" && /^\/\s*<reference/.test(value))
  if (errors.length > 0 || !isModule || hasReference) return undefined
  const requests = [...staticImports, ...staticExports.flatMap(({ entries }) => entries)]
    .flatMap(({ moduleRequest }) => moduleRequest ?? [])
  const pieces: Array<string> = []
  let at = 0
  for (const { end, start } of [...comments, ...staticImports, ...requests].sort((a, b) => a.start - b.start)) {
    pieces.push(text.slice(at, Math.max(at, start)))
    at = Math.max(at, end)
  }
  const code = [...pieces, text.slice(at)].join(" ")
  return beyondRecord.test(code) ? undefined : {
    imports: [...new Set(requests.map(({ value }) => value))],
    declaresGlobals: false,
    mayTake: [...new Set(namesTaken(module, code))]
  }
}
