import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import { isUtf8 } from "node:buffer"
import type { Run } from "../report/format.ts"
import type { ConversionReport, FindingReport, SiteReport, TextEdit } from "../report/report.ts"
import type { Options } from "../settings/options.ts"
import * as disk from "../workspace/disk.ts"
import { ifPossible } from "../workspace/errors.ts"
import { isInNodeModules, resolveFile } from "../workspace/files.ts"
import { absolute, canonical, relative } from "../workspace/paths.ts"
import { bytesOf, peek } from "../workspace/source.ts"
import { Workspace } from "./workspace.ts"

// For a front end that is handed texts, and has to answer for each on its own.

export interface TextResult {
  /** Absent if the file stays as it is. */
  readonly text: string | undefined
  /** Relative to the working folder, as in the sites. */
  readonly file: string
  readonly sites: ReadonlyArray<SiteReport>
  /** Those that belong to no site. */
  readonly findings: ReadonlyArray<FindingReport>
  readonly conversions: ReadonlyArray<ConversionReport>
  /** What leads to the new text. */
  readonly edits: ReadonlyArray<TextEdit>
  /** Why the file could not be processed. */
  readonly error: string | undefined
  /** Whether the caller's text has lost bytes that are not UTF-8, in a file that may have sites. */
  readonly isDamaged: boolean
}

const hasLostBytes = (file: string, text: string): boolean =>
  text.includes("\ufffd") && !(ifPossible(() => isUtf8(disk.readBytes(file))) ?? true)

const resultFor = (target: string, text: string, batch: ReadonlySet<string>, { changes, cwd, report }: Run) => {
  const file = relative(cwd, target)
  const sites = report.sites.filter((site) => site.file === file)
  const change = changes.find(({ source }) => source.path === target)
  // An error in a file outside the batch is one in a tsconfig. It explains why a file with `dual` has no sites.
  const isStranded = sites.length === 0 && (text.includes("dual") || !!report.conversions)
  const error = report.errors.find((each) => each.file === file) ??
    report.errors.find((each) => isStranded && !batch.has(absolute(cwd, each.file)))
  return {
    text: change && bytesOf(change).toString(),
    sites,
    findings: report.findings.filter((each) => each.file === file),
    conversions: report.conversions?.filter((each) => each.file === file) ?? [],
    edits: report.files.find((each) => each.file === file)?.edits ?? [],
    error: error && (error.file === file ? error.message : `${error.file}: ${error.message}`)
  }
}

/** One run on all the texts, which writes nothing. Files in node_modules, and damaged texts, are left as they are. */
export const migrateTexts = Effect.fnUntraced(
  function*(
    texts: ReadonlyArray<{ readonly path: string; readonly text: string }>,
    options: Omit<Options, "paths" | "write">
  ) {
    const cwd = canonical(absolute(options.cwd))
    const inputs = texts.map(({ path, text }) => ({ target: resolveFile(cwd, path), text }))
    const usable = inputs.filter(({ target, text }) => !isInNodeModules(cwd, target) && !hasLostBytes(target, text))
    const buffers = new Map(usable.map(({ target, text }) => [target, Buffer.from(text)]))
    const batch = new Set(buffers.keys())
    const { run } = yield* Workspace
    const result = batch.size > 0
      ? yield* Effect.result(run({ ...options, paths: [...batch], buffers, write: false }))
      : undefined
    return inputs.map(({ target, text }): TextResult => {
      const isDamaged = !batch.has(target) && !isInNodeModules(cwd, target) && peek(target).includes("dual")
      const untouched = {
        file: relative(cwd, target),
        text: undefined,
        sites: [],
        findings: [],
        conversions: [],
        edits: [],
        error: undefined,
        isDamaged
      }
      if (!result || !batch.has(target)) return untouched
      return Result.isFailure(result)
        ? { ...untouched, error: result.failure.message }
        : { ...untouched, ...resultFor(target, text, batch, result.success) }
    })
  }
)
