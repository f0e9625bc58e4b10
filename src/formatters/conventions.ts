import type * as EditorConfig from "editorconfig"
import * as Predicate from "effect/Predicate"
import { createRequire } from "node:module"
import * as path from "node:path"
import type { Conventions } from "../rewrite/layout.ts"
import * as disk from "../workspace/disk.ts"
import { ifPossible } from "../workspace/errors.ts"
import { readJson, valueAt } from "../workspace/json.ts"
import { absolute, ancestors } from "../workspace/paths.ts"
import { peek } from "../workspace/source.ts"
import { eslintWithDprint, formatterConfigs } from "./known.ts"

/** Whether a configuration takes settings from another, which is not followed. */
const inherits = (file: string): boolean =>
  file.endsWith("/package.json")
    ? Predicate.isString(valueAt(readJson(file), ["prettier"]))
    : /^\s*["'][^:\n]*\s*$/.test(peek(file)) ||
      /"extends"|\.\.\.|\brequire\(|^(?:import|export) (?!type).* from /m.test(peek(file))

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

/** From the nearest configuration of a formatter that formats the file. */
export const conventionsFor = (file: string): Conventions => {
  const nearest = [...formatterConfigs(file)].find((each) => !each.formatter.ignores(file, each.file))
  if (!nearest) {
    const eslint = eslintWithDprint(file)
    return eslint
      ? { width: Number(/lineWidth\W+(\d+)/.exec(peek(eslint))?.[1] ?? 120), formatter: "dprint" }
      : { width: editorConfigWidth(file) }
  }
  const { file: config, formatter: { layout, width, widthKeys } } = nearest
  return {
    width: widthIn(config, widthKeys) ?? (inherits(config) ? undefined : editorConfigWidth(file) ?? width),
    formatter: layout
  }
}
