import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Queue from "effect/Queue"
import { isUtf8 } from "node:buffer"
import { existsSync, readFileSync } from "node:fs"
import { parentPort, workerData } from "node:worker_threads"
import { type Run, run } from "../src/pipeline/run.ts"
import { services } from "../src/pipeline/services.ts"
import { kept } from "../src/verify/checkers.ts"
import { encode } from "../src/workspace/encoding.ts"
import { isInNodeModules, resolveFile } from "../src/workspace/files.ts"
import { canonical, relative } from "../src/workspace/paths.ts"
import { peek } from "../src/workspace/source.ts"
import type { Reply, Request, Settings } from "./messages.ts"

const port = parentPort!
const settings: Settings = workerData
const cwd = canonical(process.cwd())

const untouched = ({ id }: Request): Reply => ({ id, source: undefined, findings: [], error: undefined })

/** The reply for a file that must not go through the pipeline. */
const refusal = (request: Request): Reply | undefined => {
  const { path, source } = request
  if (isInNodeModules(cwd, resolveFile(cwd, path))) return untouched(request)
  if (!source.includes("\ufffd") || !existsSync(path) || isUtf8(readFileSync(path))) return undefined
  const reason = "skipped: jscodeshift would damage this file, which is not UTF-8. Run the dual-codemod command on it."
  return { ...untouched(request), findings: peek(path).includes("dual") ? [reason] : [] }
}

const replyTo = (request: Request, batch: ReadonlySet<string>, { changes, report }: Run): Reply => {
  const path = resolveFile(cwd, request.path)
  const file = relative(cwd, path)
  const sites = report.sites.filter((site) => site.file === file)
  const change = changes.find(({ source }) => source.path === path)
  // An error outside the batch is about a project, and so about each file that got no further for it.
  const isStranded = sites.length === 0 && request.source.includes("dual")
  const error = report.errors.find((each) => each.file === file) ??
    report.errors.find((each) => isStranded && !batch.has(each.file))
  return {
    id: request.id,
    source: change && encode({ ...change.source, text: change.text }).toString(),
    findings: sites.flatMap(({ findings }) => findings).map((finding) =>
      `${
        finding.file === file ? "" : `${finding.file}:`
      }${finding.line}:${finding.column}: ${finding.severity} ${finding.rule}: ${finding.message}`
    ),
    error: error && (error.file === file ? error.message : `${error.file}: ${error.message}`)
  }
}

const migrateBatch = (requests: ReadonlyArray<Request>) => {
  const buffers = new Map(requests.map(({ path, source }) => [path, Buffer.from(source)]))
  const batch = new Set(requests.map(({ path }) => relative(cwd, resolveFile(cwd, path))))
  return run({ ...settings, cwd, paths: [...buffers.keys()], buffers, write: false, isIsolated: true }).pipe(
    Effect.match({
      onSuccess: (result) => requests.map((request) => replyTo(request, batch, result)),
      onFailure: ({ message }) => requests.map((request): Reply => ({ ...untouched(request), error: message }))
    })
  )
}

const serve = Effect.gen(function*() {
  const queue = yield* Queue.unbounded<Request>()
  port.on("message", (request: Request) => {
    const reply = refusal(request)
    if (reply) port.postMessage(reply)
    else Queue.offerUnsafe(queue, request)
  })
  while (true) {
    // jscodeshift hands over up to 50 files at once, as it reads them. Together they share their rounds.
    const first = yield* Queue.take(queue)
    yield* Effect.sleep("50 millis")
    for (const reply of yield* migrateBatch([first, ...yield* Queue.clear(queue)])) port.postMessage(reply)
  }
})

await Effect.runPromise(Effect.provide(serve, Layer.mergeAll(services, kept)))
