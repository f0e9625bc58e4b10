// oxc-parser runs in processes of its own, since deeply nested code overflows its stack, which ends the process. It is
// optional: it wants Node.js 20.19, and a binary for the platform. What it does not deliver is read from the tree.
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { createRequire } from "node:module"
import { availableParallelism } from "node:os"
import * as path from "node:path"
import * as disk from "../workspace/disk.ts"
import { isSourceFile } from "../workspace/files.ts"
import { runProgram } from "../workspace/subprocess.ts"
import type { ModuleSummary } from "./outline.ts"

/** For less text than this, trees are quicker than a new process. */
const leastBytes = 2 ** 20

const mostProcesses = 4

const inOneProcess = Effect.fnUntraced(function*(files: ReadonlyArray<string>) {
  const script = createRequire(import.meta.url).resolve("#module-records")
  const input = Buffer.from(JSON.stringify(files))
  const { stdout } = yield* runProgram(process.execPath, [script], { cwd: path.dirname(script), input })
  // After a crash, the last line is not whole.
  return Arr.zip(
    files,
    stdout.toString().split("\n").slice(0, -1).map((line) => JSON.parse(line) as ModuleSummary | null)
  )
}, Effect.orElseSucceed(() => []))

/** The summaries of as many of the files as can be read quickly. */
export const quickSummaries = Effect.fnUntraced(function*(all: ReadonlyArray<string>) {
  const files = all.filter(isSourceFile)
  const bytes = files.reduce((sum, file) => sum + (disk.stat(file)?.size ?? 0), 0)
  const count = Math.min(Math.floor(bytes / leastBytes), availableParallelism(), mostProcesses)
  const shares = Array.from({ length: count }, (_, share) => files.filter((_, index) => index % count === share))
  const results = yield* Effect.forEach(shares, inOneProcess, { concurrency: "unbounded" })
  return results.flat().flatMap(([file, summary]) => summary ? [[file, summary] as const] : [])
})
