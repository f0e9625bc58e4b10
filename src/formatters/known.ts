import * as path from "node:path"
import { untilChanged } from "../text/remembering.ts"
import { wordPattern } from "../text/words.ts"
import { commandIn } from "../workspace/commands.ts"
import * as disk from "../workspace/disk.ts"
import { readJson, valueAt } from "../workspace/json.ts"
import { absolute, ancestors, findUp } from "../workspace/paths.ts"
import { peek } from "../workspace/source.ts"
import { biomeIgnores, dprintIgnores, oxfmtIgnores, prettierIgnores } from "./ignored-files.ts"

/** The formatters whose configuration is understood. `widthKeys` lead to the width, the most specific first. */
export const formatters = [
  {
    name: "dprint",
    ignores: dprintIgnores,
    config: /^\.?dprint\.jsonc?$/,
    layout: "dprint",
    widthKeys: ["typescript.lineWidth", "lineWidth"],
    width: 120,
    args: (file: string) => ["fmt", "--stdin", file]
  },
  {
    name: "prettier",
    ignores: prettierIgnores,
    config: /^(\.prettierrc|prettier\.config\.)/,
    layout: "prettier",
    widthKeys: ["printWidth", "prettier.printWidth"],
    width: 80,
    args: (file: string) => ["--stdin-filepath", file]
  },
  {
    name: "biome",
    ignores: biomeIgnores,
    config: /^\.?biome\.jsonc?$/,
    layout: "prettier",
    widthKeys: ["javascript.formatter.lineWidth", "formatter.lineWidth"],
    width: 80,
    args: (file: string) => ["format", `--stdin-file-path=${file}`]
  },
  {
    name: "vp",
    ignores: prettierIgnores,
    config: /^vite\.config\./,
    layout: "prettier",
    widthKeys: ["printWidth"],
    width: 100,
    args: (file: string) => ["fmt", "--stdin-filepath", file]
  },
  {
    name: "oxfmt",
    ignores: oxfmtIgnores,
    config: /^(\.oxfmtrc|oxfmt\.config\.)/,
    layout: "prettier",
    widthKeys: ["printWidth"],
    width: 100,
    args: (file: string) => ["--stdin-filepath", file]
  }
] as const

export type KnownFormatter = typeof formatters[number]

const isEslintConfig = (name: string): boolean => /^(eslint\.config\.|\.eslintrc)/.test(name)

const listConfigs = untilChanged((folder) =>
  disk.namesInFolder(folder).filter((name) =>
    isEslintConfig(name) || formatters.some(({ config }) => config.test(name))
  )
)

/** The same few folders are above most files, so each is listed once. */
const configNamesIn = (folder: string): Array<string> => listConfigs(folder, disk.versionOf(folder))

/** Vite+ has oxfmt behind `vp fmt`, and configures it in the file that plain Vite has too. */
const hasVitePlus = (folder: string): boolean => !!findUp(folder, "node_modules/vite-plus")

/** The formatter configurations above a source file, nearest first. */
export function* formatterConfigs(source: string): Generator<{ formatter: KnownFormatter; file: string }> {
  for (const folder of ancestors(path.dirname(source))) {
    const names = configNamesIn(folder)
    for (const formatter of formatters) {
      const isInManifest = formatter.name === "prettier" && valueAt(readJson(`${folder}/package.json`), ["prettier"])
      const name = names.find((each) => formatter.config.test(each)) ?? (isInManifest ? "package.json" : undefined)
      if (
        name && formatter.name === "vp" &&
        !(hasVitePlus(folder) && wordPattern(["fmt"]).test(peek(absolute(folder, name))))
      ) continue
      if (name) yield { formatter, file: absolute(folder, name) }
    }
  }
}

/** The configuration of ESLint above a source file, if it runs dprint as a rule. Effect's own set-up does. */
export const eslintWithDprint = (source: string): string | undefined =>
  ancestors(path.dirname(source))
    .flatMap((folder) => configNamesIn(folder).filter(isEslintConfig).map((name) => absolute(folder, name)))
    .find((config) => peek(config).includes("dprint"))

export interface Invocation {
  readonly name: string
  readonly program: string
  readonly args: ReadonlyArray<string>
  readonly cwd: string
}

/**
 * How to run the installed formatter that is configured nearest to a file, or else one that needs no configuration. One
 * that ignores the file does not count. It runs where its ignore file is, since some look for that in the working folder
 * alone.
 */
export const installedFormatter = (file: string): Invocation | undefined => {
  const folder = path.dirname(file)
  const configured = [...formatterConfigs(file)]
  const unconfigured = formatters.filter((each) => !configured.some(({ formatter }) => formatter === each))
  const candidates = [
    ...configured,
    ...eslintWithDprint(file) ? [] : unconfigured.map((formatter) => ({ formatter, file: undefined }))
  ]
  for (const { file: config, formatter: { args, ignores, name } } of candidates) {
    const programIn = (top: string) => commandIn(absolute(top, "node_modules"), name, folder)
    const top = ancestors(folder).find(programIn)
    if (!top || name === "vp" && !hasVitePlus(top) || ignores(file, config)) continue
    const ignoreFile = name === "dprint" || name === "biome" ? undefined : findUp(folder, ".prettierignore")
    const home = ignoreFile ?? config
    return { name, program: programIn(top)!, args: args(file), cwd: home ? path.dirname(home) : top }
  }
  return undefined
}
