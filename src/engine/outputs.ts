import * as Effect from "effect/Effect"
import { type FormatName, formats } from "../report/index.ts"
import * as disk from "../workspace/disk.ts"
import { systemCause, UsageError } from "../workspace/errors.ts"
import { absolute } from "../workspace/paths.ts"

// `--output <format>=<file>`: further reports of the same run.

export interface Output {
  readonly format: FormatName
  readonly file: string
}

const failure = (message: string) => new UsageError({ message: `--output: ${message}` })

const isFormat = (name: string): name is FormatName => Object.hasOwn(formats, name)

const isCode = (file: string): boolean => /\.[mc]?[jt]sx?$|\/(?:package|tsconfig[^/]*|dual-codemod)\.json$/.test(file)

/** A mistake is reported before the run, which may be long. */
export const readOutputs = Effect.fnUntraced(function*(values: ReadonlyArray<string>) {
  const outputs: Array<Output> = []
  for (const value of values) {
    const [format = "", ...rest] = value.split("=")
    const name = rest.join("=")
    if (!isFormat(format) || name === "") {
      return yield* failure(`"${value}" is not <format>=<file>. The formats are ${Object.keys(formats).join(", ")}.`)
    }
    const file = absolute(name)
    if (isCode(file)) return yield* failure(`a report must not take the place of ${name}. Give it another name.`)
    if (disk.stat(file)?.isDirectory()) return yield* failure(`${name} is a folder. Give the name of a file.`)
    if (outputs.some((each) => each.file === file)) return yield* failure(`${name} is named twice.`)
    outputs.push({ format, file })
  }
  return outputs
})

/** One that fails does not keep the others from being written. */
export const writeOutputs = Effect.fnUntraced(
  function*(outputs: ReadonlyArray<Output>, render: (format: FormatName) => string) {
    const faults = outputs.flatMap(({ file, format }) => {
      const report = render(format)
      try {
        disk.writeText(file, report)
        return []
      } catch (error) {
        return `${file} cannot be written: ${systemCause(error)}.`
      }
    })
    if (faults.length > 0) return yield* failure(faults.join(" "))
  }
)
