import * as Effect from "effect/Effect"
import * as Queue from "effect/Queue"
import { parentPort, workerData } from "node:worker_threads"
import { migrateTexts, type TextResult, Workspace } from "../src/engine/index.ts"
import type { Settings, TransformReply, TransformRequest } from "./messages.ts"

const port = parentPort!
const settings: Settings = workerData

const notUtf8 = "skipped: jscodeshift would damage this file, which is not UTF-8. Run the dual-codemod command on it."

const replyTo = ({ id }: TransformRequest, { error, file, isDamaged, sites, text }: TextResult): TransformReply => ({
  id,
  source: text,
  findings: isDamaged ? [notUtf8] : sites.flatMap(({ findings }) => findings).map((finding) => {
    const place = `${finding.file === file ? "" : `${finding.file}:`}${finding.line}:${finding.column}`
    return `${place}: ${finding.severity} ${finding.rule}: ${finding.message}`
  }),
  error
})

const serve = Effect.gen(function*() {
  const queue = yield* Queue.unbounded<TransformRequest>()
  port.on("message", (request: TransformRequest) => Queue.offerUnsafe(queue, request))
  while (true) {
    // jscodeshift hands over up to 50 files at once, as it reads them. Together they share their rounds.
    const first = yield* Queue.take(queue)
    yield* Effect.sleep("50 millis")
    const batch = [first, ...yield* Queue.clear(queue)]
    const results = yield* migrateTexts(batch, {
      ...settings,
      cwd: process.cwd(),
      isIsolated: true,
      withoutFixes: true
    })
    for (const [index, request] of batch.entries()) port.postMessage(replyTo(request, results[index]!))
  }
})

await Effect.runPromise(Effect.provide(serve, Workspace.layer({ keepOpen: "1 minute" })))
