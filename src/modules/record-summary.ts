// A file's summary from the module record of oxc-parser, which takes a quarter of the time of a syntax tree.
import { parseSync } from "oxc-parser"
import type { ModuleSummary } from "./outline.ts"

/** A record lacks `import("a")` as a type, `require`, `export {} from "a"`, and all that is declared for other files. */
const beyondRecord = /\b(?:import|require|global|module|JSX)\b|\bfrom\s*["']/

/** Nothing for a file that has a word which its record does not account for. That one needs its tree. */
export const summaryFromRecord = (file: string, text: string): ModuleSummary | undefined => {
  const { comments, errors, module: { staticExports, staticImports } } = parseSync(file, text)
  const isModule = staticImports.length + staticExports.length > 0
  const hasReference = comments.some(({ type, value }) => type === "Line" && value.includes("reference"))
  if (errors.length > 0 || !isModule || hasReference) return undefined
  const requests = [...staticImports, ...staticExports.flatMap(({ entries }) => entries)]
    .flatMap(({ moduleRequest }) => moduleRequest ?? [])
  let [rest, at] = ["", 0]
  for (const { end, start } of [...comments, ...staticImports, ...requests].sort((a, b) => a.start - b.start)) {
    rest += `${text.slice(at, Math.max(at, start))} `
    at = Math.max(at, end)
  }
  return beyondRecord.test(rest + text.slice(at))
    ? undefined
    : { imports: [...new Set(requests.map(({ value }) => value))], declaresGlobals: false }
}
