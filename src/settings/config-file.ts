import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import { parse, type ParseError, printParseErrorCode } from "jsonc-parser"
import { proofs, styles } from "../report/choices.ts"
import { ruleIds, ruleTable } from "../report/rule-ids.ts"
import { decode } from "../text/encoding.ts"
import { locator } from "../text/lines.ts"
import { didYouMean } from "../text/nearest.ts"
import * as disk from "../workspace/disk.ts"
import { systemCause, UsageError } from "../workspace/errors.ts"
import { valueAt } from "../workspace/json.ts"
import { relative } from "../workspace/paths.ts"

export const Level = Schema.Literals(["error", "warning", "off"])

export const MinProof = Schema.Literals(proofs)

export const StyleName = Schema.Literals(styles)

export const Seconds = Schema.Finite.check(Schema.isGreaterThan(0))

const key = <S extends Schema.Top>(schema: S, description: string) =>
  Schema.optionalKey(schema.annotate({ description }))

/** The definition of dual-codemod.json. The build makes schema.json from it. */
export const ConfigFile = Schema.Struct({
  $schema: Schema.optionalKey(Schema.String),
  exclude: key(Schema.Array(Schema.NonEmptyString), "Files, folders and globs to leave out."),
  rules: key(
    Schema.Struct(Object.fromEntries(ruleIds.map((id) => [id, key(Level, ruleTable[id].description)]))),
    "A severity for all findings of a rule."
  ),
  formatter: key(Schema.NonEmptyString, "A command that each changed file is piped through; {} is its path."),
  formatterTimeout: key(Seconds, "How many seconds the formatter may take over one file. The default is 30."),
  typescript: key(Schema.NonEmptyString, "The path of the TypeScript package to check with."),
  rewrite: key(Schema.Boolean, "With false, audit only, and add no type arguments."),
  denyWarnings: key(Schema.Boolean, "With true, --check fails on a warning too."),
  keepAnnotations: key(Schema.Boolean, "With true, only add type arguments, and leave the annotations of each body."),
  minProof: key(MinProof, "Leave sites with a weaker proof as they are."),
  style: key(
    StyleName,
    "With signatures, move the overloads into the call, so that each is written once. With signatures-only, also leave the sites that cannot move."
  )
})

export const oneLine = (message: string): string => message.replace(/\s*\n\s*/g, " ")

const unknownKey = (json: unknown, known: ReadonlyArray<string>, noun: string): string | undefined => {
  const name = Object.keys(Predicate.isObject(json) ? json : {}).find((each) => !known.includes(each))
  if (name === undefined) return undefined
  const choices = known.filter((each) => each !== "$schema").join(", ")
  return `"${name}" is not a ${noun}.${didYouMean(name, known)} The ${noun}s are ${choices}.`
}

export const readConfigFile = Effect.fnUntraced(function*(file: string, cwd: string) {
  const failure = (cause: string, place = "") =>
    new UsageError({ message: `${relative(cwd, file)}${place}: ${oneLine(cause)}` })
  const bytes = yield* Effect.try({
    try: () => disk.readBytes(file),
    catch: (error) => failure(systemCause(error))
  })
  const text = decode(bytes)?.text ?? ""
  const errors = [] as Array<ParseError>
  const parsed: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true })
  if (errors[0]) {
    const { column, line } = locator(text)(errors[0].offset)
    const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&").toLowerCase()
    return yield* failure(`not valid JSON: ${cause}.`, `:${line}:${column}`)
  }
  const json = parsed === undefined ? {} : parsed
  const mistake = unknownKey(json, Object.keys(ConfigFile.fields), "key") ??
    unknownKey(valueAt(json, ["rules"]), ruleIds, "rule")
  return mistake
    ? yield* failure(mistake)
    : yield* Effect.mapError(Schema.decodeUnknownEffect(ConfigFile)(json), ({ message }) => failure(message))
})
