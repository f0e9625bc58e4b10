import * as Config from "effect/Config"
import * as ConfigProvider from "effect/ConfigProvider"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import * as path from "node:path"
import type { Formatter } from "../formatters/format.ts"
import type { Proof, Severity, StyleOption } from "../report/report.ts"
import { ruleIds } from "../report/rule-ids.ts"
import { UsageError } from "../workspace/errors.ts"
import { globMatcher } from "../workspace/files.ts"
import { absolute, commonFolder, findUp, relative, withSlashes } from "../workspace/paths.ts"
import { Level, MinProof, oneLine, readConfigFile, Seconds, StyleName } from "./config-file.ts"
import type { Options } from "./options.ts"

/** The flags, the `DUAL_CODEMOD_*` variables and dual-codemod.json, merged in that order of precedence. */
export interface Configuration {
  readonly isExcluded: (file: string) => boolean
  /** Only the rules whose own severities are overridden. */
  readonly levels: Readonly<Record<string, Severity | "off" | undefined>>
  readonly formatter: Formatter | undefined
  readonly typescript: string | undefined
  readonly rewrite: boolean
  readonly denyWarnings: boolean
  readonly keepAnnotations: boolean
  readonly minProof: Proof
  readonly style: StyleOption
}

type Variable<A> = (name: string) => Config.Config<A>

const list = (name: string) => Config.Array(Schema.NonEmptyString, name)

const level = (name: string) => Config.schema(Level, name)

/** The file is the nearest one above all of the `targets`, so an editor finds it from any working folder. */
export const configure = Effect.fnUntraced(function*(options: Options, targets: ReadonlyArray<string>) {
  const { cwd } = options
  const shared = commonFolder(targets[0] ?? cwd, targets)
  const file = findUp(shared ?? cwd, "dual-codemod.json")
  const folder = file ? path.dirname(file) : cwd
  const stored = file ? yield* readConfigFile(file, cwd) : {}

  const environment = ConfigProvider.fromEnv()
  /** A relative path in a setting starts `from` where the setting was made. */
  const setting = Effect.fnUntraced(function*<A>(name: string, config: Variable<A>, flag?: A, fromFile?: A) {
    if (flag !== undefined) return { value: flag, from: cwd }
    const variable = `DUAL_CODEMOD_${name.toUpperCase().replaceAll("-", "_")}`
    const found = yield* Config.option(config(variable)).parse(environment).pipe(
      Effect.mapError(({ message }) => new UsageError({ message: `${variable}: ${oneLine(message)}` }))
    )
    if (Option.isSome(found)) return { value: found.value, from: cwd }
    return fromFile === undefined ? undefined : { value: fromFile, from: folder }
  })

  const exclude = yield* setting("exclude", list, undefined, stored.exclude)
  const formatter = yield* setting("formatter", Config.NonEmptyString, options.formatter, stored.formatter)
  const timeout = yield* setting(
    "formatter-timeout",
    (name) => Config.schema(Seconds, name),
    undefined,
    stored.formatterTimeout
  )
  const typescript = yield* setting("typescript", Config.NonEmptyString, options.typescript, stored.typescript)
  const rewrite = yield* setting("rewrite", Config.Boolean, options.rewrite, stored.rewrite)
  const denyWarnings = yield* setting("deny-warnings", Config.Boolean, options.denyWarnings, stored.denyWarnings)
  const keepAnnotations = yield* setting(
    "keep-annotations",
    Config.Boolean,
    options.keepAnnotations,
    stored.keepAnnotations
  )
  const minProof = yield* setting(
    "min-proof",
    (name) => Config.schema(MinProof, name),
    options.minProof,
    stored.minProof
  )
  const style = yield* setting("style", (name) => Config.schema(StyleName, name), options.style, stored.style)
  const levels: Record<string, Severity | "off" | undefined> = {}
  for (const id of ruleIds) levels[id] = (yield* setting(`rules_${id}`, level, undefined, stored.rules?.[id]))?.value

  const patterns = exclude?.value.map((pattern) => withSlashes(pattern).replace(/^\.?\/|\/$/g, "")).filter(Boolean) ??
    []
  const matches = globMatcher(patterns)
  return {
    isExcluded: (source) => !!exclude && matches(relative(exclude.from, source)),
    levels,
    rewrite: rewrite?.value ?? true,
    denyWarnings: denyWarnings?.value ?? false,
    keepAnnotations: keepAnnotations?.value ?? false,
    minProof: minProof?.value ?? "compatible",
    style: style?.value ?? "default",
    formatter: formatter && { command: formatter.value, cwd: formatter.from, seconds: timeout?.value ?? 30 },
    typescript: typescript && absolute(typescript.from, typescript.value)
  } satisfies Configuration
})
