import * as Config from "effect/Config"
import * as ConfigProvider from "effect/ConfigProvider"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import * as path from "node:path"
import picomatch from "picomatch"
import type { Severity } from "../report/report.ts"
import { ruleIds } from "../report/rule-ids.ts"
import { decode } from "../text/encoding.ts"
import * as disk from "../workspace/disk.ts"
import { systemCause, UsageError } from "../workspace/errors.ts"
import type { Formatter } from "../workspace/formatter.ts"
import { absolute, ancestors, findUp, isInside, relative } from "../workspace/paths.ts"
import type { Options } from "./options.ts"

const Level = Schema.Literals(["error", "warning", "off"])

const ConfigFile = Schema.Struct({
  $schema: Schema.optionalKey(Schema.String),
  exclude: Schema.optionalKey(Schema.Array(Schema.NonEmptyString)),
  rules: Schema.optionalKey(Schema.Struct(Object.fromEntries(ruleIds.map((id) => [id, Schema.optionalKey(Level)])))),
  formatter: Schema.optionalKey(Schema.NonEmptyString),
  typescript: Schema.optionalKey(Schema.NonEmptyString)
})

/** The flags, the `DUAL_CODEMOD_*` variables and dual-codemod.json, merged in that order of precedence. */
export interface Configuration {
  readonly isExcluded: (file: string) => boolean
  /** Only the rules whose own severities are overridden. */
  readonly levels: Readonly<Record<string, Severity | "off" | undefined>>
  readonly formatter: Formatter | undefined
  readonly typescript: string | undefined
}

const oneLine = (message: string): string => message.replace(/\s*\n\s*/g, " ")

const readConfigFile = Effect.fnUntraced(function*(file: string, cwd: string) {
  const failure = (cause: string) => new UsageError({ message: `${relative(cwd, file)}: ${oneLine(cause)}` })
  const bytes = yield* Effect.try({
    try: () => disk.readInPassing(file),
    catch: (error) => failure(systemCause(error))
  })
  const json = yield* Effect.try({
    try: (): unknown => JSON.parse(decode(bytes)?.text ?? ""),
    catch: (cause) => failure(`not valid JSON: ${(cause as Error).message}`)
  })
  return yield* Schema.decodeUnknownEffect(ConfigFile)(json, { onExcessProperty: "error" }).pipe(
    Effect.mapError(({ message }) =>
      failure(`${message}. The keys are exclude, rules, formatter and typescript; the rules are ${ruleIds.join(", ")}.`)
    )
  )
})

/** The file is the nearest one above all of the `targets`, so an editor finds it from any working folder. */
export const configure = Effect.fnUntraced(function*(options: Options, targets: ReadonlyArray<string>) {
  const { cwd } = options
  const shared = ancestors(targets[0] ?? cwd).find((folder) => targets.every((target) => isInside(folder, target)))
  const file = findUp(shared ?? cwd, "dual-codemod.json")
  const folder = file ? path.dirname(file) : cwd
  const stored = file ? yield* readConfigFile(file, cwd) : {}

  const environment = ConfigProvider.fromEnv()
  /** A relative path in a setting starts from where the setting was made. */
  const setting = Effect.fnUntraced(
    function*<A>(
      flag: A | undefined,
      name: string,
      config: (name: string) => Config.Config<A>,
      fromFile: A | undefined
    ) {
      if (flag !== undefined) return { value: flag, from: cwd }
      const variable = `DUAL_CODEMOD_${name.toUpperCase().replaceAll("-", "_")}`
      const found = yield* Config.option(config(variable)).parse(environment).pipe(
        Effect.mapError(({ message }) => new UsageError({ message: `${variable}: ${oneLine(message)}` }))
      )
      return Option.isSome(found)
        ? { value: found.value, from: cwd }
        : fromFile === undefined
        ? undefined
        : { value: fromFile, from: folder }
    }
  )

  const exclude = yield* setting(
    undefined,
    "exclude",
    (name) => Config.Array(Schema.NonEmptyString, name),
    stored.exclude
  )
  const formatter = yield* setting(options.formatter, "formatter", Config.NonEmptyString, stored.formatter)
  const typescript = yield* setting(options.typescript, "typescript", Config.NonEmptyString, stored.typescript)
  const levels = yield* Effect.forEach(
    ruleIds,
    (id) =>
      Effect.map(
        setting(undefined, `rules_${id}`, (name) => Config.schema(Level, name), stored.rules?.[id]),
        (level) => [id, level?.value] as const
      )
  )

  const patterns = exclude?.value.map((pattern) => pattern.replace(/^\.?\/|\/$/g, "")).filter(Boolean) ?? []
  const matches = picomatch(patterns.flatMap((pattern) => [pattern, `${pattern}/**`]), { dot: true })
  return {
    isExcluded: (source) => !!exclude && matches(relative(exclude.from, source)),
    levels: Object.fromEntries(levels),
    formatter: formatter && { command: formatter.value, cwd: formatter.from },
    typescript: typescript && absolute(typescript.from, typescript.value)
  } satisfies Configuration
})
