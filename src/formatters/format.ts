import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Iterable from "effect/Iterable"
import { stripVTControlCharacters } from "node:util"
import { parseArgsStringToArgv } from "string-argv"
import { decode, encode } from "../text/encoding.ts"
import { FileError, systemCause } from "../workspace/errors.ts"
import type { Source } from "../workspace/source.ts"
import { runProgram } from "../workspace/subprocess.ts"
import { eslintWithDprint, installedFormatter, type Invocation } from "./known.ts"

export interface Formatter {
  /** `auto`, or words that are grouped by quotes as in a shell. `{}` stands for the file's path. */
  readonly command: string
  readonly cwd: string
  /** How long it may take over one file. */
  readonly seconds: number
}

/** A formatter that has hung once in a run is not waited for again. */
const hanging = new WeakSet<Formatter>()

/** Pipes `text` through the formatter, as UTF-8 whatever the file's own encoding is. */
const pipeThrough = Effect.fnUntraced(
  function*(formatter: Formatter, { args, cwd, name, program }: Invocation, source: Source, text: string) {
    const failure = (cause: string) => new FileError({ path: source.path, message: `the formatter ${cause}` })
    const timeout = failure(
      `${name} did not finish a file in ${formatter.seconds} s, and was ended. It may be waiting for a terminal, or ` +
        "watching files. If it needs longer, set formatterTimeout."
    )
    if (hanging.has(formatter)) return yield* timeout
    const input = encode({ text, encoding: { charset: "utf-8", bom: false } })
    const { exitCode, stderr, stdout } = yield* runProgram(program, args, { cwd, input }).pipe(
      Effect.mapError((error) => failure(`${name} could not be run: ${systemCause(error)}`)),
      Effect.timeoutOrElse({
        duration: Duration.seconds(formatter.seconds),
        orElse: () => Effect.andThen(Effect.sync(() => hanging.add(formatter)), timeout)
      })
    )
    // Biome hands back a file that it is told not to format, and exits with 1.
    if (stdout.equals(input) && name === "biome") return text
    if (exitCode !== 0) {
      // Some report on stdout, where others leave a part of the code.
      const printed = stdout.toString().trim()
      const report = [stderr, text.startsWith(printed) ? "" : printed].filter(Boolean).join("\n")
      return yield* failure(`exited with ${exitCode}${report && `: ${stripVTControlCharacters(report)}`}`)
    }
    const formatted = decode(stdout)?.text ?? ""
    if (formatted.trim() === "") return yield* failure("printed nothing; it must read stdin and write to stdout")
    if (!text.isWellFormed() && formatted.isWellFormed()) return yield* failure("replaced bytes that are not UTF-8")
    return formatted
  }
)

/** With `auto`, a file that was not formatted before is left unformatted, so that the diff shows only the rewrites. */
export const format = Effect.fnUntraced(function*(formatter: Formatter, source: Source, text: string) {
  const { command, cwd } = formatter
  if (command !== "auto") {
    const [program = "", ...args] = parseArgsStringToArgv(command).map((word) => word.split("{}").join(source.path))
    return yield* pipeThrough(formatter, { name: program, program, args, cwd }, source, text)
  }
  const installed = installedFormatter(source.path)
  if (!installed || !text.isWellFormed()) return text
  const formatted = yield* pipeThrough(formatter, installed, source, text)
  if (formatted === text) return text
  const wasFormatted = (yield* pipeThrough(formatter, installed, source, source.text)) === source.text
  return wasFormatted ? formatted : text
})

/** What a run should say of formatters, given the files that it changes. */
export const formatterNotes = (formatter: Formatter | undefined, files: ReadonlyArray<string>): Array<string> => {
  if (files.length === 0 || formatter && formatter.command !== "auto") return []
  const [installed] = Iterable.flatMapNullishOr(files, installedFormatter)
  if (installed) {
    return formatter
      ? []
      : [`${installed.name} is installed. Add --formatter auto to keep the changed files formatted.`]
  }
  const none =
    "Formatted nothing, as none of Prettier, dprint, Biome, oxfmt and Vite+ is installed and takes these files."
  const advice = "dprint runs through ESLint here. Run `eslint --fix` to keep the changed files formatted."
  return [...formatter ? [none] : [], ...files.some(eslintWithDprint) ? [advice] : []]
}
