import type * as EditorConfig from "editorconfig"
import * as Predicate from "effect/Predicate"
import { createRequire } from "node:module"
import * as path from "node:path"
import * as disk from "./disk.ts"
import { ifPossible } from "./errors.ts"
import { readJson, valueAt } from "./json.ts"
import { absolute, ancestors } from "./paths.ts"
import { peek } from "./source.ts"

/** What a project's formatter configuration says about new text. */
export interface Conventions {
  readonly width?: number | undefined
  readonly formatter?: "prettier" | "dprint"
}

/** `keys` lead to the width, the most specific first. `width` is the formatter's default. */
const configs = [
  { name: /^\.?dprint\.jsonc?$/, formatter: "dprint", keys: ["typescript.lineWidth", "lineWidth"], width: 120 },
  { name: /^(\.prettierrc|prettier\.config\.)/, formatter: "prettier", keys: ["printWidth"], width: 80 },
  {
    name: /^biome\.jsonc?$/,
    formatter: "prettier",
    keys: ["javascript.formatter.lineWidth", "formatter.lineWidth"],
    width: 80
  },
  { name: /^\.oxfmtrc/, formatter: "prettier", keys: ["printWidth"], width: 100 },
  { name: /^package\.json$/, formatter: "prettier", keys: ["prettier.printWidth"], width: undefined }
] as const

const widthIn = (file: string, keys: ReadonlyArray<string>): number | undefined => {
  const text = peek(file)
  if (/\.jsonc?$/.test(file) || text.trimStart().startsWith("{") && !file.endsWith(".json5")) {
    const json = readJson(file)
    return keys.map((key) => valueAt(json, key.split("."))).find(Predicate.isNumber)
  }
  // The other forms include programs, and none should be run for the sake of one number.
  return Number(/printWidth\W+(\d+)/.exec(text)?.[1]) || undefined
}

const editorConfigWidth = (file: string): number | undefined => {
  const files = ancestors(path.dirname(file)).map((folder) => absolute(folder, ".editorconfig")).filter(disk.exists)
  if (files.length === 0) return undefined
  // Loaded only where there is such a file, as it compiles a WebAssembly parser.
  const { parseFromFilesSync }: typeof EditorConfig = createRequire(import.meta.url)("editorconfig")
  const properties = ifPossible(() =>
    parseFromFilesSync(file, files.map((name) => ({ name, contents: Buffer.from(peek(name)) })))
  )
  return [valueAt(properties, ["max_line_length"])].find(Predicate.isNumber)
}

/** From the formatter configuration that is nearest to the file. */
export const conventionsFor = (file: string): Conventions => {
  for (const folder of ancestors(path.dirname(file))) {
    const names = disk.namesInFolder(folder)
    for (const config of configs) {
      const name = names.find((each) => config.name.test(each))
      const width = name &&
        (widthIn(absolute(folder, name), config.keys) ?? (config.width && (editorConfigWidth(file) ?? config.width)))
      if (width) return { width, formatter: config.formatter }
    }
  }
  return { width: editorConfigWidth(file) }
}
