import * as Effect from "effect/Effect"
import {
  bytesOf,
  collectGarbage,
  favourShortRun,
  keepHeapSmall,
  type Options,
  Progress,
  readOutputs,
  UsageError,
  Workspace,
  writeOutputs
} from "../engine/index.ts"
import {
  errorLines,
  type FormatName,
  formats,
  interruptionLines,
  partialUpload,
  patch,
  type Presentation,
  printable,
  selectionLines
} from "../report/index.ts"
import type { Report } from "../report/report.ts"
import type { EditorBuffer } from "./editor-buffer.ts"
import { print, showProgress, wantsColour } from "./terminal.ts"

export interface Flags extends Omit<Options, "cwd" | "write"> {
  readonly dryRun: boolean
  readonly check: boolean
  readonly format: FormatName
  readonly output: ReadonlyArray<string>
  readonly quiet: boolean
  readonly stdinFilepath: string | undefined
}

/** A finding that `--check --fix` would fix is still there. */
const exitCodeOf = (report: Report, { check, deniesWarnings }: Presentation): number => {
  const findings = [report, ...report.sites].flatMap((each) => [...each.findings, ...each.fixed])
  const hasFault = findings.some(({ severity }) => deniesWarnings || severity === "error")
  if (report.errors.length > 0) return 2
  return check && (hasFault || report.summary.rewritten > 0) ? 1 : 0
}

/** Makes one run, and sends each part of the result to its stream. */
const runAndPrint = Effect.fnUntraced(function*(flags: Flags, editor: EditorBuffer | undefined) {
  const { check, dryRun, quiet, stdinFilepath } = flags
  if (stdinFilepath !== undefined && flags.paths.length > 0) {
    return yield* new UsageError({ message: "--stdin-filepath takes the place of paths. Give one or the other." })
  }
  const outputs = yield* readOutputs(flags.output)
  const wanted = [flags.format, ...outputs.map(({ format }) => format)]
  favourShortRun()
  keepHeapSmall()
  const write = !dryRun && !check && !editor
  const result = yield* Workspace.use(({ run }) => run({
    ...flags,
    ...editor && stdinFilepath !== undefined &&
      { paths: [stdinFilepath], staysInFiles: true, buffers: new Map([[stdinFilepath, editor.content]]) },
    // Only these formats show a fix that is not made.
    withoutFixes: !flags.fix && !wanted.includes("json") && !wanted.includes("sarif"),
    cwd: process.cwd(),
    write
  })).pipe(
    Effect.provide(Workspace.layer({ collectGarbage })),
    Effect.provideService(Progress, quiet ? () => {} : showProgress),
    Effect.ensuring(Effect.sync(() => showProgress("")))
  )

  const showsDiff = dryRun && flags.format === "text" && !editor
  const stream = editor || showsDiff ? process.stderr : process.stdout
  const presentation: Presentation = {
    wrote: !dryRun && !check,
    check,
    deniesWarnings: check && result.deniesWarnings,
    quiet,
    colour: wantsColour(stream),
    frames: stream.isTTY === true
  }
  if (flags.denyWarnings && !check) yield* print(process.stderr, "--deny-warnings does nothing without --check.\n")
  const [change] = result.changes
  if (editor && change && presentation.wrote && result.report.errors.length === 0) {
    yield* editor.answer(bytesOf(change))
  }
  if (showsDiff) {
    const { bytes, folder } = patch(result)
    yield* print(process.stdout, bytes)
    if (folder) yield* print(process.stderr, `The diff reaches above this folder. Run \`git apply\` from ${folder}/\n`)
  }
  if (stream === process.stdout || flags.format === "text") {
    yield* print(process.stderr, errorLines(result.report, { ...presentation, colour: wantsColour(process.stderr) }))
  }
  const hasNoSummary = flags.format === "json" || flags.format === "sarif"
  if (hasNoSummary && stream === process.stdout && !quiet) {
    for (const line of [...selectionLines(result), ...result.gaps]) yield* print(process.stderr, `${printable(line)}\n`)
  }
  if (wanted.includes("sarif") && result.selection.isPartial && stream === process.stdout) {
    yield* print(process.stderr, `${partialUpload}\n`)
  }
  yield* print(stream, formats[flags.format](result, presentation))
  process.exitCode = exitCodeOf(result.report, presentation)
  yield* writeOutputs(outputs, (format) => formats[format](result, { ...presentation, colour: false, frames: false }))
})

/** An interrupted run prints no report, so it lists the files that it has written. */
export const execute = (flags: Flags, editor: EditorBuffer | undefined) => {
  const written: Array<string> = []
  let total = 0
  const onWritten = (file: string, count: number) => {
    written.push(file)
    total = count
  }
  return runAndPrint({ ...flags, onWritten }, editor).pipe(
    // After SIGHUP, there may be no terminal to print to.
    Effect.onInterrupt(() => Effect.ignoreCause(print(process.stderr, interruptionLines(written, total))))
  )
}
