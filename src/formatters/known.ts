import * as path from "node:path"
import { remembering, untilChanged } from "../text/remembering.ts"
import { wordPattern } from "../text/words.ts"
import { commandIn } from "../workspace/commands.ts"
import * as disk from "../workspace/disk.ts"
import { readJson, valueAt } from "../workspace/json.ts"
import { absolute, ancestors, findUp } from "../workspace/paths.ts"
import { peek } from "../workspace/source.ts"
import { biomeIgnores, dprintIgnores, oxfmtIgnores, prettierIgnores } from "./ignored-files.ts"

export interface KnownFormatter {
  /** Its command. */
  readonly name: string
  /** The package that has to be installed, where others have a command or a configuration file of the same name. */
  readonly onlyWith?: string
  readonly config: RegExp
  /** A word that the configuration has, where that file is also there for other tools. */
  readonly configWord?: RegExp
  /** The key of package.json that can take the place of that file. */
  readonly manifestKey?: string
  readonly ignores: (file: string, config: string | undefined) => boolean
  /** Whether it reads a `.prettierignore`, which it looks for in the working folder alone. */
  readonly readsPrettierIgnore?: boolean
  readonly layout: "dprint" | "prettier"
  /** These lead to the width, the most specific first. */
  readonly widthKeys: ReadonlyArray<string>
  readonly width: number
  readonly args: (file: string) => Array<string>
}

/** The formatters whose configuration is understood. */
export const formatters: ReadonlyArray<KnownFormatter> = [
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
    manifestKey: "prettier",
    readsPrettierIgnore: true,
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
  // Vite+ has oxfmt behind `vp fmt`, and configures it in the file that plain Vite has too.
  {
    name: "vp",
    onlyWith: "vite-plus",
    configWord: wordPattern(["fmt"]),
    readsPrettierIgnore: true,
    ignores: prettierIgnores,
    config: /^vite\.config\./,
    layout: "prettier",
    widthKeys: ["printWidth"],
    width: 100,
    args: (file: string) => ["fmt", "--stdin-filepath", file]
  },
  {
    name: "oxfmt",
    readsPrettierIgnore: true,
    ignores: oxfmtIgnores,
    config: /^(\.oxfmtrc|oxfmt\.config\.)/,
    layout: "prettier",
    widthKeys: ["printWidth"],
    width: 100,
    args: (file: string) => ["--stdin-filepath", file]
  }
]

const isEslintConfig = (name: string): boolean => /^(eslint\.config\.|\.eslintrc)/.test(name)

const listConfigs = untilChanged((folder) =>
  disk.namesInFolder(folder).filter((name) =>
    isEslintConfig(name) || formatters.some(({ config }) => config.test(name))
  )
)

/** The same few folders are above most files, so each is listed once. */
const configNamesIn = (folder: string): Array<string> => listConfigs(folder, disk.versionOf(folder))

const hasItsPackage = ({ onlyWith }: KnownFormatter, folder: string): boolean =>
  !onlyWith || !!findUp(folder, `node_modules/${onlyWith}`)

const configIn = (folder: string, formatter: KnownFormatter): string | undefined => {
  const { config, configWord, manifestKey } = formatter
  const name = configNamesIn(folder).find((each) => config.test(each))
  const file = absolute(folder, name ?? "package.json")
  const isThere = name
    ? !configWord || configWord.test(peek(file))
    : manifestKey && valueAt(readJson(file), [manifestKey])
  return isThere && hasItsPackage(formatter, folder) ? file : undefined
}

/** The formatter configurations above a source file, nearest first. */
export function* formatterConfigs(source: string): Generator<{ formatter: KnownFormatter; file: string }> {
  for (const folder of ancestors(path.dirname(source))) {
    for (const formatter of formatters) {
      const file = configIn(folder, formatter)
      if (file) yield { formatter, file }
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
 * that ignores the file does not count. It runs where its ignore file is.
 */
export const installedFormatter = (file: string): Invocation | undefined => {
  const folder = path.dirname(file)
  const configured = [...formatterConfigs(file)]
  const unconfigured = formatters.filter((each) => !configured.some(({ formatter }) => formatter === each))
  const candidates = [
    ...configured,
    ...eslintWithDprint(file) ? [] : unconfigured.map((formatter) => ({ formatter, file: undefined }))
  ]
  for (const { file: config, formatter } of candidates) {
    const { args, ignores, name, readsPrettierIgnore } = formatter
    const programIn = remembering((top: string) => commandIn(absolute(top, "node_modules"), name, folder))
    const top = ancestors(folder).find(programIn)
    if (!top || !hasItsPackage(formatter, top) || ignores(file, config)) continue
    const home = readsPrettierIgnore && findUp(folder, ".prettierignore") || config
    return { name, program: programIn(top)!, args: args(file), cwd: home ? path.dirname(home) : top }
  }
  return undefined
}
