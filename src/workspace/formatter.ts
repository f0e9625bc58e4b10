import * as Effect from "effect/Effect"
import { parseArgsStringToArgv } from "string-argv"
import { decode, encode } from "../text/encoding.ts"
import { FileError, systemCause } from "./errors.ts"
import type { Source } from "./source.ts"
import { runProgram } from "./subprocess.ts"

export interface Formatter {
  /** Words, grouped by quotes as in a shell. `{}` stands for the file's path. */
  readonly command: string
  readonly cwd: string
}

/** Pipes `text` through the formatter, as UTF-8 whatever the file's own encoding is. */
export const format = Effect.fnUntraced(function*({ command, cwd }: Formatter, source: Source, text: string) {
  const [program = "", ...args] = parseArgsStringToArgv(command).map((word) => word.split("{}").join(source.path))
  const failure = (cause: string) => new FileError({ path: source.path, message: `the formatter ${cause}` })
  const input = encode({ text, encoding: { charset: "utf-8", bom: false } })
  const { exitCode, stderr, stdout } = yield* runProgram(program, args, { cwd, input }).pipe(
    Effect.mapError((error) => failure(`${program} could not be run: ${systemCause(error)}`))
  )
  if (exitCode !== 0) return yield* failure(`exited with ${exitCode}${stderr && `: ${stderr.split("\n")[0]}`}`)
  const formatted = decode(stdout)?.text ?? ""
  if (formatted.trim() === "") return yield* failure("printed nothing; it must read stdin and write to stdout")
  if (!text.isWellFormed() && formatted.isWellFormed()) return yield* failure("replaced bytes that are not UTF-8")
  return formatted
})
