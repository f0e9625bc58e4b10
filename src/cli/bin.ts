#!/usr/bin/env node
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as NodeServices from "@effect/platform-node/NodeServices"
import * as Cause from "effect/Cause"
import * as CliConfig from "effect/cli/CliConfig"
import * as CliOutput from "effect/cli/CliOutput"
import * as Command from "effect/cli/Command"
import * as GlobalFlag from "effect/cli/GlobalFlag"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Logger from "effect/Logger"
import manifest from "../../package.json" with { type: "json" }
import { printable } from "../report/index.ts"
import { command } from "./command.ts"
import { readEditorBuffer } from "./editor-buffer.ts"
import { print, wantsColour } from "./terminal.ts"

const fail = (message: string) =>
  Effect.andThen(
    Effect.ignoreCause(print(process.stderr, `dual-codemod: ${message.split("\n").map(printable).join("\n")}\n`)),
    Effect.sync(() => void (process.exitCode = 2))
  )

/** Effect's own presenter answers a mistake with the whole help, on stdout. */
const presenter: CliOutput.Presenter = {
  present: (event) => {
    if (event._tag === "Version") return print(process.stdout, `${event.version}\n`)
    if (event._tag === "InvalidInvocation") {
      return fail(`${event.errors.map(({ message }) => message).join("\n")}\nRun dual-codemod --help to see the flags.`)
    }
    return print(
      process.stdout,
      `${CliOutput.defaultFormatter({ colors: wantsColour(process.stdout) }).formatHelpDoc(event.helpDoc)}\n`
    )
  }
}

const main = Effect.gen(function*() {
  const args = process.argv.slice(2)
  // Read before the flags are parsed: an editor must get its text back even if they are wrong.
  const editor = args.some((arg) => /^--stdin-filepath(=|$)/.test(arg)) ? yield* readEditorBuffer : undefined
  yield* Command.runWith(command(editor), { version: manifest.version })(args)
}).pipe(
  Effect.scoped,
  Effect.catch((error) => error._tag === "ShowHelp" ? Effect.void : fail(error.message)),
  Effect.catchDefect((defect) =>
    fail(
      defect instanceof Error && "syscall" in defect
        ? defect.message
        : `internal error, please report it: ${Cause.pretty(Cause.die(defect))}`
    )
  ),
  Effect.provide(Layer.mergeAll(
    NodeServices.layer,
    CliOutput.layerPresenter(presenter),
    CliConfig.layer({ builtIns: [GlobalFlag.Help, GlobalFlag.Version, GlobalFlag.Completions, GlobalFlag.LogLevel] }),
    Logger.layer([Logger.withConsoleError(Logger.formatLogFmt)])
  ))
)

// `print` deals with a failed write. Without a listener, the same error would also crash the process.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {})

// Left alone, a closed terminal would end the process in the middle of a write.
process.on("SIGHUP", () => process.emit("SIGTERM"))

NodeRuntime.runMain(main)
