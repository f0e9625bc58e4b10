import * as path from "node:path"
import * as disk from "./disk.ts"
import { readJson, valueAt } from "./json.ts"
import { absolute, ancestors, findUp } from "./paths.ts"

/** The formatters whose configuration is understood. `widthKeys` lead to the width, the most specific first. */
export const formatters = [
  {
    name: "dprint",
    config: /^\.?dprint\.jsonc?$/,
    layout: "dprint",
    widthKeys: ["typescript.lineWidth", "lineWidth"],
    width: 120,
    args: (file: string) => ["fmt", "--stdin", file]
  },
  {
    name: "prettier",
    config: /^(\.prettierrc|prettier\.config\.)/,
    layout: "prettier",
    widthKeys: ["printWidth", "prettier.printWidth"],
    width: 80,
    args: (file: string) => ["--stdin-filepath", file]
  },
  {
    name: "biome",
    config: /^\.?biome\.jsonc?$/,
    layout: "prettier",
    widthKeys: ["javascript.formatter.lineWidth", "formatter.lineWidth"],
    width: 80,
    args: (file: string) => ["format", `--stdin-file-path=${file}`]
  },
  {
    name: "oxfmt",
    config: /^(\.oxfmtrc|oxfmt\.config\.)/,
    layout: "prettier",
    widthKeys: ["printWidth"],
    width: 100,
    args: (file: string) => ["--stdin-filepath", file]
  }
] as const

export type KnownFormatter = typeof formatters[number]

/** The formatter configurations in and above a folder, nearest first. */
export function* formatterConfigs(start: string): Generator<{ formatter: KnownFormatter; file: string }> {
  for (const folder of ancestors(start)) {
    const names = disk.namesInFolder(folder)
    for (const formatter of formatters) {
      const isInManifest = formatter.name === "prettier" && valueAt(readJson(`${folder}/package.json`), ["prettier"])
      const name = names.find((each) => formatter.config.test(each)) ?? (isInManifest ? "package.json" : undefined)
      if (name) yield { formatter, file: absolute(folder, name) }
    }
  }
}

/** Whether a configuration of Biome leaves the formatting to another tool. */
const onlyLints = (biome: unknown): boolean =>
  (valueAt(biome, ["javascript", "formatter", "enabled"]) ?? valueAt(biome, ["formatter", "enabled"])) === false

export interface Invocation {
  readonly name: string
  readonly program: string
  readonly args: ReadonlyArray<string>
  readonly cwd: string
}

/**
 * How to run the installed formatter that is configured nearest to a file, or else one that needs no configuration. It
 * runs where its ignore file is, since some look for that in the working folder alone.
 */
export const installedFormatter = (file: string): Invocation | undefined => {
  const folder = path.dirname(file)
  const unconfigured = formatters.filter(({ name }) => name !== "dprint").map((formatter) => ({ formatter, file: "" }))
  for (const { file: config, formatter: { args, name } } of [...formatterConfigs(folder), ...unconfigured]) {
    const program = findUp(folder, `node_modules/.bin/${name}`)
    if (!program || name === "biome" && config && onlyLints(readJson(config))) continue
    const ignoreFile = name === "prettier" || name === "oxfmt" ? findUp(folder, ".prettierignore") : undefined
    const home = ignoreFile || config
    return { name, program, args: args(file), cwd: home ? path.dirname(home) : absolute(program, "../../..") }
  }
  return undefined
}
